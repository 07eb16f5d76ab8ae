package org.offgrid.analysis.psf;

import java.util.Arrays;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.solver.Box;

/** One plane of values, row by row. */
final class Image {
  /** No objective makes a pixel stand out this many times more than its brightest neighbour. */
  private static final double SPECK = 8;

  final int width;
  final int height;
  final double[] values;

  Image(int width, int height) {
    this.width = width;
    this.height = height;
    values = new double[width * height];
  }

  /** A slice in which hot pixels, cosmic rays and gaps have their neighbours' value. */
  static Image read(Movie stacks, int field, int slice) {
    Image image = new Image(stacks.width(), stacks.height());
    Pixels.copy(
        stacks.plane(field, slice),
        new Box().set(0, 0, image.width, image.height),
        image.values,
        0);
    image.fillGaps();
    for (int y = 0; y < image.height; y++) {
      for (int x = 0; x < image.width; x++) {
        image.mend(x, y);
      }
    }
    return image;
  }

  boolean holds(int x, int y) {
    return x >= 0 && y >= 0 && x < width && y < height;
  }

  /** Beyond the edge lies a mirror image. */
  double at(int x, int y) {
    return values[mirrored(y, height) * width + mirrored(x, width)];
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

  private void fillGaps() {
    double previous = Arrays.stream(values).filter(Double::isFinite).findFirst().orElse(0);
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        double next = at(i % width + 1, i / width);
        values[i] = Double.isFinite(next) ? (previous + next) / 2 : previous;
      }
      previous = values[i];
    }
  }

  private void mend(int x, int y) {
    double value = values[y * width + x];
    if (value <= at(x - 1, y) || value <= at(x + 1, y)) {
      return;
    }
    double beside = Math.max(at(x - 1, y), at(x + 1, y));
    beside = Math.max(beside, Math.max(at(x, y - 1), at(x, y + 1)));
    double floor = beside;
    for (int i = 0; i < 9 && value - beside > SPECK * (beside - floor); i++) {
      floor = Math.min(floor, at(x + 2 * (i % 3 - 1), y + 2 * (i / 3 - 1)));
    }
    if (value - beside > SPECK * (beside - floor)) {
      values[y * width + x] = (at(x - 1, y) + at(x + 1, y) + at(x, y - 1) + at(x, y + 1)) / 4;
    }
  }
}
