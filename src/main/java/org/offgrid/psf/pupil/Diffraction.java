package org.offgrid.psf.pupil;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The Fourier transform between a pupil and its image. Complex values are a real part and then an
 * imaginary one. For use on one thread.
 */
final class Diffraction {
  /** In samples, from the axis to the rim. */
  static final int PUPIL_RADIUS = 32;

  static final int PUPIL_SIDE = 2 * PUPIL_RADIUS + 1;

  private static final Map<Integer, FloatFFT_1D> PLANS = new ConcurrentHashMap<>();

  /** The image repeats after so many samples. */
  final int period;

  /** By x and y, each from 0 up and then from the most negative. */
  final float[][] field;

  private final FloatFFT_1D plan;
  private final float[][] rows;

  Diffraction(int period) {
    this.period = period;
    plan = PLANS.computeIfAbsent(period, size -> new FloatFFT_1D(size));
    field = new float[period][2 * period];
    rows = new float[PUPIL_SIDE][2 * period];
  }

  /** From a pupil, row by row, to the {@link #field}. */
  void toImage(float[] pupil) {
    for (int row = 0; row < PUPIL_SIDE; row++) {
      Arrays.fill(rows[row], 0);
      System.arraycopy(
          pupil, 2 * (row * PUPIL_SIDE + PUPIL_RADIUS), rows[row], 0, 2 * (PUPIL_RADIUS + 1));
      System.arraycopy(pupil, 2 * row * PUPIL_SIDE, rows[row], 2 * wrap(0), 2 * PUPIL_RADIUS);
      plan.complexInverse(rows[row], false);
    }
    for (int x = 0; x < period; x++) {
      float[] column = field[x];
      Arrays.fill(column, 0);
      for (int row = 0; row < PUPIL_SIDE; row++) {
        column[2 * wrap(row)] = rows[row][2 * x];
        column[2 * wrap(row) + 1] = rows[row][2 * x + 1];
      }
      plan.complexInverse(column, false);
    }
  }

  /** The way back, times the period squared. It uses the field up. */
  void toPupil(float[] pupil) {
    for (int x = 0; x < period; x++) {
      plan.complexForward(field[x]);
      for (int row = 0; row < PUPIL_SIDE; row++) {
        rows[row][2 * x] = field[x][2 * wrap(row)];
        rows[row][2 * x + 1] = field[x][2 * wrap(row) + 1];
      }
    }
    for (int row = 0; row < PUPIL_SIDE; row++) {
      plan.complexForward(rows[row]);
      System.arraycopy(
          rows[row], 0, pupil, 2 * (row * PUPIL_SIDE + PUPIL_RADIUS), 2 * (PUPIL_RADIUS + 1));
      System.arraycopy(rows[row], 2 * wrap(0), pupil, 2 * row * PUPIL_SIDE, 2 * PUPIL_RADIUS);
    }
  }

  /** Adds the field's intensity, which sums to the pupil's power times the weight. */
  void addIntensity(double weight, float[][] image) {
    float scale = (float) (weight / period / period);
    for (int x = 0; x < period; x++) {
      float[] column = field[x];
      float[] sums = image[x];
      for (int y = 0; y < period; y++) {
        sums[y] += scale * (column[2 * y] * column[2 * y] + column[2 * y + 1] * column[2 * y + 1]);
      }
    }
  }

  private int wrap(int pupilIndex) {
    return pupilIndex < PUPIL_RADIUS
        ? pupilIndex - PUPIL_RADIUS + period
        : pupilIndex - PUPIL_RADIUS;
  }
}
