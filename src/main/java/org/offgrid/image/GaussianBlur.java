package org.offgrid.image;

import java.util.Arrays;

/**
 * A Gaussian blur of an image held as rows, with zeros beyond its edges. Its inner loops use one
 * index for all their arrays, which is the form that Java compiles to vector instructions.
 */
public final class GaussianBlur {
  /** In standard deviations: enough for smoothing, and enough for a spot's tails. */
  private static final double SHORT_REACH = 2.3;

  public static final double FULL_REACH = 3;

  // From the centre outwards. Those after the first are used in pairs.
  private final float[] across;
  private final float[] down;

  /** The standard deviation is in pixels; 0 changes nothing. */
  public GaussianBlur(double sigma) {
    this(sigma, sigma, SHORT_REACH);
  }

  /** With one for each axis, cut off at so many of them. */
  public GaussianBlur(double sigmaX, double sigmaY, double reach) {
    this(taps(sigmaX, reach), taps(sigmaY, reach));
  }

  private GaussianBlur(float[] across, float[] down) {
    this.across = across;
    this.down = down;
  }

  private static float[] taps(double sigma, double reach) {
    float[] taps = new float[2 * (int) Math.ceil(reach * sigma / 2) + 1];
    taps[0] = 1;
    for (int i = 1; i < taps.length; i++) {
      taps[i] = (float) Math.exp(-0.5 * i * i / (sigma * sigma));
    }
    scale(taps, 1 / sum(taps), taps);
    return taps;
  }

  /** The filter that takes the variances of independent pixels to those of their blur. */
  public GaussianBlur squared() {
    return new GaussianBlur(squares(across), squares(down));
  }

  private static float[] squares(float[] taps) {
    float[] squares = new float[taps.length];
    for (int i = 0; i < taps.length; i++) {
      squares[i] = taps[i] * taps[i];
    }
    return squares;
  }

  /** A pixel's weight in its own result. */
  public float centre() {
    return across[0] * down[0];
  }

  /** The sum of all weights. */
  public float sum() {
    return sum(across) * sum(down);
  }

  private static float sum(float[] taps) {
    float sum = -taps[0];
    for (float tap : taps) {
      sum += 2 * tap;
    }
    return sum;
  }

  /** Copies the first rows of an array that holds a square, row by row. */
  public static float[][] rows(float[] square, int side) {
    float[][] rows = new float[side][];
    Arrays.setAll(rows, y -> Arrays.copyOfRange(square, y * side, (y + 1) * side));
    return rows;
  }

  public float[][] of(float[][] image) {
    return apply(image, new float[image.length][image[0].length]);
  }

  /** Blurs in place an image whose rows follow each other. */
  public void apply(float[] image, int width) {
    float[][] rows = new float[image.length / width][];
    Arrays.setAll(rows, y -> Arrays.copyOfRange(image, y * width, (y + 1) * width));
    float[][] blurred = of(rows);
    for (int y = 0; y < rows.length; y++) {
      System.arraycopy(blurred[y], 0, image, y * width, width);
    }
  }

  /** Fills and returns the target, which must not be the image. */
  public float[][] apply(float[][] image, float[][] target) {
    int width = image[0].length;
    int radius = across.length - 1;
    float[] zeros = new float[width];
    float[] padded = new float[width + 2 * radius];
    float[][] shifted = new float[4][width];
    float[][] rows = new float[4][];
    for (int y = 0; y < image.length; y++) {
      float[] row = target[y];
      scale(row, down[0], image[y]);
      for (int i = 1; i < down.length - 1; i += 2) {
        for (int j = 0; j < rows.length; j++) {
          int other = y + offset(i, j);
          rows[j] = other < 0 || other >= image.length ? zeros : image[other];
        }
        add(row, down[i], down[i + 1], rows);
      }
      System.arraycopy(row, 0, padded, radius, width);
      scale(row, across[0], row);
      for (int i = 1; i < radius; i += 2) {
        for (int j = 0; j < shifted.length; j++) {
          System.arraycopy(padded, radius + offset(i, j), shifted[j], 0, width);
        }
        add(row, across[i], across[i + 1], shifted);
      }
    }
    return target;
  }

  /** The four places of a tap and the next: -tap, tap, -(tap + 1) and tap + 1. */
  private static int offset(int tap, int place) {
    return (tap + place / 2) * (2 * (place % 2) - 1);
  }

  private static void scale(float[] target, float factor, float[] source) {
    for (int x = 0; x < target.length; x++) {
      target[x] = factor * source[x];
    }
  }

  private static void add(float[] target, float near, float far, float[][] rows) {
    float[] a = rows[0];
    float[] b = rows[1];
    float[] c = rows[2];
    float[] d = rows[3];
    for (int x = 0; x < target.length; x++) {
      target[x] += near * (a[x] + b[x]) + far * (c[x] + d[x]);
    }
  }
}
