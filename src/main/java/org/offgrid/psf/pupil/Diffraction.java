package org.offgrid.psf.pupil;

/**
 * The Fourier transform from a pupil to the middle of its image. Both grids are symmetric about 0,
 * which saves three quarters of the products.
 */
public final class Diffraction {
  /** In samples, from the axis to the rim. */
  static final int PUPIL_RADIUS = 32;

  /** In samples: half way to where the image of a sampled pupil starts to repeat. */
  public static final int IMAGE_RADIUS = 48;

  /** Samples of the image in one wavelength over the aperture. Its finest detail needs 4. */
  static final int SAMPLES_A_WAVE = 6;

  private static final int PERIOD = SAMPLES_A_WAVE * PUPIL_RADIUS;
  private static final float[] COSINES = new float[PERIOD];
  private static final float[] SINES = new float[PERIOD];

  static {
    for (int i = 0; i < PERIOD; i++) {
      COSINES[i] = (float) Math.cos(2 * Math.PI * i / PERIOD);
      SINES[i] = (float) Math.sin(2 * Math.PI * i / PERIOD);
    }
  }

  private Diffraction() {}

  /** Adds a field's image, scaled so that all of it would sum to its power times the weight. */
  static void addIntensity(float[][] real, float[][] imaginary, double weight, float[] image) {
    float[][][] half = transposedTransform(real, imaginary);
    float[][][] field = transposedTransform(half[0], half[1]);
    float scale = (float) (weight / PERIOD / PERIOD);
    int side = field[0].length;
    for (int y = 0; y < side; y++) {
      float[] re = field[0][y];
      float[] im = field[1][y];
      for (int x = 0; x < side; x++) {
        image[y * side + x] += scale * (re[x] * re[x] + im[x] * im[x]);
      }
    }
  }

  /** Transforms each column into a row. Returns the real and the imaginary part. */
  private static float[][][] transposedTransform(float[][] real, float[][] imaginary) {
    float[][] realEven = folded(real, 1, COSINES);
    float[][] realOdd = folded(real, -1, SINES);
    float[][] imaginaryEven = folded(imaginary, 1, COSINES);
    float[][] imaginaryOdd = folded(imaginary, -1, SINES);
    float[][][] result = new float[2][real[0].length][2 * IMAGE_RADIUS + 1];
    for (int i = 0; i < real[0].length; i++) {
      for (int x = 0; x <= IMAGE_RADIUS; x++) {
        result[0][i][IMAGE_RADIUS + x] = realEven[x][i] - imaginaryOdd[x][i];
        result[0][i][IMAGE_RADIUS - x] = realEven[x][i] + imaginaryOdd[x][i];
        result[1][i][IMAGE_RADIUS + x] = imaginaryEven[x][i] + realOdd[x][i];
        result[1][i][IMAGE_RADIUS - x] = imaginaryEven[x][i] - realOdd[x][i];
      }
    }
    return result;
  }

  /** The cosine or sine transform down the columns, at distances from 0 up. */
  private static float[][] folded(float[][] rows, int parity, float[] wave) {
    float[][] sums = new float[IMAGE_RADIUS + 1][rows[0].length];
    for (int u = 0; u <= PUPIL_RADIUS; u++) {
      float[] pair = rows[PUPIL_RADIUS + u].clone();
      if (u > 0) {
        addScaled(pair, parity, rows[PUPIL_RADIUS - u]);
      }
      for (int x = 0; x <= IMAGE_RADIUS; x++) {
        addScaled(sums[x], wave[u * x % PERIOD], pair);
      }
    }
    return sums;
  }

  public static void addScaled(float[] sum, float factor, float[] values) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }
}
