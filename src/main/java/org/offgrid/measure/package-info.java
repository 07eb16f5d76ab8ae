/** Measurements on a finished table, as charts and sentences: quality, profiles and tracks. */
package org.offgrid.measure;
