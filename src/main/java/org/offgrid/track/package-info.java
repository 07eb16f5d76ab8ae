/**
 * Emitters over several exposures: {@code SweepFitter} follows them through the planes of a sweep,
 * and {@code Linker} from frame to frame.
 */
package org.offgrid.track;
