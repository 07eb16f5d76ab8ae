/**
 * What a microscope makes of a point: the {@code Psf} contract and its kinds, depth profiles and
 * operators. Uses {@code solver}.
 */
package org.offgrid.optics;
