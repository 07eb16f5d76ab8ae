package org.offgrid.camera;

import java.util.Arrays;
import java.util.BitSet;

/** Finds the hot and cold specks of a still, down to those too faint to show in any one frame. */
final class Clusters {
  /** A speck begins with a jump of so many standard deviations of a pixel. */
  private static final double JUMP = 6;

  /** Nearer to the background than this many times a frame's noise, a pixel makes no spot. */
  private static final double HARMLESS = 2;

  /** The background is read on a square this many pixels away. */
  private static final int SURROUND = 7;

  private static final int MOST_SWEEPS = 6;

  private final Still still;
  private final float[] values;
  private final int width;
  private final Specks specks;
  private final float[] surround = new float[16];

  /** For the narrowest PSF that the optics may have, in pixels. */
  Clusters(Still still, double sigma) {
    this.still = still;
    values = still.values;
    width = still.width;
    specks = new Specks(width, still.height, sigma, 0);
  }

  /** Marks the specks' pixels, and makes them NaN in the still. */
  void find(BitSet hot, BitSet cold) {
    BitSet suspects = new BitSet();
    for (int y = 0; y < still.height; y++) {
      suspectInRow(y, suspects);
    }
    // A speck's brightest part can hide the rest.
    boolean found = true;
    for (int sweep = 0; found && sweep < MOST_SWEEPS; sweep++) {
      found = false;
      for (int i = suspects.nextSetBit(0); i >= 0; i = suspects.nextSetBit(i + 1)) {
        found |= take(i, 1, hot) || take(i, -1, cold);
      }
    }
  }

  private void suspectInRow(int y, BitSet suspects) {
    double jump = 0;
    for (int x = 1, i = y * width + 1; x < width; x++, i++) {
      if (x % 8 == 1) {
        jump = JUMP * still.noise(x, y);
      }
      if (Math.abs(values[i] - values[i - 1]) > jump) {
        suspects.set(i - 1, i + 1);
      }
    }
  }

  private boolean take(int i, int sign, BitSet marks) {
    int x = i % width;
    int y = i / width;
    if (Float.isNaN(values[i]) || !isTop(x, y, sign)) {
      return false;
    }
    double base = surroundings(x, y);
    double noise = still.noise(x, y);
    boolean speck =
        sign * (values[i] - base) > Math.max(JUMP * noise, HARMLESS * still.frameNoise(x, y))
            && specks.isSpeck(pixel -> sign * (values[pixel] - base), i, noise);
    if (speck) {
      specks.forEachPixel(
          pixel -> {
            marks.set(pixel);
            values[pixel] = Float.NaN;
          });
    }
    return speck;
  }

  /** Whether no neighbour stands out clearly further. */
  private boolean isTop(int x, int y, int sign) {
    double value = sign * at(x, y);
    double left = value - sign * at(x - 1, y);
    double right = value - sign * at(x + 1, y);
    double up = value - sign * at(x, y - 1);
    double down = value - sign * at(x, y + 1);
    double slack = -JUMP * still.noise(x, y);
    return !(left < slack || right < slack || up < slack || down < slack);
  }

  private double surroundings(int x, int y) {
    int count = 0;
    for (int j = -2; j <= 2; j++) {
      for (int i = -2; i <= 2; i += Math.abs(j) == 2 ? 1 : 4) {
        surround[count] = at(x + i * SURROUND / 2, y + j * SURROUND / 2);
        count += Float.isNaN(surround[count]) ? 0 : 1;
      }
    }
    Arrays.sort(surround, 0, count);
    return count == 0 ? Double.NaN : (surround[(count - 1) / 2] + surround[count / 2]) / 2;
  }

  private float at(int x, int y) {
    return x < 0 || y < 0 || x >= width || y >= still.height ? Float.NaN : values[y * width + x];
  }
}
