/**
 * The image of a point: the {@code Psf} contract, its kinds, and the atoms, operator and searches
 * that the solver gets from them. Code outside asks what a PSF can do, never which kind it is.
 */
package org.offgrid.psf;
