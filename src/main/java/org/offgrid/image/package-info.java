/** Boxes and planes of pixels, with their filters, peaks, noise and bad pixels. */
package org.offgrid.image;
