/**
 * The light under the spots of one patch: a structure that is learned over time, and a smooth
 * surface in each frame. Start at {@code Background}.
 */
package org.offgrid.background;
