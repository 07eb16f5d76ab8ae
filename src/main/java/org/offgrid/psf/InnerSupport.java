package org.offgrid.psf;

import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.image.Box;

/** Finds the part of a spot's image that does for a sketch. It is often a quarter of the pixels. */
final class InnerSupport {
  /** The share of the squared slopes that each of the four sides may leave out. */
  private static final double LOST_SHARE = 0.002;

  private InnerSupport() {}

  static Box of(float[] image, int side) {
    double[] columns = new double[side];
    double[] rows = new double[side];
    for (int y = 1; y < side - 1; y++) {
      for (int x = 1, i = y * side + 1; x < side - 1; x++, i++) {
        double across = image[i + 1] - image[i - 1];
        double down = image[i + side] - image[i - side];
        columns[x] += across * across + down * down;
        rows[y] += across * across + down * down;
      }
    }
    return new Box()
        .set(
            edge(columns, 0, 1),
            edge(rows, 0, 1),
            edge(columns, side - 1, -1) + 1,
            edge(rows, side - 1, -1) + 1);
  }

  /** The first line that must stay, seen from one end. */
  private static int edge(double[] lines, int start, int step) {
    int line = start;
    for (double spare = LOST_SHARE * StatUtils.sum(lines); lines[line] < spare; line += step) {
      spare -= lines[line];
    }
    return line;
  }
}
