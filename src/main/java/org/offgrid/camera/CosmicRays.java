package org.offgrid.camera;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import org.offgrid.image.Specks;

/** Finds the specks of one patch before it is fitted: cosmic rays, and clusters that flicker. */
final class CosmicRays {
  /** In pixels. Specks are judged by no wider a PSF, so that a wrong one cannot mask the spots. */
  private static final double WIDEST_SIGMA = 0.95;

  /** The share of its peak that a spot keeps just outside its half height, at the least. */
  private static final double LEAST_FLANK = 0.15;

  /** A top with so many pixels over half its height along both axes together is thick. */
  private static final int THICK_CHORDS = 5;

  /** What is as thick as a spot must be so much more abrupt to be a speck. */
  private static final double THICK_FLANK = 0.08;

  private final Exposure exposure;
  private final int width;
  private final int pixels;
  private final Specks specks;
  private final RingZones glare;
  private final IntToDoubleFunction excess = this::excess;
  private final List<Integer> tops = new ArrayList<>();

  /** On each side of a top, the first pixel under its half height. */
  private final int[] feet = new int[4];

  private final int[] steps;
  private boolean anySpeck;

  /** For a PSF whose width is given in pixels. */
  CosmicRays(Exposure exposure, double sigma) {
    this.exposure = exposure;
    width = exposure.layout.width;
    pixels = exposure.pedestal.length;
    specks = new Specks(width, exposure.layout.height, Math.min(0.75 * sigma, WIDEST_SIGMA), 1);
    glare = new RingZones(sigma);
    steps = new int[] {1, -1, width, -width};
  }

  /** Takes note of a pixel whose score stands out from the noise. */
  void suspect(float[] score, int i) {
    int last = pixels - 1;
    double top = score[i];
    // All four are compared, since which one is higher is hard to predict.
    if (top > 0
        & score[Math.max(i - 1, 0)] <= top
        & score[Math.min(i + 1, last)] <= top
        & score[Math.max(i - width, 0)] <= top
        & score[Math.min(i + width, last)] <= top) {
      tops.add(i);
      anySpeck = anySpeck || isSpeck(score, i);
    }
  }

  /** Hands over the pixels of the specks among the suspects, and returns whether there were any. */
  boolean settle(float[] score, IntConsumer ignore) {
    boolean found = false;
    if (anySpeck) {
      glare.clear();
      exposure.saturated().stream().forEach(this::addIfCore);
      tops.sort((a, b) -> Double.compare(exposure.residual(b), exposure.residual(a)));
      for (int i : tops) {
        double height = exposure.residual(i);
        double noise = Math.sqrt(exposure.model(i));
        if (exposure.isIgnored(i) || glare.covers(i % width, i / width, height)) {
          continue;
        }
        if (isSpeck(score, i)) {
          specks.forEachPixel(excess, noise, ignore);
          found = true;
        } else if (height > RingZones.LEAST_HEIGHT * noise) {
          glare.add(i % width, i / width, height);
        }
      }
    }
    tops.clear();
    anySpeck = false;
    return found;
  }

  private boolean isSpeck(float[] score, int i) {
    return isSharp(score, i) && specks.isSpeck(excess, i, Math.sqrt(exposure.model(i)));
  }

  /** A saturated core is as high as the ceiling, where the light beside it may be far lower. */
  private void addIfCore(int i) {
    if (exposure.isSaturated(i + 1)
        && exposure.isSaturated(i + width)
        && exposure.isSaturated(i + width + 1)) {
      glare.add(i % width, i / width, exposure.ceiling());
    }
  }

  /** Whether on two sides of a top the light ends with no flank: a quick acquittal for spots. */
  private boolean isSharp(float[] score, int i) {
    int chords = 2;
    for (int side = 0; side < 4; side++) {
      int at = i + steps[side];
      for (; at >= 0 && at < pixels && score[at] > score[i] / 2; at += steps[side]) {
        chords++;
      }
      feet[side] = at;
    }
    boolean thin =
        chords < THICK_CHORDS
            || Math.abs(feet[0] - feet[1]) == 2
            || Math.abs(feet[2] - feet[3]) == 2 * width;
    double flank = (thin ? LEAST_FLANK : THICK_FLANK) * score[i];
    int sharp = 0;
    for (int side = 0; side < 4; side++) {
      int at = feet[side];
      int next = at + steps[side];
      // Noise can dent the flank of a wide spot, but seldom twice in a row.
      boolean ends =
          next < 0 || next >= pixels || score[at] < flank && score[at] + score[next] < 1.5 * flank;
      sharp += ends ? 1 : 0;
    }

    return sharp >= 2;
  }

  private double excess(int pixel) {
    if (exposure.isSaturated(pixel)) {
      return Double.POSITIVE_INFINITY;
    }
    return exposure.isIgnored(pixel) ? Double.NaN : exposure.residual(pixel);
  }
}
