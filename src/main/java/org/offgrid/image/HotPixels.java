package org.offgrid.image;

import java.util.function.IntToDoubleFunction;

/** Knows a single pixel that no optics can have formed, by its neighbours alone. */
public final class HotPixels {
  /**
   * The narrowest PSF leaves the brightest neighbour a fifth of the rise, and this asks a ninth.
   */
  private static final double STEEPNESS = 8;

  private static final double DEVIATIONS = 6;

  private HotPixels() {}

  /**
   * Whether a pixel stands far higher above its four neighbours than they do above the eight pixels
   * two steps away.
   *
   * @param plane gives a pixel by its index, row by row
   * @param noise the standard deviation of a pixel there; 0 if it is not known
   */
  public static boolean isHot(
      IntToDoubleFunction plane, int width, int height, int x, int y, double noise) {
    double beside = Double.NEGATIVE_INFINITY;
    for (int k = 1; k < 9; k += 2) {
      double other = plane.applyAsDouble(around(width, height, x, y, k, 1));
      beside = other > beside ? other : beside;
    }
    double rise = plane.applyAsDouble(y * width + x) - beside;
    boolean isHot = rise > DEVIATIONS * noise;
    for (int k = 0; k < 9 && isHot; k++) {
      isHot =
          k == 4
              || !(plane.applyAsDouble(around(width, height, x, y, k, 2))
                  < beside - rise / STEEPNESS - DEVIATIONS * noise);
    }
    return isHot;
  }

  public static boolean isHot(Plane plane, int x, int y, double noise) {
    return isHot(i -> plane.values[i], plane.width, plane.height, x, y, noise);
  }

  /** One of the nine pixels of a square with the given step, mirrored at the edges. */
  private static int around(int width, int height, int x, int y, int k, int step) {
    return Plane.mirrored(y + step * (k / 3 - 1), height) * width
        + Plane.mirrored(x + step * (k % 3 - 1), width);
  }
}
