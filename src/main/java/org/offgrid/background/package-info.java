/**
 * The light under the spots of one patch: a smooth surface, the field's edges and the halos of
 * beads. Start at {@code Background}.
 */
package org.offgrid.background;
