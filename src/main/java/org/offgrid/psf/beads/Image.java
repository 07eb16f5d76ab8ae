package org.offgrid.psf.beads;

import java.util.Arrays;
import org.offgrid.math.Matrices;

/** One plane of values, row by row. */
final class Image {
  final int width;
  final int height;
  final double[] values;

  Image(int width, int height) {
    this.width = width;
    this.height = height;
    values = new double[width * height];
  }

  boolean holds(int x, int y) {
    return x >= 0 && y >= 0 && x < width && y < height;
  }

  /** Beyond the edge lies a mirror image. */
  double at(int x, int y) {
    return values[mirrored(y, height) * width + mirrored(x, width)];
  }

  /** Whether the eight pixels two steps from this one lie between two values. */
  boolean isWithin(int x, int y, double low, double high) {
    for (int i = 0; i < 9; i++) {
      double value = at(x + 2 * (i % 3 - 1), y + 2 * (i / 3 - 1));
      if (i != 4 && (value < low || value > high)) {
        return false;
      }
    }
    return true;
  }

  /** Gaussian-weighted local means, with sigma in pixels. */
  Image blurred(double sigma) {
    return blurredDownAndTurned(sigma).blurredDownAndTurned(sigma);
  }

  /** The matrix that blurs a line, in which the outside weighs nothing. */
  static double[][] blur(int length, double sigma) {
    double[][] matrix = new double[length][];
    Arrays.setAll(matrix, centre -> bell(length, centre, sigma));
    return matrix;
  }

  private static double[] bell(int length, int centre, double sigma) {
    double[] weights = new double[length];
    int reach = (int) Math.ceil(3 * sigma);
    for (int i = Math.max(0, centre - reach); i < Math.min(length, centre + reach + 1); i++) {
      weights[i] = Math.exp(-(i - centre) * (i - centre) / (2 * sigma * sigma));
    }
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }

  private Image blurredDownAndTurned(double sigma) {
    double[][] rows = new double[height][];
    Arrays.setAll(rows, y -> Arrays.copyOfRange(values, y * width, (y + 1) * width));
    Image turned = new Image(height, width);
    for (int y = 0; y < height; y++) {
      double[] row = Matrices.mix(bell(height, y, sigma), rows);
      for (int x = 0; x < width; x++) {
        turned.values[x * height + y] = row[x];
      }
    }
    return turned;
  }

  private static int mirrored(int index, int length) {
    int inside = index < 0 ? -index : index >= length ? 2 * length - 2 - index : index;
    return Math.max(0, Math.min(length - 1, inside));
  }
}
