package org.offgrid.image;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Finds the camera's ceiling in a plane, since no file records it. */
public final class Saturation {
  private static final int LEAST_FULL_SCALE = 255;

  /** Four equal pixels can be a spot that is centred between them. */
  private static final int LEAST_PILE = 5;

  /** A pile lower than this many ADU can be chance, among few and coarse values. */
  private static final double LEAST_PILE_HEIGHT = 30;

  private Saturation() {}

  /** The value at which the camera clipped, or infinity. */
  public static double ceiling(Plane plane) {
    double[] values = plane.values;
    double highest = Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
    int count = (int) Arrays.stream(values).filter(value -> value == highest).count();
    return isCeiling(highest, count, i -> values[i], values.length)
        ? highest
        : Double.POSITIVE_INFINITY;
  }

  /**
   * Whether the highest value, which so many pixels have, is a ceiling: the top of a bit depth, or
   * far more common than the value under it. One pixel reaches 255 or 1023 by chance too often.
   */
  public static boolean isCeiling(double highest, int count, IntToDoubleFunction values, int size) {
    long whole = (long) highest;
    boolean fullScale = whole == highest && whole >= LEAST_FULL_SCALE && (whole & whole + 1) == 0;
    return highest == 0xffff
        || count > 1 && fullScale
        || count >= LEAST_PILE && isPile(highest, count, values, size);
  }

  private static boolean isPile(double highest, int count, IntToDoubleFunction values, int size) {
    double lowest = highest;
    double next = Double.NEGATIVE_INFINITY;
    int atNext = 0;
    for (int i = 0; i < size; i++) {
      double value = values.applyAsDouble(i);
      if (value < highest) {
        atNext = value > next ? 1 : value == next ? atNext + 1 : atNext;
        next = Math.max(next, value);
        lowest = Math.min(lowest, value);
      }
    }
    return count > 2 * atNext && lowest < highest - LEAST_PILE_HEIGHT;
  }
}
