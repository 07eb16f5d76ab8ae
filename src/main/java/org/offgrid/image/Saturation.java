package org.offgrid.image;

/** Tells whether a plane's highest value is the camera's ceiling, which no file records. */
public final class Saturation {
  private static final int LEAST_FULL_SCALE = 255;

  /** Four equal pixels can be a spot centred between them; five in a 3 by 3 square cannot. */
  private static final int PLATEAU = 5;

  /** A plateau lower than this many ADU can be chance, among few and coarse values. */
  private static final double LEAST_PLATEAU_HEIGHT = 30;

  private Saturation() {}

  /** So many pixels have that value. */
  public static boolean isCeiling(
      double highest, int count, float[] adu, int start, int end, int width) {
    if (highest == 0xffff) {
      return true;
    }

    long whole = (long) highest;
    boolean fullScale = whole == highest && whole >= LEAST_FULL_SCALE && (whole & whole + 1) == 0;
    return count > 1 && fullScale
        || count >= PLATEAU && hasPlateau(highest, adu, start, end, width);
  }

  private static boolean hasPlateau(double highest, float[] adu, int start, int end, int width) {
    boolean plateau = false;
    boolean high = false;
    for (int i = start + width + 1; i < end - width - 1; i++) {
      high |= adu[i] < highest - LEAST_PLATEAU_HEIGHT;
      if (adu[i] == highest) {
        int equal = 0;
        for (int row = i - width; row <= i + width; row += width) {
          for (int at = row - 1; at <= row + 1; at++) {
            equal += adu[at] == highest ? 1 : 0;
          }
        }
        plateau |= equal >= PLATEAU;
      }
    }
    return plateau && high;
  }
}
