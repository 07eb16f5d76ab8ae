package org.offgrid.analysis.depthmap;

/**
 * A Gaussian blur of an image held as rows, with zeros beyond its edges. Its inner loops use one
 * index for all their arrays, which is the form that Java compiles to vector instructions.
 */
final class Gauss {
  private static final double REACH = 2.5;

  /** From the centre outwards. */
  private final float[] taps;

  /** The standard deviation is in pixels; 0 changes nothing. */
  Gauss(double sigma) {
    taps = new float[(int) Math.ceil(REACH * sigma) + 1];
    taps[0] = 1;
    double sum = 1;
    for (int i = 1; i < taps.length; i++) {
      taps[i] = (float) Math.exp(-0.5 * i * i / (sigma * sigma));
      sum += 2 * taps[i];
    }
    for (int i = 0; i < taps.length; i++) {
      taps[i] /= (float) sum;
    }
  }

  private Gauss(float[] taps) {
    this.taps = taps;
  }

  /** The filter that takes the variances of independent pixels to those of their blur. */
  Gauss squared() {
    float[] squares = new float[taps.length];
    for (int i = 0; i < taps.length; i++) {
      squares[i] = taps[i] * taps[i];
    }
    return new Gauss(squares);
  }

  /** A pixel's weight in its own result. */
  float centre() {
    return taps[0] * taps[0];
  }

  /** The sum of all weights. */
  float sum() {
    float sum = -taps[0];
    for (float tap : taps) {
      sum += 2 * tap;
    }
    return sum * sum;
  }

  float[][] of(float[][] image) {
    return apply(image, new float[image.length][image[0].length]);
  }

  /** Fills and returns the target, which must not be the image. */
  float[][] apply(float[][] image, float[][] target) {
    int width = image[0].length;
    int radius = taps.length - 1;
    float[] zeros = new float[width];
    float[] padded = new float[width + 2 * radius];
    float[] left = new float[width];
    float[] right = new float[width];
    for (int y = 0; y < image.length; y++) {
      float[] row = target[y];
      scale(row, taps[0], image[y]);
      for (int i = 1; i <= radius; i++) {
        add(
            row,
            taps[i],
            y < i ? zeros : image[y - i],
            y + i < image.length ? image[y + i] : zeros);
      }
      System.arraycopy(row, 0, padded, radius, width);
      scale(row, taps[0], row);
      for (int i = 1; i <= radius; i++) {
        System.arraycopy(padded, radius - i, left, 0, width);
        System.arraycopy(padded, radius + i, right, 0, width);
        add(row, taps[i], left, right);
      }
    }
    return target;
  }

  private static void scale(float[] target, float factor, float[] source) {
    for (int x = 0; x < target.length; x++) {
      target[x] = factor * source[x];
    }
  }

  private static void add(float[] target, float factor, float[] one, float[] other) {
    for (int x = 0; x < target.length; x++) {
      target[x] += factor * (one[x] + other[x]);
    }
  }
}
