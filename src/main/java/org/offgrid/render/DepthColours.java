package org.offgrid.render;

import java.util.stream.IntStream;

/** The colours of depth, from blue at the lowest through green to red, all at full brightness. */
public final class DepthColours {
  private static final double BLUE_HUE = 0.62;
  private static final double SATURATION = 0.85;

  /** The level of the gray of a row with no depth to show. */
  private static final double NEUTRAL = 0.6;

  private static final int[] TABLE = IntStream.range(0, 1024).map(i -> rgb(i / 1023.0)).toArray();

  private DepthColours() {}

  /**
   * Packed as 0xRRGGBB. A share outside 0 to 1 gets the colour of the nearer end, and NaN is gray.
   */
  public static int rgb(double share) {
    int rgb = 0;
    for (int channel = 0; channel < 3; channel++) {
      rgb = rgb << 8 | (int) Math.round(255 * level(channel, share));
    }
    return rgb;
  }

  /** As {@link #rgb}, to within a level, and fast. */
  static int tabulated(double share) {
    int step = (int) (share * (TABLE.length - 1) + 0.5);
    return Double.isNaN(share) ? rgb(share) : TABLE[Math.max(0, Math.min(step, TABLE.length - 1))];
  }

  /** The level from 0 to 1 of red, green or blue: channel 0, 1 or 2. */
  static double level(int channel, double share) {
    if (Double.isNaN(share)) {
      return NEUTRAL;
    }
    double sector = 6 * BLUE_HUE * (1 - Math.max(0, Math.min(share, 1))) + 5 - 2 * channel;
    sector -= sector >= 6 ? 6 : 0;
    return 1 - SATURATION * Math.max(0, Math.min(1, Math.min(sector, 4 - sector)));
  }
}
