package org.offgrid.render;

import java.util.Arrays;

/** Gives each count of a plane the Gaussian that {@link Spread} gives a spot. */
final class Blur {
  private Blur() {}

  /** In place. The sigmas are in pixels. */
  static void apply(float[] plane, int width, double sigmaX, double sigmaY) {
    float[] across = kernel(sigmaX);
    float[] along = kernel(sigmaY);
    int height = plane.length / width;
    float[][] lines = new float[height][width];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        float count = plane[y * width + x];
        if (count != 0) {
          int first = x - across.length / 2;
          for (int i = Math.max(0, -first); i < Math.min(across.length, width - first); i++) {
            lines[y][first + i] += count * across[i];
          }
        }
      }
    }
    float[] sum = new float[width];
    for (int y = 0; y < height; y++) {
      Arrays.fill(sum, 0);
      int first = y - along.length / 2;
      for (int j = Math.max(0, -first); j < Math.min(along.length, height - first); j++) {
        add(lines[first + j], along[j], sum);
      }
      System.arraycopy(sum, 0, plane, y * width, width);
    }
  }

  private static void add(float[] line, float weight, float[] sum) {
    for (int x = 0; x < sum.length; x++) {
      sum[x] += weight * line[x];
    }
  }

  private static float[] kernel(double sigma) {
    int radius = (int) (Spread.REACH * sigma + 0.5);
    Spread spread = new Spread(new Ruler(-radius - 0.5, 1, 2 * radius + 1));
    spread.place(0, sigma);
    return spread.shares;
  }
}
