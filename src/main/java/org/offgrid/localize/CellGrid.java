package org.offgrid.localize;

import java.util.Arrays;

/** A plane cut into nearly equal cells: sums over them, and the surface through their centres. */
final class CellGrid {
  final int columns;
  final int rows;

  private final int width;
  private final int height;

  /** Two rows of the surface through the cells' centres, at every pixel. */
  private final double[] upper;

  private final double[] lower;

  CellGrid(int width, int height, double side) {
    this.width = width;
    this.height = height;
    columns = (int) Math.max(1, Math.round(width / side));
    rows = (int) Math.max(1, Math.round(height / side));
    upper = new double[width];
    lower = new double[width];
  }

  int size() {
    return columns * rows;
  }

  double cellArea() {
    return (double) width * height / size();
  }

  /** Sums the plane that begins at {@code image[start]} over each cell. */
  void sum(double[] image, int start, double[] sums) {
    for (int row = 0; row < rows; row++) {
      Arrays.fill(upper, 0);
      for (int y = row * height / rows; y < (row + 1) * height / rows; y++) {
        System.arraycopy(image, start + y * width, lower, 0, width);
        for (int x = 0; x < width; x++) {
          upper[x] += lower[x];
        }
      }
      for (int column = 0, x = 0; column < columns; column++) {
        double sum = 0;
        for (int end = (column + 1) * width / columns; x < end; x++) {
          sum += upper[x];
        }
        sums[row * columns + column] = sum;
      }
    }
  }

  /** Adds the bilinear surface through the cells' values, continued straight to the edges. */
  void addSurface(double[] values, double[] image, int start) {
    int loaded = -1;
    for (int y = 0; y < height; y++) {
      double v = (y + 0.5) * rows / height - 0.5;
      int row = before(v, rows);
      if (row != loaded) {
        expand(values, row, upper);
        expand(values, Math.min(row + 1, rows - 1), lower);
        loaded = row;
      }
      double share = v - row;
      int at = start + y * width;
      for (int x = 0; x < width; x++) {
        image[at + x] += upper[x] + share * (lower[x] - upper[x]);
      }
    }
  }

  /** The same surface at a point given in pixels. */
  double surfaceAt(double[] values, double x, double y) {
    double v = y * rows / height - 0.5;
    int row = before(v, rows);
    double above = along(values, row, x);
    return above + (v - row) * (along(values, Math.min(row + 1, rows - 1), x) - above);
  }

  private void expand(double[] values, int row, double[] line) {
    for (int x = 0; x < width; x++) {
      line[x] = along(values, row, x + 0.5);
    }
  }

  private double along(double[] values, int row, double x) {
    double u = x * columns / width - 0.5;
    int column = before(u, columns);
    double left = values[row * columns + column];
    return left + (u - column) * (values[row * columns + Math.min(column + 1, columns - 1)] - left);
  }

  /** The first of the two cells between whose centres, or beyond which, a coordinate lies. */
  private static int before(double coordinate, int count) {
    return Math.max(0, Math.min((int) coordinate, count - 2));
  }

  /** Raises values so that the surface stays above a floor, also where it is continued. */
  void keepAbove(double[] values, double floor) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(values[i], floor);
    }
    // Half a cell out, an edge value of half its neighbour's falls to a quarter of that.
    for (int pass = 0; pass < 2; pass++) {
      for (int row = 0; row < rows && columns > 1; row++) {
        raise(values, row * columns, 1, floor);
        raise(values, (row + 1) * columns - 1, -1, floor);
      }
      for (int column = 0; column < columns && rows > 1; column++) {
        raise(values, column, columns, floor);
        raise(values, size() - 1 - column, -columns, floor);
      }
    }
  }

  private static void raise(double[] values, int edge, int inward, double floor) {
    values[edge] = Math.max(values[edge], floor + 0.6 * (values[edge + inward] - floor));
  }
}
