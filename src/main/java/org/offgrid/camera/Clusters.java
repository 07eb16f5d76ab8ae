package org.offgrid.camera;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.offgrid.image.Specks;
import org.offgrid.math.Quantiles;

/** Finds the hot and cold specks of a still, down to those too faint to show in any one frame. */
final class Clusters {
  /** A speck begins with a jump of so many standard deviations of a pixel. */
  private static final double JUMP = 6;

  /** Nearer to the background than this many times a frame's noise, a pixel makes no spot. */
  private static final double HARMLESS = 2;

  /** The background is read on a square this many pixels away. */
  private static final int SURROUND = 7;

  private static final double LASTING_SHARE = 0.65;
  private static final int MOST_SWEEPS = 6;

  private final TemporalMedian still;
  private final float[] values;
  private final int width;
  private final Specks specks;
  private final RingZones glare;
  private final Quantiles surround = new Quantiles();

  /**
   * Takes the narrowest PSF that the optics may have, in pixels, and adds the bright spots to a
   * glare.
   */
  Clusters(TemporalMedian still, double sigma, RingZones glare) {
    this.still = still;
    this.glare = glare;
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
      glare.clear();
      for (Top top : tops(suspects)) {
        found |= take(top, top.height > 0 ? hot : cold);
      }
    }
  }

  /** From the highest down. */
  private List<Top> tops(BitSet suspects) {
    List<Top> tops = new ArrayList<>();
    for (int i = suspects.nextSetBit(0); i >= 0; i = suspects.nextSetBit(i + 1)) {
      int x = i % width;
      int y = i / width;
      for (int sign = -1; sign <= 1 && !Float.isNaN(values[i]); sign += 2) {
        double height = isTop(x, y, sign) ? values[i] - surroundings(values, x, y) : 0;
        if (sign * height > Math.max(JUMP * still.noise(x, y), HARMLESS * still.frameNoise(x, y))) {
          tops.add(new Top(i, height));
        }
      }
    }
    tops.sort((a, b) -> Double.compare(Math.abs(b.height), Math.abs(a.height)));
    return tops;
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

  private boolean take(Top top, BitSet marks) {
    int x = top.pixel % width;
    int y = top.pixel / width;
    if (Float.isNaN(values[top.pixel]) || glare.covers(x, y, Math.abs(top.height))) {
      return false;
    }
    double base = values[top.pixel] - top.height;
    double sign = Math.signum(top.height);
    double noise = still.noise(x, y);
    IntToDoubleFunction excess = pixel -> sign * (values[pixel] - base);
    if (!lasts(top) || !specks.isSpeck(excess, top.pixel, noise)) {
      if (top.height > RingZones.LEAST_HEIGHT * noise) {
        glare.add(x, y, top.height);
      }
      return false;
    }
    specks.forEachPixel(
        excess,
        noise,
        pixel -> {
          marks.set(pixel);
          values[pixel] = Float.NaN;
        });
    return true;
  }

  /** Where molecules overlap, the median leaves ragged bits, which a third of the frames lack. */
  private boolean lasts(Top top) {
    if (still.lowest == null) {
      return true;
    }
    double around = surroundings(still.lowest, top.pixel % width, top.pixel / width);
    return (still.lowest[top.pixel] - around) / top.height > LASTING_SHARE;
  }

  /** Whether no neighbour stands out clearly further. */
  private boolean isTop(int x, int y, int sign) {
    double value = sign * at(values, x, y);
    double left = value - sign * at(values, x - 1, y);
    double right = value - sign * at(values, x + 1, y);
    double up = value - sign * at(values, x, y - 1);
    double down = value - sign * at(values, x, y + 1);
    double slack = -JUMP * still.noise(x, y);
    return !(left < slack || right < slack || up < slack || down < slack);
  }

  private double surroundings(float[] image, int x, int y) {
    surround.clear();
    for (int j = -2; j <= 2; j++) {
      for (int i = -2; i <= 2; i += Math.abs(j) == 2 ? 1 : 4) {
        surround.add(at(image, x + i * SURROUND / 2, y + j * SURROUND / 2));
      }
    }
    return surround.median();
  }

  private float at(float[] image, int x, int y) {
    return x < 0 || y < 0 || x >= width || y >= still.height ? Float.NaN : image[y * width + x];
  }

  /** A pixel that stands out from its surroundings, upwards or downwards. */
  private static final class Top {
    final int pixel;
    final double height;

    Top(int pixel, double height) {
      this.pixel = pixel;
      this.height = height;
    }
  }
}
