package org.offgrid.psf;

/** Which pixels along x or y a Gaussian spot covers, of those that the image has. */
class AxisSpan {
  final PixelProfile profile;
  final double pixelsPerNm;
  int first;
  int count;

  /** The window's taps that lie before the image. */
  int skipped;

  /** In pixels from the window's first. */
  double centre;

  private final int pixels;

  AxisSpan(PixelProfile profile, double pixelSize, int pixels) {
    this.profile = profile;
    this.pixelsPerNm = 1 / pixelSize;
    this.pixels = pixels;
  }

  final void place(double nanometres) {
    double inImage = nanometres * pixelsPerNm;
    int origin = profile.firstPixel(inImage);
    centre = inImage - origin;
    first = Math.max(origin, 0);
    skipped = first - origin;
    count = Math.min(origin + profile.taps(), pixels) - first;
  }
}
