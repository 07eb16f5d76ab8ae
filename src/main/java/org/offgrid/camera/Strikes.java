package org.offgrid.camera;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;

/** Finds the specks of one patch before it is fitted: cosmic rays, and clusters that flicker. */
final class Strikes {
  /** In pixels. Specks are judged by no wider a PSF, so that a wrong one cannot mask the spots. */
  private static final double WIDEST_SIGMA = 0.95;

  /** The share of its peak that a spot keeps just outside its half height, at the least. */
  private static final double LEAST_FLANK = 0.15;

  private final Exposure exposure;
  private final int width;
  private final int pixels;
  private final Specks specks;
  private final Glare glare;
  private final IntToDoubleFunction excess = this::excess;
  private final List<Integer> tops = new ArrayList<>();
  private boolean anySpeck;

  /** For a PSF whose width is given in pixels. */
  Strikes(Exposure exposure, double sigma) {
    this.exposure = exposure;
    width = exposure.layout.width;
    pixels = exposure.pedestal.length;
    specks = new Specks(width, exposure.layout.height, Math.min(0.75 * sigma, WIDEST_SIGMA), 1);
    glare = new Glare(sigma);
  }

  /** Takes note of a pixel whose score stands out from the noise. */
  void suspect(float[] score, int i) {
    int last = pixels - 1;
    double top = score[i];
    if (top > 0
        && score[Math.max(i - 1, 0)] <= top
        && score[Math.min(i + 1, last)] <= top
        && score[Math.max(i - width, 0)] <= top
        && score[Math.min(i + width, last)] <= top) {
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
        } else if (height > Glare.LEAST_HEIGHT * noise) {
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
    int sharp = 0;
    for (int side = 0; side < 4; side++) {
      int step = (side < 2 ? 1 : width) * (side % 2 == 0 ? 1 : -1);
      int at = i + step;
      while (at >= 0 && at < pixels && score[at] > score[i] / 2) {
        at += step;
      }
      int next = at + step;
      // Noise can dent the flank of a wide spot, but seldom twice in a row.
      boolean ends =
          next < 0
              || next >= pixels
              || score[at] < LEAST_FLANK * score[i]
                  && score[at] + score[next] < 1.5 * LEAST_FLANK * score[i];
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
