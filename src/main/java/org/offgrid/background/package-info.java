/**
 * The smooth light under the spots of one patch. Start at {@code Background}. Uses {@code camera}.
 */
package org.offgrid.background;
