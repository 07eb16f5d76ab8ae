/**
 * From camera units to Poisson counts, with maps and defects. Start at {@code Exposure}. Uses
 * {@code movie} and {@code solver}.
 */
package org.offgrid.camera;
