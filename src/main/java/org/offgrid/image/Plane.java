package org.offgrid.image;

import java.util.stream.IntStream;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;

/** One plane of values, row by row. NaN marks a pixel that is not known. */
public final class Plane {
  public final int width;
  public final int height;
  public final double[] values;

  public Plane(int width, int height) {
    this(width, new double[width * height]);
  }

  /** Shares the values. */
  public Plane(int width, double[] values) {
    this.width = width;
    this.values = values;
    height = values.length / width;
  }

  public boolean holds(int x, int y) {
    return x >= 0 && y >= 0 && x < width && y < height;
  }

  /** Beyond the edge lies a mirror image. */
  public double at(int x, int y) {
    return values[mirrored(y, height) * width + mirrored(x, width)];
  }

  /** Linear between the pixels, whose centres have whole coordinates. */
  public double between(double x, double y) {
    int column = (int) Math.floor(x);
    int row = (int) Math.floor(y);
    double upper = at(column, row) + (x - column) * (at(column + 1, row) - at(column, row));
    double lower =
        at(column, row + 1) + (x - column) * (at(column + 1, row + 1) - at(column, row + 1));
    return upper + (y - row) * (lower - upper);
  }

  static int mirrored(int index, int length) {
    int inside = index < 0 ? -index : index >= length ? 2 * length - 2 - index : index;
    return Math.max(0, Math.min(length - 1, inside));
  }

  /** Gaussian-weighted local means, with sigma in pixels. NaN and the outside weigh nothing. */
  public Plane blurred(double sigma) {
    // About the median, so that floats keep what is faint beside it.
    double level = Quantiles.sampling(values.length, 101, i -> values[i]).median();
    float[][] known = new float[height][width];
    float[][] rises = new float[height][width];
    for (int y = 0, i = 0; y < height; y++) {
      for (int x = 0; x < width; x++, i++) {
        if (!Double.isNaN(values[i])) {
          level = Double.isNaN(level) ? values[i] : level;
          known[y][x] = 1;
          rises[y][x] = (float) (values[i] - level);
        }
      }
    }
    GaussianBlur blur = new GaussianBlur(sigma, sigma, GaussianBlur.FULL_REACH);
    float[][] sums = blur.of(rises);
    float[][] weights = blur.of(known);
    Plane result = new Plane(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        result.values[y * width + x] = level + sums[y][x] / weights[y][x];
      }
    }
    return result;
  }

  /** The difference of two blurs, which keeps what is about as wide as the finer one. */
  public Plane bandPassed(double fine, double coarse) {
    Plane band = blurred(fine);
    Matrices.add(band.values, -1, blurred(coarse).values);
    return band;
  }

  /**
   * The indices of the local maxima above a threshold, in order. Of equal pixels the first counts.
   */
  public int[] peaks(double threshold) {
    return IntStream.range(0, values.length)
        .filter(i -> values[i] > threshold && isPeak(i))
        .toArray();
  }

  private boolean isPeak(int index) {
    for (int k = 0; k < 9; k++) {
      int x = index % width + k % 3 - 1;
      int y = index / width + k / 3 - 1;
      double other = holds(x, y) ? values[y * width + x] : Double.NaN;
      if (other > values[index] || k < 4 && other == values[index]) {
        return false;
      }
    }
    return true;
  }

  /** One value of the blurred plane, at any point. NaN pixels are passed over. */
  public double blurredAt(double x, double y, double sigma) {
    double sum = 0;
    double total = 0;
    double reach = 4 * sigma;
    for (int row = (int) Math.max(0, Math.ceil(y - reach));
        row <= Math.min(height - 1, y + reach);
        row++) {
      for (int column = (int) Math.max(0, Math.ceil(x - reach));
          column <= Math.min(width - 1, x + reach);
          column++) {
        double value = values[row * width + column];
        double weight =
            Math.exp(-(Math.pow(column - x, 2) + Math.pow(row - y, 2)) / (2 * sigma * sigma));
        sum += Double.isNaN(value) ? 0 : weight * value;
        total += Double.isNaN(value) ? 0 : weight;
      }
    }
    return sum / total;
  }
}
