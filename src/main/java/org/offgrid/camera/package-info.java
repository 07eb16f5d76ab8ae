/**
 * From camera units to Poisson counts, with maps and defects. Start at {@code Exposure}, and at
 * {@code FixedPattern} for what a whole movie shows.
 */
package org.offgrid.camera;
