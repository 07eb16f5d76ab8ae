package org.offgrid.background;

/** What a patch's {@link Baseline} showed, and so how near its first background is to the last. */
public enum Start {
  /** There is none: the first background is guessed from the patch alone. */
  GUESSED(false),

  /** Low lumps, such as the far light of spots leaves. The baseline is without them. */
  UNEVEN(false),

  /** An even background between few spots. */
  SPARSE(false),

  /** An even background that the spots hid. */
  CROWDED(true),

  /** A background hidden by spots that can be as wide and smooth as its own lumps. */
  BLURRED(true);

  // In standard deviations of a spot's amplitude.
  private static final double CROWDED_OVERSHOOT = 8;
  private static final double MOST_UNEVEN_OVERSHOOT = 12;
  private static final double BLURRED_OVERSHOOT = 4;
  private static final double SLIGHT_LUMPS = 0.8;

  /** Higher lumps may be molecules out of focus, which come and go. */
  private static final double MOST_LUMPS = 4;

  /** Whether the baseline was far under its own first guess. */
  public final boolean crowded;

  Start(boolean crowded) {
    this.crowded = crowded;
  }

  /**
   * What follows a key frame.
   *
   * @param overshoot how far its first guess was off
   * @param blurredSpots whether spots can be as wide and smooth as a lump of background
   */
  static Start after(double overshoot, double lumps, boolean blurredSpots) {
    boolean crowded = overshoot > CROWDED_OVERSHOOT;
    if (lumps > MOST_LUMPS) {
      return GUESSED;
    }
    if (blurredSpots) {
      return overshoot > BLURRED_OVERSHOOT ? BLURRED : GUESSED;
    }
    if (lumps > SLIGHT_LUMPS) {
      return overshoot > MOST_UNEVEN_OVERSHOOT ? GUESSED : UNEVEN;
    }
    return crowded ? CROWDED : SPARSE;
  }
}
