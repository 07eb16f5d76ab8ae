/**
 * Measures a PSF from a z-stack of beads. {@link org.offgrid.psf.beads.MeasuredPsf} is the entry
 * point, and reads as the list of steps. Lengths are in pixels and slices unless nm are named.
 */
package org.offgrid.psf.beads;
