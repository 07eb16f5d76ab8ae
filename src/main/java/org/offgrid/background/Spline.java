package org.offgrid.background;

import java.util.function.IntToDoubleFunction;

/** A quadratic B-spline over a plane, with a knot for each cell and a ring of knots around them. */
final class Spline {
  /** Averaging the spline over a cell blurs its knots by this share of their second difference. */
  private static final double BLUR = 1.0 / 6;

  /** Jacobi sweeps that undo it, each gaining a factor of ten or more on a smooth surface. */
  private static final int SWEEPS = 3;

  private final int width;
  private final int height;
  private final int columns;
  private final int rows;
  private final int stride;

  // For each column of pixels: the first of the three knots that reach it, and their weights.
  private final int[] firstKnot;
  private final double[] knotWeights;

  /** Three rows of knots, spread over the columns of pixels. */
  private final float[][] lines;

  private final float[] line;
  private final double[] wanted;
  private final double[] rowWeights = new double[3];

  Spline(CellGrid grid) {
    width = grid.width;
    height = grid.height;
    columns = grid.columns;
    rows = grid.rows;
    stride = columns + 2;
    firstKnot = new int[width];
    knotWeights = new double[3 * width];
    for (int x = 0; x < width; x++) {
      firstKnot[x] = weigh((x + 0.5) * columns / width, rowWeights);
      System.arraycopy(rowWeights, 0, knotWeights, 3 * x, 3);
    }
    lines = new float[3][width];
    line = new float[width];
    wanted = new double[Math.max(columns, rows) + 1];
  }

  int knotCount() {
    return stride * (rows + 2);
  }

  /**
   * Writes the knots of the surface with the given cell means.
   *
   * @param floors by cell: what the surface must not fall under, there and in the cells around
   */
  void toKnots(double[] means, IntToDoubleFunction floors, double[] knots) {
    for (int row = 0; row < rows; row++) {
      System.arraycopy(means, row * columns, knots, (row + 1) * stride + 1, columns);
      sharpen(knots, (row + 1) * stride, 1, columns);
    }
    for (int column = 0; column < stride; column++) {
      sharpen(knots, column, stride, rows);
    }
    for (int i = 0; i < knots.length; i++) {
      int column = Math.max(0, Math.min(i % stride - 1, columns - 1));
      int row = Math.max(0, Math.min(i / stride - 1, rows - 1));
      knots[i] = Math.max(knots[i], floors.applyAsDouble(row * columns + column));
    }
  }

  /** Writes the surface's mean over each cell. */
  void toMeans(double[] knots, double[] means) {
    for (int cell = 0; cell < means.length; cell++) {
      int at = (cell / columns + 1) * stride + cell % columns + 1;
      double outer = blurred(knots, at - stride) + blurred(knots, at + stride);
      means[cell] = BLUR * outer + (1 - 2 * BLUR) * blurred(knots, at);
    }
  }

  private static double blurred(double[] knots, int at) {
    return BLUR * (knots[at - 1] + knots[at + 1]) + (1 - 2 * BLUR) * knots[at];
  }

  /** Undoes the blur along one line of knots, and continues its bend by one knot at each end. */
  private void sharpen(double[] knots, int start, int step, int count) {
    for (int i = 1; i <= count; i++) {
      wanted[i] = knots[start + i * step];
    }
    for (int sweep = 0; ; sweep++) {
      extend(knots, start, step, count);
      extend(knots, start + (count + 1) * step, -step, count);
      if (sweep == SWEEPS) {
        return;
      }
      double before = knots[start];
      for (int i = 1, at = start + step; i <= count; i++, at += step) {
        double value = knots[at];
        knots[at] = wanted[i] - BLUR * (before - 2 * value + knots[at + step]);
        before = value;
      }
    }
  }

  private static void extend(double[] knots, int end, int inward, int count) {
    double first = knots[end + inward];
    double second = count > 1 ? knots[end + 2 * inward] : first;
    double bend = 0;
    if (count > 3) {
      // Only a bend that the next knot confirms: noise would else swing the edge.
      double third = knots[end + 3 * inward];
      double outer = first - 2 * second + third;
      double inner = second - 2 * third + knots[end + 4 * inward];
      bend = outer * inner <= 0 ? 0 : Math.abs(outer) < Math.abs(inner) ? outer : inner;
    }
    knots[end] = 2 * first - second + bend;
  }

  /** The largest second difference of the knots around a cell, summed over both axes. */
  double bendAround(double[] knots, int cell) {
    int x = cell % columns;
    int y = cell / columns;
    double largest = 0;
    for (int row = Math.max(0, y - 1); row <= Math.min(y + 1, rows - 1); row++) {
      for (int column = Math.max(0, x - 1); column <= Math.min(x + 1, columns - 1); column++) {
        int at = (row + 1) * stride + column + 1;
        double across = Math.abs(knots[at - 1] - 2 * knots[at] + knots[at + 1]);
        double bend = across + Math.abs(knots[at - stride] - 2 * knots[at] + knots[at + stride]);
        largest = bend > largest ? bend : largest;
      }
    }
    return largest;
  }

  /** The surface at the pixel nearest to a point given in pixels. */
  double surfaceAt(double[] knots, double x, double y) {
    int column = Math.max(0, Math.min((int) x, width - 1));
    int row = weigh((Math.max(0, Math.min((int) y, height - 1)) + 0.5) * rows / height, rowWeights);
    double sum = 0;
    for (int j = 0; j < 3; j++) {
      int at = (row + j) * stride + firstKnot[column];
      sum +=
          rowWeights[j]
              * (knotWeights[3 * column] * knots[at]
                  + knotWeights[3 * column + 1] * knots[at + 1]
                  + knotWeights[3 * column + 2] * knots[at + 2]);
    }
    return sum;
  }

  /** Writes the surface into the plane that begins at {@code image[start]}. */
  void draw(double[] knots, float[] image, int start) {
    int spread = 0;
    for (int y = 0; y < height; y++) {
      int row = weigh((y + 0.5) * rows / height, rowWeights);
      for (; spread < row + 3; spread++) {
        spreadRow(knots, spread * stride, lines[spread % 3]);
      }
      blend(lines[row % 3], lines[(row + 1) % 3], lines[(row + 2) % 3], image, start + y * width);
    }
  }

  private void blend(float[] above, float[] middle, float[] below, float[] image, int at) {
    float first = (float) rowWeights[0];
    float second = (float) rowWeights[1];
    float third = (float) rowWeights[2];
    float[] sum = line;
    for (int x = 0; x < sum.length; x++) {
      sum[x] = first * above[x] + second * middle[x] + third * below[x];
    }
    System.arraycopy(sum, 0, image, at, width);
  }

  private void spreadRow(double[] knots, int start, float[] target) {
    double[] weights = knotWeights;
    for (int x = 0; x < target.length; x++) {
      int at = start + firstKnot[x];
      target[x] =
          (float)
              (weights[3 * x] * knots[at]
                  + weights[3 * x + 1] * knots[at + 1]
                  + weights[3 * x + 2] * knots[at + 2]);
    }
  }

  /** Writes the weights of the three knots around a coordinate in cells, and returns the first. */
  private static int weigh(double coordinate, double[] weights) {
    int cell = (int) coordinate;
    double t = coordinate - cell;
    weights[0] = (1 - t) * (1 - t) / 2;
    weights[2] = t * t / 2;
    weights[1] = 1 - weights[0] - weights[2];
    return cell;
  }
}
