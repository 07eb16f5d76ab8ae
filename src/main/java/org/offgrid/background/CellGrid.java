package org.offgrid.background;

import java.util.Arrays;

/** A plane cut into nearly equal cells, and the statistics of an image over them. */
final class CellGrid {
  final int width;
  final int height;
  final int columns;
  final int rows;

  /** The first pixel of each column of cells, and the width. */
  private final int[] edges;

  // Rows are copied here, since the JIT vectorizes only loops that read arrays at one index.
  private final double[][] lines;
  private final double[] line;
  private final double[] bends;

  CellGrid(int width, int height, double side) {
    this.width = width;
    this.height = height;
    columns = (int) Math.max(1, Math.round(width / side));
    rows = (int) Math.max(1, Math.round(height / side));
    edges = new int[columns + 1];
    for (int column = 0; column <= columns; column++) {
      edges[column] = edge(column, columns, width);
    }
    lines = new double[3][width];
    line = new double[width];
    bends = new double[width];
  }

  int size() {
    return columns * rows;
  }

  double cellArea() {
    return (double) width * height / size();
  }

  /** The cell under a point given in pixels, or the nearest one. */
  int cellAt(double x, double y) {
    int column = Math.max(0, Math.min((int) (x * columns / width), columns - 1));
    return Math.max(0, Math.min((int) (y * rows / height), rows - 1)) * columns + column;
  }

  /** The sum of the values left, right, above and below a cell. */
  double sumBeside(double[] values, int cell) {
    int column = cell % columns;
    return (column > 0 ? values[cell - 1] : 0)
        + (column < columns - 1 ? values[cell + 1] : 0)
        + (cell >= columns ? values[cell - columns] : 0)
        + (cell + columns < values.length ? values[cell + columns] : 0);
  }

  /** The least value among a cell and the four beside it. */
  double leastAround(double[] values, int cell) {
    int column = cell % columns;
    double left = values[column > 0 ? cell - 1 : cell];
    double right = values[column < columns - 1 ? cell + 1 : cell];
    double above = values[cell >= columns ? cell - columns : cell];
    double below = values[cell + columns < values.length ? cell + columns : cell];
    return Math.min(values[cell], Math.min(Math.min(left, right), Math.min(above, below)));
  }

  boolean isOuter(int cell) {
    return cell < columns || cell >= size() - columns || (cell + 1) % columns <= 1;
  }

  /** Sums the plane that begins at {@code image[start]} over each cell. */
  void sum(double[] image, int start, double[] sums) {
    double[] total = lines[0];
    for (int row = 0; row < rows; row++) {
      Arrays.fill(total, 0);
      for (int y = edge(row, rows, height); y < edge(row + 1, rows, height); y++) {
        System.arraycopy(image, start + y * width, line, 0, width);
        add(line, total);
      }
      sumColumns(total, sums, row);
    }
  }

  private static void add(double[] values, double[] total) {
    for (int x = 0; x < total.length; x++) {
      total[x] += values[x];
    }
  }

  /**
   * The variance within each cell of the second difference along the rows, scaled so that white
   * noise gives its variance. A spot raises it; a slope or a wide hill does not.
   *
   * @param lag the distance in pixels between the three points of the difference
   */
  void roughness(double[] image, int lag, double[] means) {
    int inner = width - 2 * lag;
    for (int row = 0; row < rows; row++) {
      Arrays.fill(line, 0);
      Arrays.fill(bends, 0);
      int used = 0;
      // A spot spans several rows, so every other one is enough.
      for (int y = edge(row, rows, height); y < edge(row + 1, rows, height) && inner > 0; y += 2) {
        for (int i = 0; i < 3; i++) {
          System.arraycopy(image, y * width + i * lag, lines[i], lag, inner);
        }
        addSquaredBends(lines[0], lines[1], lines[2], lag, width - lag);
        used++;
      }
      for (int column = 0; column < columns; column++) {
        int from = Math.max(lag, edges[column]);
        int to = Math.min(width - lag, edges[column + 1]);
        double sum = 0;
        double squares = 0;
        for (int x = from; x < to; x++) {
          sum += bends[x];
          squares += line[x];
        }
        double share = 1.0 / Math.max(1, used * (to - from));
        means[row * columns + column] = share * (squares - share * sum * sum) / 6;
      }
    }
  }

  private void addSquaredBends(double[] left, double[] middle, double[] right, int from, int to) {
    double[] total = line;
    double[] plain = bends;
    for (int x = from; x < to; x++) {
      double bend = left[x] + right[x] - 2 * middle[x];
      total[x] += bend * bend;
      plain[x] += bend;
    }
  }

  private void sumColumns(double[] values, double[] sums, int row) {
    for (int column = 0, x = 0; column < columns; column++) {
      double sum = 0;
      for (int end = edges[column + 1]; x < end; x++) {
        sum += values[x];
      }
      sums[row * columns + column] = sum;
    }
  }

  private static int edge(int cell, int cells, int pixels) {
    return (cell * pixels + cells / 2) / cells;
  }
}
