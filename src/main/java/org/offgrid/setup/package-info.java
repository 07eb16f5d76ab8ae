/** Each key once, in {@code Keys}; their values, as {@code Settings}; and their text. */
package org.offgrid.setup;
