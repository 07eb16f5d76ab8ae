/** The PSF of an objective, by wave optics. Start at {@code FocalSeries}. */
package org.offgrid.psf.pupil;
