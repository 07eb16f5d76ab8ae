package org.offgrid.calibrate;

import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.offgrid.movie.Movie;

/** One plane of values, row by row. */
final class Raster {
  final int width;
  final int height;
  final double[] values;

  Raster(int width, int height) {
    this.width = width;
    this.height = height;
    values = new double[width * height];
  }

  static Raster read(Movie movie, int frame, int plane) {
    Raster raster = new Raster(movie.width(), movie.height());
    int i = 0;
    for (RealType<?> pixel : Views.flatIterable(movie.plane(frame, plane))) {
      double value = pixel.getRealDouble();
      raster.values[i++] = Double.isInfinite(value) ? Double.NaN : value;
    }
    return raster;
  }

  double at(int x, int y) {
    return values[y * width + x];
  }

  /**
   * The count at which the camera clipped this plane, or infinity. A clipped maximum is the top of
   * a bit depth, or a whole number that noise would not have given several pixels.
   */
  double ceiling() {
    double most = Double.NEGATIVE_INFINITY;
    int ties = 0;
    for (double value : values) {
      if (value > most) {
        most = value;
        ties = 0;
      }
      ties += value == most ? 1 : 0;
    }
    boolean fullScale = most >= 255 && Long.bitCount((long) most + 1) == 1;
    boolean clipped = most >= 255 && most == Math.rint(most) && (fullScale || ties >= 3);
    return clipped ? most : Double.POSITIVE_INFINITY;
  }

  /** Gaussian-weighted local means, with sigma in pixels. NaN pixels and the outside weigh zero. */
  Raster smoothed(double sigma) {
    double[] kernel = new double[(int) Math.ceil(3 * sigma) + 1];
    for (int i = 0; i < kernel.length; i++) {
      kernel[i] = Math.exp(-i * i / (2 * sigma * sigma));
    }
    return smoothedRowsTransposed(kernel).smoothedRowsTransposed(kernel);
  }

  private Raster smoothedRowsTransposed(double[] kernel) {
    Raster result = new Raster(height, width);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        double sum = 0;
        double weight = 0;
        for (int i = Math.max(0, x - kernel.length + 1);
            i < Math.min(width, x + kernel.length);
            i++) {
          if (!Double.isNaN(at(i, y))) {
            sum += kernel[Math.abs(i - x)] * at(i, y);
            weight += kernel[Math.abs(i - x)];
          }
        }
        result.values[x * height + y] = sum / weight;
      }
    }
    return result;
  }
}
