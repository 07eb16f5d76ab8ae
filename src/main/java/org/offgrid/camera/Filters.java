package org.offgrid.camera;

import java.util.function.ObjIntConsumer;

/** Filters over squares, for images of one size. They pass over NaN and return new images. */
final class Filters {
  private final int width;
  private final int height;

  Filters(int width, int height) {
    this.width = width;
    this.height = height;
  }

  /** The highest that squares reach from below: spots go, and edges, corners and gaps stay. */
  float[] opening(float[] image, int radius) {
    return opening(image, (result, pass) -> minimum(result, radius));
  }

  /** The same with squares that stand on a corner, whose sides reach so many steps either way. */
  float[] slantedOpening(float[] image, int radius) {
    return opening(image, (result, pass) -> slantedMinimum(result, radius, pass == 0 ? 1 : -1));
  }

  private static float[] opening(float[] image, ObjIntConsumer<float[]> minimum) {
    float[] result = new float[image.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = Float.isNaN(image[i]) ? Float.POSITIVE_INFINITY : image[i];
    }
    for (int pass = 0; pass < 2; pass++) {
      minimum.accept(result, pass);
      for (int i = 0; i < result.length; i++) {
        result[i] = result[i] == Float.POSITIVE_INFINITY ? result[i] : -result[i];
      }
    }
    return result;
  }

  private void minimum(float[] image, int radius) {
    float[] line = new float[Math.max(width, height)];
    for (int y = 0; y < height; y++) {
      minimumAlong(image, y * width, 1, width, radius, line);
    }
    for (int x = 0; x < width; x++) {
      minimumAlong(image, x, width, height, radius, line);
    }
  }

  /** At the borders the order of the two slopes matters, and the way back must reverse it. */
  private void slantedMinimum(float[] image, int radius, int firstSlope) {
    float[] line = new float[Math.max(width, height)];
    for (int slope : new int[] {firstSlope, -firstSlope}) {
      for (int k = 1 - height; k < width; k++) {
        int x = Math.max(0, k);
        int y = Math.max(0, -k);
        int start = y * width + (slope > 0 ? x : width - 1 - x);
        minimumAlong(image, start, width + slope, Math.min(width - x, height - y), radius, line);
      }
    }
  }

  private static void minimumAlong(
      float[] image, int start, int step, int length, int radius, float[] line) {
    for (int k = 0; k < length; k++) {
      line[k] = image[start + k * step];
    }
    for (int k = 0, lowest = -1; k < length; k++) {
      int last = Math.min(k + radius, length - 1);
      int from = last;
      if (lowest < Math.max(0, k - radius)) {
        from = Math.max(0, k - radius);
        lowest = from;
      }
      for (int at = from; at <= last; at++) {
        lowest = line[at] <= line[lowest] ? at : lowest;
      }
      image[start + k * step] = line[lowest];
    }
  }

  /** The mean over the known pixels of each square; NaN if it has none. */
  float[] mean(float[] image, int radius) {
    float[] result = new float[image.length];
    double[] sums = new double[width];
    int[] counts = new int[width];
    for (int y = -radius; y < height; y++) {
      addRow(image, y + radius, 1, sums, counts);
      addRow(image, y - radius - 1, -1, sums, counts);
      if (y >= 0) {
        meanAlong(sums, counts, radius, result, y * width);
      }
    }
    return result;
  }

  private void addRow(float[] image, int y, int sign, double[] sums, int[] counts) {
    for (int x = 0; x < width && y >= 0 && y < height; x++) {
      float value = image[y * width + x];
      if (Float.isFinite(value)) {
        sums[x] += sign * value;
        counts[x] += sign;
      }
    }
  }

  private void meanAlong(double[] sums, int[] counts, int radius, float[] result, int start) {
    double sum = 0;
    int count = 0;
    for (int x = -radius; x < width; x++) {
      if (x + radius < width) {
        sum += sums[x + radius];
        count += counts[x + radius];
      }
      if (x > radius) {
        sum -= sums[x - radius - 1];
        count -= counts[x - radius - 1];
      }
      if (x >= 0) {
        result[start + x] = count == 0 ? Float.NaN : (float) (sum / count);
      }
    }
  }
}
