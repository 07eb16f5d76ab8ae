package org.offgrid.optics;

/** Correlation with a Gaussian spot of unit norm, which leaves white noise at unit variance. */
final class MatchedFilter {
  /** Cut at this many widths, the filter keeps 98% of a spot's signal-to-noise ratio. */
  private static final double RADIUS_WIDTHS = 1.5;

  private final double[] taps;
  private final double[] across;

  MatchedFilter(double sigma, int maxPixels) {
    taps = new double[(int) Math.ceil(RADIUS_WIDTHS * sigma) + 1];
    double squares = -1;
    for (int i = 0; i < taps.length; i++) {
      taps[i] = Math.exp(-i * i / (2 * (sigma * sigma + 1.0 / 12)));
      squares += 2 * taps[i] * taps[i];
    }
    for (int i = 0; i < taps.length; i++) {
      taps[i] /= Math.sqrt(squares);
    }
    across = new double[maxPixels];
  }

  int radius() {
    return taps.length - 1;
  }

  /** Filters an image that is zero outside. The target may be the source. */
  void apply(double[] source, int width, int height, double[] target) {
    int count = width * height;
    for (int i = 0; i < count; i++) {
      across[i] = taps[0] * source[i];
    }
    for (int t = 1; t < taps.length; t++) {
      for (int y = 0; y < height; y++) {
        for (int i = y * width + t; i < (y + 1) * width; i++) {
          across[i] += taps[t] * source[i - t];
          across[i - t] += taps[t] * source[i];
        }
      }
    }
    for (int i = 0; i < count; i++) {
      target[i] = taps[0] * across[i];
    }
    for (int t = 1; t < taps.length; t++) {
      for (int i = t * width; i < count; i++) {
        target[i] += taps[t] * across[i - t * width];
        target[i - t * width] += taps[t] * across[i];
      }
    }
  }
}
