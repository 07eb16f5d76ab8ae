package org.offgrid.image;

import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import org.offgrid.math.Quantiles;

/**
 * Tells a speck, such as a cluster of hot pixels or the track of a cosmic ray, from a spot of
 * light. Whatever its shape, a speck ends from one pixel to the next, and light has a flank.
 */
public final class Specks {
  private static final int MOST_PIXELS = 600;

  /** More pixels than this are a speck only if they form a line. */
  private static final int MOST_BLOB = 80;

  /** The flank must be missing by so many standard deviations. */
  private static final double DEVIATIONS = 4;

  /** A ragged speck has dim members in its rim, so the rim is judged by this quantile. */
  private static final double RIM_QUANTILE = 1.0 / 3;

  // That quantile of normal noise: how far it lies under the mean, and its error over the mean's.
  private static final double RIM_BIAS = 0.43;
  private static final double RIM_ERROR = 1.3;

  /** Light that is this many times the noise may have been clipped without leaving a trace. */
  private static final double SURELY_LINEAR = 30;

  /** A pixel that joins one this much higher lies on its slope, where light does fall steeply. */
  private static final double MOST_OVER_PEAK = 1.5;

  // A clipped speck whose radius exceeds so many pixels has a rim that is even to this share of it.
  private static final double THICK = 1.7;
  private static final double MOST_UNREST = 0.01;

  /** So has one of more pixels than this, which could else be a clipped ring. */
  private static final int LONG = 16;

  /** In pixels: the radius of a dim spot at half its height, at the least. */
  private static final double SPOT_LIKE = 1.15;

  private static final int WIDE_PIXELS = 8;
  private static final double WIDE_SIGMA = 0.7;

  private final int width;
  private final int height;
  private final double sigma;
  private final double variancePerUnit;
  private final BitSet taken = new BitSet();
  private final int[] members = new int[MOST_PIXELS + 8];
  private final double[] inner = new double[members.length];
  private final double[] rim = new double[4 * members.length];
  private final double[] beyond = new double[rim.length];
  private int size;

  /**
   * For images of one size.
   *
   * @param sigma the narrowest PSF that the optics may have, in pixels
   * @param variancePerUnit the variance that one unit of light adds; 0 if that is not known
   */
  public Specks(int width, int height, double sigma, double variancePerUnit) {
    this.width = width;
    this.height = height;
    this.sigma = sigma;
    this.variancePerUnit = variancePerUnit;
    // Else clearing the last bit would scan the whole set for the one before it.
    taken.set(width * height);
  }

  /**
   * Whether the pixels that rise at least half as high as a given one, and join it, are a speck.
   *
   * @param excess a pixel over the background: NaN if unknown, and infinite if saturated
   * @param noise the background's standard deviation
   */
  public boolean isSpeck(IntToDoubleFunction excess, int peak, double noise) {
    double top = excess.applyAsDouble(peak);
    boolean speck = gather(excess, peak, top / 2) && lacksFlank(excess, top, noise);
    for (int k = 0; k < size; k++) {
      taken.clear(members[k]);
    }
    return speck;
  }

  /**
   * Hands over the pixels of the speck that {@link #isSpeck} has just found, and those beside it
   * into which its charge has spread. The action may change the excess.
   */
  public void forEachPixel(IntToDoubleFunction excess, double noise, IntConsumer action) {
    for (int k = 0; k < size; k++) {
      action.accept(members[k]);
    }
    for (int k = 0; k < size && (size > 1 || variancePerUnit > 0); k++) {
      for (int side = 0; side < 4; side++) {
        int next = step(members[k], side);
        if (next >= 0 && excess.applyAsDouble(next) > DEVIATIONS * noise) {
          action.accept(next);
        }
      }
    }
  }

  private boolean gather(IntToDoubleFunction excess, int peak, double least) {
    size = 0;
    members[size++] = peak;
    taken.set(peak);
    for (int k = 0; k < size && size <= MOST_PIXELS; k++) {
      int x = members[k] % width;
      int y = members[k] / width;
      for (int row = Math.max(0, y - 1); row <= Math.min(y + 1, height - 1); row++) {
        for (int column = Math.max(0, x - 1); column <= Math.min(x + 1, width - 1); column++) {
          int i = row * width + column;
          if (!taken.get(i) && excess.applyAsDouble(i) > least) {
            taken.set(i);
            members[size++] = i;
          }
        }
      }
    }
    return size <= MOST_PIXELS;
  }

  private boolean lacksFlank(IntToDoubleFunction excess, double top, double noise) {
    int rimCount = 0;
    int clippedCount = 0;
    boolean cut = false;
    for (int k = 0; k < size; k++) {
      double value = excess.applyAsDouble(members[k]);
      if (value > MOST_OVER_PEAK * top && value < Double.POSITIVE_INFINITY) {
        return false;
      }
      inner[k] = Math.min(value, top);
      clippedCount += value == top || Double.isInfinite(value) ? 1 : 0;
      for (int side = 0; side < 4; side++) {
        int next = step(members[k], side);
        cut |= next < 0;
        if (next >= 0 && !taken.get(next) && !Double.isNaN(excess.applyAsDouble(next))) {
          int further = step(next, side);
          double outer = further < 0 ? 0 : excess.applyAsDouble(further);
          beyond[rimCount] = Double.isNaN(outer) ? 0 : outer;
          rim[rimCount++] = excess.applyAsDouble(next);
        }
      }
    }
    if (rimCount < 3) {
      // What is left of a speck, amid its masked pixels.
      return !cut && clippedCount == 1 && size < 4;
    }
    if (size > MOST_BLOB && size > rimCount) {
      return false;
    }
    // Among dense spots the background is set too high, and a spot rises from under it.
    double base = Math.min(0, quantile(beyond, rimCount, 0.5));
    double level = quantile(inner, size, 0.5) - base;
    double flank = quantile(rim, rimCount, RIM_QUANTILE) + RIM_BIAS * noise - base;
    // Light falls more steeply far from its centre: around a clipped core, or from beyond the
    // image.
    double radius = Math.max(1, 2.0 * size / rimCount) + (cut ? 1 : 0);
    // Around a wide clipped core an Airy pattern falls to nothing, but not on all sides at once.
    double unrest = quantile(rim, rimCount, 0.9) - quantile(rim, rimCount, 0.1);
    if (clippedCount >= 3
        && (radius > THICK || size > LONG)
        && unrest > MOST_UNREST * level + DEVIATIONS * noise) {
      return false;
    }
    double least = level * Math.exp(-radius / (sigma * sigma));
    if (clippedCount < 3 && (!cut || size > 3)) {
      double linear = Math.min(level, SURELY_LINEAR * noise);
      // Light that is not clipped is only as wide as this if its PSF is not the narrowest.
      double implied = size >= WIDE_PIXELS && !cut ? Math.max(sigma, WIDE_SIGMA) : sigma;
      least = Math.max(least, linear * Math.exp(-1 / (implied * implied)));
    }
    double error = RIM_ERROR * Math.sqrt((noise * noise + variancePerUnit * least) / rimCount);
    // What is as thick as a spot must be all the more abrupt, above all in one noisy frame.
    double most = radius > (variancePerUnit > 0 ? SPOT_LIKE : THICK) ? least / 5 : least / 2;
    return flank < most && flank < least - DEVIATIONS * error && least > 2 * error;
  }

  /** The pixel left of, right of, above or under another; -1 outside the image. */
  private int step(int pixel, int side) {
    int x = pixel % width + (side == 0 ? -1 : side == 1 ? 1 : 0);
    int y = pixel / width + (side == 2 ? -1 : side == 3 ? 1 : 0);
    return x < 0 || y < 0 || x >= width || y >= height ? -1 : y * width + x;
  }

  private static double quantile(double[] values, int count, double share) {
    return Quantiles.of(count, i -> values[i]).ranked((int) (share * count));
  }
}
