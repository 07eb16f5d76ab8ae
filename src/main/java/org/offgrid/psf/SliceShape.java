package org.offgrid.psf;

import java.util.Arrays;

/** The upright Gaussian that is most like a part of a slice, by moments under that Gaussian. */
final class SliceShape {
  private static final int ITERATIONS = 25;

  /** In pixels squared. It keeps the weight on a few samples. */
  private static final double LEAST_VARIANCE = 0.15;

  // In pixels from the slice's middle, along x and y.
  private final double[] centre = new double[2];
  private final double[] variance = new double[2];

  private SliceShape(PsfSamples samples, int slice, int startSample, double startWidth) {
    centre[0] = (double) (startSample % samples.side - samples.side / 2) / samples.oversampling;
    centre[1] = (double) (startSample / samples.side - samples.side / 2) / samples.oversampling;
    Arrays.fill(variance, startWidth * startWidth);
    for (int i = 0; i < ITERATIONS && step(samples, samples.slice(slice)) > 1e-3; i++) {
      continue;
    }
  }

  /** Of the brightest lobe. */
  static SliceShape ofCore(PsfSamples samples, int slice) {
    return new SliceShape(samples, slice, brightest(samples.slice(slice)), 1);
  }

  private static int brightest(float[] values) {
    int brightest = 0;
    for (int i = 0; i < values.length; i++) {
      brightest = values[i] > values[brightest] ? i : brightest;
    }
    return brightest;
  }

  /** In pixels: the Gaussian's that is as wide at half its height as the brightest lobe. */
  static double widthAtHalf(PsfSamples samples, int slice) {
    float[] values = samples.slice(slice);
    int peak = brightest(values);
    double sum = 0;
    for (int stride : new int[] {1, -1, samples.side, -samples.side}) {
      int at = peak;
      for (;
          at + stride >= 0 && at + stride < values.length && values[at + stride] > values[peak] / 2;
          at += stride) {
        sum++;
      }
      sum +=
          at + stride < 0 || at + stride >= values.length
              ? 0
              : (values[at] - values[peak] / 2) / (values[at] - values[at + stride]);
    }
    return sum / 4 / samples.oversampling / Math.sqrt(2 * Math.log(2));
  }

  /** Of all lobes together, starting from a width in pixels that covers them. */
  static SliceShape ofWhole(PsfSamples samples, int slice, double startWidth) {
    return new SliceShape(samples, slice, samples.side * samples.side / 2, startWidth);
  }

  /** In pixels, without the blur of the pixel itself. */
  double width(int axis) {
    return Math.sqrt(variance[axis] - 1.0 / 12);
  }

  /** Returns the relative change. */
  private double step(PsfSamples samples, float[] values) {
    int side = samples.side;
    double[][] weights = new double[2][side];
    for (int axis = 0; axis < 2; axis++) {
      for (int i = 0; i < side; i++) {
        double offset = (double) (i - side / 2) / samples.oversampling - centre[axis];
        double exponent = offset * offset / (2 * variance[axis]);
        weights[axis][i] = exponent < 10 ? Math.exp(-exponent) : 0;
      }
    }
    double[][] profiles = new double[2][side];
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side && weights[1][y] > 0; x++) {
        double value = values[y * side + x] * weights[0][x] * weights[1][y];
        profiles[0][x] += value;
        profiles[1][y] += value;
      }
    }
    return adapt(0, profiles[0], samples.oversampling)
        + adapt(1, profiles[1], samples.oversampling);
  }

  /** A Gaussian under a weight of its own width has half its variance. */
  private double adapt(int axis, double[] profile, int oversampling) {
    double total = Double.MIN_NORMAL;
    double mean = 0;
    double square = 0;
    for (int i = 0; i < profile.length; i++) {
      double offset = (double) (i - profile.length / 2) / oversampling;
      total += profile[i];
      mean += profile[i] * offset;
      square += profile[i] * offset * offset;
    }
    centre[axis] = mean / total;
    double last = variance[axis];
    variance[axis] = Math.max(LEAST_VARIANCE, 2 * (square / total - centre[axis] * centre[axis]));
    return Math.abs(variance[axis] / last - 1);
  }
}
