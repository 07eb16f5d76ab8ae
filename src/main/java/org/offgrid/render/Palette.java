package org.offgrid.render;

import java.util.Arrays;

/**
 * The colours of a scale, from its low end to its high one. All but the first suit colour-blind
 * readers.
 */
public enum Palette {
  /** From blue through green to red, all at full brightness. */
  RAINBOW,

  /** Smith and van der Walt's, without its darkest part, which would not show on black. */
  VIRIDIS(0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725),

  BLUEORANGE(0x2080ff, 0xffffff, 0xff9000);

  private static final double BLUE_HUE = 0.62;
  private static final double SATURATION = 0.85;

  /** The level of the gray of a row with no value to show. */
  private static final double NEUTRAL = 0.6;

  /** At even steps. */
  private final int[] stops;

  private final int[] table = new int[1024];

  Palette(int... stops) {
    this.stops = stops;
    Arrays.setAll(table, i -> rgb(i / (table.length - 1.0)));
  }

  /**
   * Packed as 0xRRGGBB. A share outside 0 to 1 gets the colour of the nearer end, and NaN is gray.
   */
  public int rgb(double share) {
    int rgb = 0;
    for (int channel = 0; channel < 3; channel++) {
      rgb = rgb << 8 | (int) Math.round(255 * level(channel, share));
    }
    return rgb;
  }

  /** As {@link #rgb}, to within a level, and fast. */
  int tabulated(double share) {
    int step = (int) (share * (table.length - 1) + 0.5);
    return Double.isNaN(share) ? rgb(share) : table[Math.max(0, Math.min(step, table.length - 1))];
  }

  /** The level from 0 to 1 of red, green or blue: channel 0, 1 or 2. */
  double level(int channel, double share) {
    if (Double.isNaN(share)) {
      return NEUTRAL;
    }
    double within = Math.max(0, Math.min(share, 1));
    if (stops.length > 0) {
      int low = Math.min((int) (within * (stops.length - 1)), stops.length - 2);
      double way = within * (stops.length - 1) - low;
      int shift = 16 - 8 * channel;
      return ((1 - way) * (stops[low] >> shift & 0xff) + way * (stops[low + 1] >> shift & 0xff))
          / 255;
    }
    double sector = 6 * BLUE_HUE * (1 - within) + 5 - 2 * channel;
    sector -= sector >= 6 ? 6 : 0;
    return 1 - SATURATION * Math.max(0, Math.min(1, Math.min(sector, 4 - sector)));
  }
}
