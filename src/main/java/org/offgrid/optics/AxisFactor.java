package org.offgrid.optics;

import org.offgrid.kernel.Kernels;

/** One lateral factor of an atom: the spot along x or y, on the pixels that the image has. */
final class AxisFactor {
  /** From the first pixel on: the values, and their derivatives by position in 1/nm. */
  final double[] values;

  final double[] slopes;

  /** The second derivatives, once {@link #bend} has run. */
  final double[] bends;

  /** Those three, as the four factors that a kernel takes. */
  final double[][] all;

  int first;
  int count;

  private final PixelProfile profile;
  private final double pixelsPerNm;
  private final int pixels;
  private double centre;
  private int skipped;

  AxisFactor(PixelProfile profile, double pixelSize, int pixels) {
    this.profile = profile;
    this.pixelsPerNm = 1 / pixelSize;
    this.pixels = pixels;
    values = new double[profile.taps() + Kernels.PADDING];
    slopes = new double[profile.taps()];
    bends = new double[profile.taps()];
    all = new double[][] {values, slopes, bends, bends};
  }

  void moveTo(double nanometres) {
    centre = nanometres * pixelsPerNm;
    int origin = profile.firstPixel(centre);
    first = Math.max(origin, 0);
    skipped = first - origin;
    count = Math.min(origin + profile.taps(), pixels) - first;
    profile.evaluate(centre - origin, skipped, pixelsPerNm, values, slopes);
  }

  void bend() {
    profile.evaluateBends(centre - first + skipped, skipped, pixelsPerNm, bends);
  }
}
