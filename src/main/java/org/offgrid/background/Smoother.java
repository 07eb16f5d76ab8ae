package org.offgrid.background;

/**
 * Whittaker's smoother along the rows and then the columns of a small grid. It penalizes curvature,
 * so it keeps slopes up to the edge, does not flatten a hill, and bridges cells of no weight.
 */
final class Smoother {
  /** Keeps a line with fewer than two weighted cells solvable. */
  private static final double LEAST_WEIGHT = 1e-6;

  private final int columns;
  private final int rows;
  private final double[] reciprocal;
  private final double[] first;
  private final double[] second;

  Smoother(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    reciprocal = new double[columns * rows];
    first = new double[columns * rows];
    second = new double[columns * rows];
  }

  /** Smooths in place. The weights are near 1; the bandwidth is the stiffness's fourth root. */
  void smooth(double[] values, double[] weights, double stiffness) {
    smoothLines(values, weights, stiffness, columns, 1, columns);
    smoothLines(values, weights, stiffness, rows, columns, 1);
  }

  /** For each cell, the share of its variance that white noise keeps: most at the edges. */
  double[] noiseShares(double stiffness) {
    double[] across = lineNoiseShares(columns, stiffness);
    double[] down = lineNoiseShares(rows, stiffness);
    double[] shares = new double[columns * rows];
    for (int i = 0; i < shares.length; i++) {
      shares[i] = across[i % columns] * down[i / columns];
    }
    return shares;
  }

  /** Smooths each unit impulse along a line, and sums the squares of what reaches each cell. */
  private static double[] lineNoiseShares(int length, double stiffness) {
    double[] responses = new double[length * length];
    double[] ones = new double[responses.length];
    for (int i = 0; i < responses.length; i++) {
      responses[i] = i % (length + 1) == 0 ? 1 : 0;
      ones[i] = 1;
    }
    new Smoother(length, length).smoothLines(responses, ones, stiffness, length, 1, length);
    double[] shares = new double[length];
    for (int i = 0; i < responses.length; i++) {
      shares[i % length] += responses[i] * responses[i];
    }
    return shares;
  }

  /** Solves the five-band system of every line by LDL', all lines abreast to hide the divisions. */
  private void smoothLines(
      double[] values, double[] weights, double stiffness, int length, int step, int lineStep) {
    if (length < 3) {
      return;
    }
    int lines = values.length / length;
    for (int i = 0; i < length; i++) {
      // The second differences that end at, centre on, and start at this cell.
      double ending = i >= 2 ? stiffness : 0;
      double centred = i >= 1 && i < length - 1 ? stiffness : 0;
      double starting = i < length - 2 ? stiffness : 0;
      for (int line = 0, at = i * step; line < lines; line++, at += lineStep) {
        double weight = weights[at] + LEAST_WEIGHT;
        double pivot = weight + ending + 4 * centred + starting;
        double next = -2 * (centred + starting);
        double value = weight * values[at];
        if (i >= 1) {
          double factor = first[at - step] * reciprocal[at - step];
          pivot -= factor * first[at - step];
          next -= factor * second[at - step];
          value -= factor * values[at - step];
        }
        if (i >= 2) {
          double factor = second[at - 2 * step] * reciprocal[at - 2 * step];
          pivot -= factor * second[at - 2 * step];
          value -= factor * values[at - 2 * step];
        }
        reciprocal[at] = 1 / pivot;
        first[at] = next;
        second[at] = starting;
        values[at] = value;
      }
    }
    for (int i = length - 1; i >= 0; i--) {
      for (int line = 0, at = i * step; line < lines; line++, at += lineStep) {
        double value = values[at];
        if (i < length - 1) {
          value -= first[at] * values[at + step];
        }
        if (i < length - 2) {
          value -= second[at] * values[at + 2 * step];
        }
        values[at] = value * reciprocal[at];
      }
    }
  }
}
