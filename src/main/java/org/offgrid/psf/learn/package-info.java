/** Learns a PSF from the spots of a stack. Start at {@code PsfLearner}. */
package org.offgrid.psf.learn;
