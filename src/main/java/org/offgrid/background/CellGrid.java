package org.offgrid.background;

import java.util.Arrays;
import org.offgrid.kernel.Blend;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;

/** A plane cut into nearly equal cells, and the statistics of an image over them. */
final class CellGrid {

  final int width;
  final int height;
  final int columns;
  final int rows;

  /** The first pixel of each column of cells, and the width. */
  private final int[] edges;

  /** The first row of pixels of each row of cells, and the height. */
  private final int[] rowEdges;

  private final Blend total;
  private final Blend secondDifference = new Blend(1, -2, 1);
  private final float[] line;
  private final float[] squaresLine;

  // Of every other row of pixels.
  private final float[] bends;
  private final float[] squaredBends;

  CellGrid(int width, int height, double side) {
    this.width = width;
    this.height = height;
    columns = (int) Math.max(1, Math.round(width / side));
    rows = (int) Math.max(1, Math.round(height / side));
    edges = new int[columns + 1];
    for (int column = 0; column <= columns; column++) {
      edges[column] = edge(column, columns, width);
    }
    rowEdges = new int[rows + 1];
    Arrays.setAll(rowEdges, row -> edge(row, rows, height));
    double[] ones = new double[height / rows + 1];
    Arrays.fill(ones, 1);
    total = new Blend(ones).every(width);
    line = Kernels.padded(width);
    squaresLine = Kernels.padded(width);
    bends = Kernels.padded(width * (height + rows) / 2 + width);
    squaredBends = bends.clone();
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

  /** For each cell, the sum of the values left, right, above and below it. */
  void sumBeside(double[] values, double[] sums) {
    for (int row = 0, cell = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++, cell++) {
        sums[cell] =
            (column > 0 ? values[cell - 1] : 0)
                + (column < columns - 1 ? values[cell + 1] : 0)
                + (row > 0 ? values[cell - columns] : 0)
                + (row < rows - 1 ? values[cell + columns] : 0);
      }
    }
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
  void sum(float[] image, int start, double[] sums) {
    for (int row = 0; row < rows; row++) {
      sumRows(image, start + rowEdges[row] * width, rowEdges[row + 1] - rowEdges[row], line);
      for (int column = 0, x = 0; column < columns; column++) {
        float sum = 0;
        for (int end = edges[column + 1]; x < end; x++) {
          sum += line[x];
        }
        sums[row * columns + column] = sum;
      }
    }
  }

  private void sumRows(float[] image, int start, int count, float[] target) {
    KernelChoice.current().blend(total.first(count), image, start, target, 0, width);
  }

  /**
   * The variance within each cell of the second difference along the rows, scaled so that white
   * noise gives its variance. A spot raises it; a slope or a wide hill does not.
   *
   * @param lag the distance in pixels between the three points of the difference
   */
  void roughness(float[] image, int lag, double[] means) {
    findBends(image, lag);
    for (int row = 0, start = 0; row < rows; row++) {
      int used = (rowEdges[row + 1] - rowEdges[row] + 1) / 2;
      sumRows(bends, start, used, line);
      sumRows(squaredBends, start, used, squaresLine);
      start += used * width;
      for (int column = 0; column < columns; column++) {
        int from = Math.max(lag, edges[column]);
        int to = Math.min(width - lag, edges[column + 1]);
        float sum = 0;
        float squares = 0;
        for (int x = from; x < to; x++) {
          sum += line[x];
          squares += squaresLine[x];
        }
        double share = 1.0 / Math.max(1, used * (to - from));
        means[row * columns + column] = share * (squares - share * sum * sum) / 6;
      }
    }
  }

  /** A spot spans several rows, so every other one is enough. */
  private void findBends(float[] image, int lag) {
    int inner = width - 2 * lag;
    float[] plain = bends;
    float[] squared = squaredBends;
    for (int row = 0, at = lag; row < rows && inner > 0; row++) {
      for (int y = rowEdges[row]; y < rowEdges[row + 1]; y += 2, at += width) {
        KernelChoice.current()
            .blend(secondDifference.every(lag), image, y * width, plain, at, inner);
      }
    }
    for (int i = 0; i < plain.length; i++) {
      squared[i] = plain[i] * plain[i];
    }
  }

  private static int edge(int cell, int cells, int pixels) {
    return (cell * pixels + cells / 2) / cells;
  }

  /** For each cell, the least pixel of a plane in it and in the eight around it. */
  void leastNear(float[] image, int start, double[] least) {
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int cell = 0; cell < least.length; cell++) {
      int column = cell % columns;
      int row = cell / columns;
      float own = Float.MAX_VALUE;
      for (int y = rowEdges[row]; y < rowEdges[row + 1]; y++) {
        for (int i = start + y * width + edges[column];
            i < start + y * width + edges[column + 1];
            i++) {
          own = image[i] < own ? image[i] : own;
        }
      }
      for (int y = Math.max(0, row - 1); y <= Math.min(row + 1, rows - 1); y++) {
        for (int x = Math.max(0, column - 1); x <= Math.min(column + 1, columns - 1); x++) {
          least[y * columns + x] = Math.min(least[y * columns + x], own);
        }
      }
    }
  }
}
