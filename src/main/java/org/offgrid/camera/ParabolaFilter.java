package org.offgrid.camera;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Smooths an image by a local parabola along each axis. Unlike a blur it keeps the contrast of
 * fringes, and the slope at the image's edge.
 */
final class ParabolaFilter {
  final int radius;

  /** The taps for each place in a window. Only the middle one serves away from an edge. */
  private final double[][] taps;

  /** The image's sides must exceed twice the radius. Radius 1 changes nothing. */
  ParabolaFilter(int radius) {
    this.radius = radius;
    int size = 2 * radius + 1;
    RealMatrix powers = new Array2DRowRealMatrix(size, 3);
    for (int i = 0; i < size; i++) {
      powers.setRow(i, new double[] {1, i - radius, (i - radius) * (i - radius)});
    }
    taps =
        powers.multiply(new SingularValueDecomposition(powers).getSolver().getInverse()).getData();
  }

  /** The weight of a pixel in its own result, and also the share of the noise's variance left. */
  double ownWeight() {
    return taps[radius][radius] * taps[radius][radius];
  }

  float[] apply(float[] image, int width) {
    int height = image.length / width;
    return along(along(image, width, 1, height, width), height, width, width, 1);
  }

  private float[] along(float[] image, int length, int step, int lines, int lineStep) {
    float[] result = new float[image.length];
    for (int line = 0; line < lines; line++) {
      for (int i = 0; i < length; i++) {
        int first = Math.max(0, Math.min(i - radius, length - taps.length));
        double[] weights = taps[i - first];
        double sum = 0;
        for (int j = 0, at = line * lineStep + first * step; j < weights.length; j++, at += step) {
          sum += weights[j] * image[at];
        }
        result[line * lineStep + i * step] = (float) sum;
      }
    }
    return result;
  }
}
