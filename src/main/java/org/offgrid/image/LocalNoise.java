package org.offgrid.image;

import org.offgrid.math.Quantiles;

/**
 * The noise of an image from place to place, in its own units. It is read at the finest
 * checkerboard pattern, which neither spots nor edges nor lines have.
 */
public final class LocalNoise {
  private static final int BLOCK = 16;

  /** A reading beyond this many times the mean size is a flaw or a bright spot, and is left out. */
  private static final double CLIP = 3;

  /** A normal variable's standard deviation over its mean size, once it has been clipped so. */
  private static final double SCALE = 1.36;

  private final int columns;
  private final int rows;
  private final float[] blocks;

  /** Pixels that are NaN are passed over. */
  public LocalNoise(float[] image, int width, int height) {
    columns = Math.max(1, width / BLOCK);
    rows = Math.max(1, height / BLOCK);
    blocks = new float[columns * rows];
    float[] readings = new float[BLOCK * BLOCK];
    for (int block = 0; block < blocks.length; block++) {
      int left = block % columns * BLOCK;
      int top = block / columns * BLOCK;
      int count = 0;
      for (int y = top; y < Math.min(top + BLOCK, height) - 1; y += 2) {
        int end = y * width + Math.min(left + BLOCK, width) - 1;
        for (int i = y * width + left; i < end; i += 2) {
          float reading = image[i] - image[i + 1] - image[i + width] + image[i + width + 1];
          readings[count++] = Math.abs(reading) / 2;
        }
      }
      blocks[block] = (float) (SCALE * clippedMean(readings, count));
    }
    borrowFromNeighbours();
  }

  private static double clippedMean(float[] readings, int count) {
    double mean = Float.MAX_VALUE;
    for (int pass = 0, last = -1; pass < 5; pass++) {
      double sum = 0;
      int used = 0;
      for (int i = 0; i < count; i++) {
        if (readings[i] <= CLIP * mean) {
          sum += readings[i];
          used++;
        }
      }
      // Coarse values differ only now and then, and those few differences are their noise.
      if (used == last || sum == 0) {
        return pass == 0 ? 0 : mean;
      }
      mean = sum / used;
      last = used;
    }
    return mean;
  }

  /** One block knows its noise to 13% only, and too low a value would make flaws of noise. */
  private void borrowFromNeighbours() {
    float[] own = blocks.clone();
    for (int i = 0; i < own.length; i++) {
      float left = own[i % columns > 0 ? i - 1 : i];
      float right = own[i % columns < columns - 1 ? i + 1 : i];
      float above = own[i >= columns ? i - columns : i];
      float below = own[i + columns < own.length ? i + columns : i];
      blocks[i] = Math.max(own[i], (own[i] + left + right + above + below) / 5);
    }
  }

  /** The standard deviation of the quieter places, away from any bright spot. */
  public double quiet() {
    return Quantiles.of(blocks.length, i -> blocks[i]).quantile(0.3);
  }

  /** The standard deviation around a pixel. */
  public float at(int x, int y) {
    return blocks[Math.min(y / BLOCK, rows - 1) * columns + Math.min(x / BLOCK, columns - 1)];
  }
}
