package org.offgrid.math;

import java.util.Arrays;

/**
 * Whittaker's smoother along the rows and then the columns of a small grid. It penalizes curvature,
 * so it keeps slopes up to the edge, does not flatten a hill, and bridges cells of no weight.
 */
public final class Smoother {
  /** Keeps a line with fewer than two weighted cells solvable. */
  private static final double LEAST_WEIGHT = 1e-6;

  private final int columns;
  private final int rows;
  private final double[] ones;

  // The factors of the systems and their right-hand sides: all lines abreast, cell after cell, with
  // two cells of zeros at either end.
  private final double[] near;
  private final double[] far;
  private final double[] bands;
  private final double[] sides;
  private final double[] solution;

  public Smoother(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    ones = new double[columns * rows];
    Arrays.fill(ones, 1);
    near = new double[columns * rows + 4 * Math.max(columns, rows)];
    far = near.clone();
    bands = near.clone();
    sides = near.clone();
    solution = near.clone();
  }

  /** Smooths in place. The weights are near 1; the bandwidth is the stiffness's fourth root. */
  public void smooth(double[] values, double[] weights, double stiffness) {
    smoothLines(values, weights, stiffness, columns, 1, columns);
    smoothLines(values, weights, stiffness, rows, columns, 1);
  }

  public void smoothEvenly(double[] values, double stiffness) {
    smooth(values, ones, stiffness);
  }

  /** For each cell, the share of its variance that white noise keeps: most at the edges. */
  public double[] noiseShares(double stiffness) {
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

    for (int i = 0; i < responses.length; i++) {
      responses[i] = i % (length + 1) == 0 ? 1 : 0;
    }
    Smoother lines = new Smoother(length, length);
    lines.smoothLines(responses, lines.ones, stiffness, length, 1, length);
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
    Arrays.fill(near, 0, 2 * lines, 0);
    Arrays.fill(far, 0, 2 * lines, 0);
    Arrays.fill(solution, (length + 2) * lines, (length + 4) * lines, 0);
    for (int i = 0, k = 2 * lines; i < length; i++) {
      // The second differences that end at, centre on, and start at this cell.
      double ending = i >= 2 ? stiffness : 0;
      double centred = i >= 1 && i < length - 1 ? stiffness : 0;
      double starting = i < length - 2 ? stiffness : 0;
      for (int at = i * step, end = k + lines; k < end; k++, at += lineStep) {
        double weight = weights[at] + LEAST_WEIGHT;
        double first = near[k - lines];
        double second = far[k - 2 * lines];
        double pivot =
            weight + (ending + 4 * centred + starting) - first * bands[k - lines] - second * ending;
        double side =
            weight * values[at] - first * sides[k - lines] - second * sides[k - 2 * lines];
        double band = -2 * (centred + starting) - first * centred;
        double reciprocal = 1 / pivot;
        bands[k] = band;
        sides[k] = side;
        near[k] = band * reciprocal;
        far[k] = starting * reciprocal;
        solution[k] = side * reciprocal;
      }
    }
    for (int i = length - 1; i >= 0; i--) {
      for (int k = (i + 2) * lines, at = i * step, end = k + lines; k < end; k++, at += lineStep) {
        solution[k] -= near[k] * solution[k + lines] + far[k] * solution[k + 2 * lines];
        values[at] = solution[k];
      }
    }
  }
}
