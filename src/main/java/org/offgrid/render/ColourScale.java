package org.offgrid.render;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.offgrid.InputException;
import org.offgrid.math.Quantiles;
import org.offgrid.table.Column;
import org.offgrid.table.Spots;

/**
 * The depths in nm, or the channels, of the first and the last colour. Pictures and overlays share
 * it.
 */
public final class ColourScale {
  /** The share of rows at each end whose depths do not stretch the scale. */
  private static final double OUTLIERS = 0.005;

  private static final double ROUND_DEPTH = 10;
  private static final int MOST_SAMPLES = 100_003;

  public final double low;
  public final double high;

  /** Null for a scale of depths. */
  private Column channels;

  ColourScale(double low, double high) {
    this.low = low;
    this.high = high > low ? high : low + ROUND_DEPTH;
  }

  /** The share that a bar shows at one of its own, since channels go in steps. */
  public double onBar(double share) {
    return channels == null
        ? share
        : Math.min(1, Math.floor(share * (high - low + 1)) / (high - low));
  }

  /** Over the depths of the steady rows. */
  public static ColourScale of(Spots spots) {
    Quantiles depths =
        Quantiles.sampling(
            spots.size(), MOST_SAMPLES, row -> spots.isUnsteady(row) ? Double.NaN : spots.z(row));
    return new ColourScale(
        ROUND_DEPTH * Math.floor(inSteps(depths, OUTLIERS)),
        ROUND_DEPTH * Math.ceil(inSteps(depths, 1 - OUTLIERS)));
  }

  /** Over the rows' channels, which are numbers. */
  public static ColourScale ofChannels(Spots spots) {
    Column column = spots.table().lookUp("channel");
    if (column == null) {
      throw spots.table().error("there is no column \"channel\" to color by.");
    }
    DoubleSummaryStatistics numbers =
        Arrays.stream(column.toArray()).filter(Double::isFinite).summaryStatistics();
    double first = Math.min(1, numbers.getMin());
    ColourScale scale = new ColourScale(first, Math.max(first + 1, numbers.getMax()));
    scale.channels = column;
    return scale;
  }

  public boolean isOfChannels() {
    return channels != null;
  }

  /** With other ends. Null keeps one. */
  public ColourScale between(Double min, Double max) {
    if (min != null && max != null && min >= max) {
      throw new InputException("colorMin must be less than colorMax.");
    }
    return new ColourScale(min == null ? low : min, max == null ? high : max);
  }

  /** Where a row lies on the scale, from 0 to 1. NaN for a row whose z says nothing. */
  public double share(Spots spots, int row) {
    double value =
        channels != null ? channels.get(row) : spots.isUnsteady(row) ? Double.NaN : spots.z(row);
    return (value - low) / (high - low);
  }

  private static double inSteps(Quantiles depths, double share) {
    return depths.size() == 0 ? 0 : depths.quantile(share) / ROUND_DEPTH;
  }
}
