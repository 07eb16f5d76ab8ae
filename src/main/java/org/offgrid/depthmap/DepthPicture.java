package org.offgrid.depthmap;

import java.awt.image.BufferedImage;
import org.offgrid.math.Quantiles;
import org.offgrid.render.Legend;
import org.offgrid.render.Palette;

/** Paints depth maps on one scale: colour for height, and brightness for photons. */
public final class DepthPicture {
  private static final int SAMPLES = 100_000;

  /** The share of the pixels that may lie past each end of a scale. */
  private static final double CLIPPED = 0.01;

  private static final double ROUND_NM = 10;

  /** Below 1, since the light falls steeply with height and high parts must still show. */
  private static final double GAMMA = 0.6;

  /** The heights in nm of the first and the last colour. */
  public final double low;

  public final double high;

  /** The photons that are shown at full brightness. */
  public final double white;

  /** A standard error in nm that few pixels exceed. */
  public final double largeError;

  /** Whether the map that set the scales had no height. */
  public final boolean isBlank;

  private final double pixelSize;

  /**
   * Takes the scales from a map, but for the ends of the colours that are not null. Lengths are in
   * nm.
   */
  public DepthPicture(DepthMap map, double pixelSize, Double min, Double max) {
    this.pixelSize = pixelSize;
    Quantiles heights = new Quantiles();
    Quantiles photons = new Quantiles();
    Quantiles errors = new Quantiles();
    for (int i = 0; i < map.z.length; i += map.z.length / SAMPLES | 1) {
      heights.add(map.z[i]);
      errors.add(map.error[i]);
      photons.add(Float.isNaN(map.z[i]) ? Double.NaN : map.photons[i]);
    }
    isBlank = Double.isNaN(heights.median());
    white = isBlank ? 1 : Math.max(1, photons.quantile(1 - CLIPPED));
    largeError = isBlank ? 1 : errors.quantile(0.9);
    // The faint rim is barely seen, and its noise must not spend the colours.
    heights.clear();
    double faint = photons.quantile(0.2);
    for (int i = 0; i < map.z.length; i += map.z.length / SAMPLES | 1) {
      heights.add(map.photons[i] >= faint ? map.z[i] : Double.NaN);
    }
    double bottom = isBlank ? 0 : ROUND_NM * Math.floor(heights.quantile(CLIPPED) / ROUND_NM);
    low = min != null ? min : max != null ? Math.min(bottom, max - ROUND_NM) : bottom;
    double top = isBlank ? 0 : ROUND_NM * Math.ceil(heights.quantile(1 - CLIPPED) / ROUND_NM);
    high = max != null ? max : Math.max(top, low + 5 * ROUND_NM);
  }

  /** The map with a strip below it for the scale bar and the colour bar. */
  public BufferedImage paint(DepthMap map) {
    Legend legend = new Legend(pixelSize, map.width, low, high);
    int width = Math.max(map.width, legend.width());
    BufferedImage picture =
        new BufferedImage(width, map.height + legend.height(), BufferedImage.TYPE_INT_RGB);
    int[] row = new int[map.width];
    for (int y = 0; y < map.height; y++) {
      for (int x = 0; x < row.length; x++) {
        row[x] = colour(map.z[y * map.width + x], map.photons[y * map.width + x]);
      }
      picture.getRaster().setDataElements(0, y, row.length, 1, row);
    }
    picture.getRaster().setRect(0, map.height, legend.strip(width).getRaster());
    return picture;
  }

  private int colour(float z, float photons) {
    if (Float.isNaN(z) || photons <= 0) {
      return 0;
    }
    double brightness = Math.pow(Math.min(1, photons / white), GAMMA);
    int full = Palette.RAINBOW.rgb((z - low) / (high - low));
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      rgb |= (int) (brightness * (full >> shift & 0xff) + 0.5) << shift;
    }
    return rgb;
  }
}
