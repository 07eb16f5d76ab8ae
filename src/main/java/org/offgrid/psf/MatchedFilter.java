package org.offgrid.psf;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.kernel.Blend;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;

/**
 * Correlation of a box of an image with a Gaussian spot of unit norm. The box lies in a frame of
 * zeros, so that all its rows are filtered as one line.
 */
final class MatchedFilter {
  /** Cut at this many widths, the filter keeps 98% of a spot's signal-to-noise ratio. */
  private static final double RADIUS_WIDTHS = 1.5;

  final int radius;
  private final Blend taps;
  private float[] image = new float[0];
  private float[] between = image;
  private int stride;
  private int height;

  MatchedFilter(double sigma) {
    radius = Math.max(2, (int) Math.ceil(RADIUS_WIDTHS * sigma));
    double[] bell = new double[2 * radius + 1];
    Arrays.setAll(bell, i -> Math.exp(-Math.pow(i - radius, 2) / (2 * (sigma * sigma + 1.0 / 12))));
    taps = new Blend(MathArrays.scale(1 / MathArrays.safeNorm(bell), bell));
  }

  /** Begins a box of the given size, whose rows the caller then writes into the returned array. */
  float[] start(int width, int rows) {
    stride = width + radius + 2;
    height = rows;
    int size = index(0, rows + radius + 2);
    if (image.length < size + Kernels.PADDING) {
      image = Kernels.padded(size);
      between = Kernels.padded(size);
    }
    Arrays.fill(image, 0, size, 0);
    return image;
  }

  int stride() {
    return stride;
  }

  int index(int x, int y) {
    return (y + radius + 2) * stride + x;
  }

  /** Replaces the box by its correlation, which is also known one pixel around it. */
  void filter() {
    int from = index(-1, -1);
    int count = (height + 2) * stride;
    Kernels kernels = KernelChoice.current();
    kernels.blend(
        taps.every(stride), image, from - radius - radius * stride, between, 0, count + 2 * radius);
    kernels.blend(taps.every(1), between, 0, image, from, count);
  }
}
