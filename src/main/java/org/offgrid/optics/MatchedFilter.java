package org.offgrid.optics;

import java.util.Arrays;

/**
 * Correlation with a Gaussian spot of unit norm, one row at a time so that it stays in the cache.
 * Every loop reads its arrays at one index, as the JIT needs to vectorize it; shifts are copies.
 */
final class MatchedFilter {
  /** Cut at this many widths, the filter keeps 98% of a spot's signal-to-noise ratio. */
  private static final double RADIUS_WIDTHS = 1.5;

  private final double[] taps;

  /** The latest rows, with the newest last. */
  private final double[][] rows;

  private final double[] down;
  private final double[] padded;
  private final double[][] shifted;
  private int width;

  MatchedFilter(double sigma, int maxWidth) {
    // An even radius, since the loops take two taps a side at a time.
    int radius = 2 * (int) Math.ceil(RADIUS_WIDTHS * sigma / 2);
    taps = new double[radius + 1];
    double squares = -1;
    for (int i = 0; i < taps.length; i++) {
      taps[i] = Math.exp(-i * i / (2 * (sigma * sigma + 1.0 / 12)));
      squares += 2 * taps[i] * taps[i];
    }
    for (int i = 0; i < taps.length; i++) {
      taps[i] /= Math.sqrt(squares);
    }
    rows = new double[2 * radius + 1][maxWidth];
    shifted = new double[2 * radius + 1][maxWidth];
    down = new double[maxWidth];
    shifted[radius] = down;
    padded = new double[maxWidth + 2 * radius];
  }

  int radius() {
    return taps.length - 1;
  }

  /** Begins an image of the given width, which is zero outside. */
  void start(int imageWidth) {
    width = imageWidth;
    for (double[] row : rows) {
      Arrays.fill(row, 0, width, 0);
    }
    Arrays.fill(padded, radius() + width, 2 * radius() + width, 0);
  }

  /** The array into which the caller writes the next row. */
  double[] nextRow() {
    double[] oldest = rows[0];
    System.arraycopy(rows, 1, rows, 0, rows.length - 1);
    rows[rows.length - 1] = oldest;
    return oldest;
  }

  /** Writes the filtered row that lies {@link #radius} rows above the newest. */
  void filter(double[] target) {
    int radius = radius();
    combine(rows, down);
    System.arraycopy(down, 0, padded, radius, width);
    for (int i = 0; i < shifted.length; i++) {
      if (i != radius) {
        System.arraycopy(padded, i, shifted[i], 0, width);
      }
    }
    combine(shifted, target);
  }

  private void combine(double[][] lines, double[] target) {
    int radius = radius();
    for (int t = 1; t < radius; t += 2) {
      combine(lines, t, t == 1 ? lines[radius] : target, t == 1 ? taps[0] : 1, target);
    }
  }

  private void combine(double[][] lines, int tap, double[] base, double factor, double[] target) {
    double[] farBefore = lines[radius() - tap - 1];
    double[] before = lines[radius() - tap];
    double[] after = lines[radius() + tap];
    double[] farAfter = lines[radius() + tap + 1];
    double near = taps[tap];
    double far = taps[tap + 1];
    for (int i = 0, end = width; i < end; i++) {
      target[i] =
          factor * base[i] + near * (before[i] + after[i]) + far * (farBefore[i] + farAfter[i]);
    }
  }
}
