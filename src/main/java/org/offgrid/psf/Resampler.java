package org.offgrid.psf;

import java.util.Arrays;
import org.offgrid.image.GaussianBlur;
import org.offgrid.math.Lagrange;
import org.offgrid.math.Matrices;

/** Reads the slices of a sampled PSF on another square grid, by quintic interpolation. */
final class Resampler {
  private static final int TAPS = 6;

  /** Points along each axis. The middle one has no offset. */
  final int side;

  /** Points to a pixel. */
  final int steps;

  final PsfSamples samples;
  private final GaussianBlur blur;
  private final double gain;
  private final int[] firsts;
  private final double[][] weights;

  /**
   * Covers {@code pixels} pixels a side, with {@code steps} points to each.
   *
   * @param pixelSize in nm, which need not be the samples' own
   * @param variance of a Gaussian that blurs the slices, in nm²
   */
  Resampler(PsfSamples samples, double pixelSize, int pixels, int steps, double variance) {
    // A larger pixel gathers its light from further around.
    double gathering =
        Math.max(0, pixelSize * pixelSize - samples.pixelSize * samples.pixelSize) / 12;
    double sigma = Math.sqrt(variance + gathering) / samples.pixelSize * samples.oversampling;
    blur = new GaussianBlur(sigma, sigma, GaussianBlur.FULL_REACH);
    this.samples = samples;
    this.steps = steps;
    double ratio = pixelSize / samples.pixelSize;
    gain = ratio * ratio;
    side = pixels * steps + 1;
    firsts = new int[side];
    weights = new double[side][];
    for (int i = 0; i < side; i++) {
      double at = (i - (side - 1) / 2.0) / steps * ratio * samples.oversampling + samples.side / 2;
      firsts[i] = (int) Math.floor(at) - (TAPS / 2 - 1);
      weights[i] = Lagrange.weights(TAPS, at - firsts[i]);
    }
  }

  /** The slice's values by row and column. None is negative. */
  double[][] read(int slice) {
    double[][] rows = readSigned(slice);
    Arrays.stream(rows).forEach(Resampler::clip);
    return rows;
  }

  double[][] readSigned(int slice) {
    int count = samples.side;
    float[][] source = blur.of(GaussianBlur.rows(samples.slice(slice), count));
    double[][] wide = new double[count][];
    double[][] result = new double[side][side];
    for (int y = 0; y < side; y++) {
      for (int tap = Math.max(0, -firsts[y]); tap < Math.min(TAPS, count - firsts[y]); tap++) {
        int row = firsts[y] + tap;
        wide[row] = wide[row] != null ? wide[row] : readRow(source[row]);
        Matrices.add(result[y], gain * weights[y][tap], wide[row]);
      }
    }
    return result;
  }

  private double[] readRow(float[] source) {
    double[] row = new double[side];
    for (int x = 0; x < side; x++) {
      int end = Math.min(TAPS, samples.side - firsts[x]);
      for (int tap = Math.max(0, -firsts[x]); tap < end; tap++) {
        row[x] += weights[x][tap] * source[firsts[x] + tap];
      }
    }
    return row;
  }

  private static void clip(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] > 0 ? values[i] : 0;
    }
  }
}
