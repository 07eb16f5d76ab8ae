package org.offgrid.background;

import java.util.Arrays;

/**
 * Tests whether measured cells differ from a surface by noise alone: cell by cell, then in squares
 * of twice the side and so on up to the whole patch, in each plane and in all together.
 */
final class Agreement {
  /** In standard deviations. Among a few hundred squares, noise seldom gets so far. */
  private static final double DEVIATIONS = 4;

  private final int columns;
  private final int rows;

  // The weighted differences and their variances: of one plane, and of all.
  private final double[] excess;
  private final double[] variance;
  private final double[] allExcess;
  private final double[] allVariance;

  Agreement(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    excess = new double[columns * rows];
    variance = excess.clone();
    allExcess = excess.clone();
    allVariance = excess.clone();
  }

  /** All are by plane and cell. The information is one over the variance of what was observed. */
  boolean holds(double[][] observed, double[][] information, double[][] surface) {
    Arrays.fill(allExcess, 0);
    Arrays.fill(allVariance, 0);
    for (int plane = 0; plane < observed.length; plane++) {
      for (int i = 0; i < excess.length; i++) {
        variance[i] = information[plane][i];
        excess[i] = (observed[plane][i] - surface[plane][i]) * variance[i];
        allExcess[i] += excess[i];
        allVariance[i] += variance[i];
      }
      if (!isNoise(excess, variance)) {
        return false;
      }
    }
    return observed.length == 1 || isNoise(allExcess, allVariance);
  }

  /** Each square is added to the top-left one of its four, which spoils both arrays. */
  private boolean isNoise(double[] sums, double[] variances) {
    for (int side = 1; side < 2 * Math.max(columns, rows); side *= 2) {
      for (int y = 0; y < rows; y += side) {
        for (int x = 0; x < columns; x += side) {
          int at = y * columns + x;
          if (sums[at] * sums[at] > DEVIATIONS * DEVIATIONS * variances[at]) {
            return false;
          }
          int first = (y & ~side) * columns + (x & ~side);
          if (first != at) {
            sums[first] += sums[at];
            variances[first] += variances[at];
          }
        }
      }
    }
    return true;
  }
}
