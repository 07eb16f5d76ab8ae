package org.offgrid.render;

import org.offgrid.InputException;
import org.offgrid.math.Quantiles;
import org.offgrid.table.Column;
import org.offgrid.table.Spots;
import org.offgrid.text.Numbers;

/** How a column's values become colours. Pictures and overlays share it. Immutable. */
public final class ColourScale {
  /** The share of rows at each end whose values do not stretch the scale. */
  private static final double OUTLIERS = 0.005;

  private static final double ROUND_DEPTH = 10;
  private static final int MOST_SAMPLES = 100_003;

  /** Steps of this share give neighbouring tracks unlike colours. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private enum Kind {
    DEPTH,
    VALUE,
    CHANNEL,
    TRACK
  }

  /** The values of the first and the last colour. */
  public final double low;

  public final double high;
  public final Palette palette;
  private final Kind kind;

  /** Null for the depths. */
  private final Column column;

  ColourScale(double low, double high) {
    this(Kind.DEPTH, null, low, high, Palette.RAINBOW);
  }

  private ColourScale(Kind kind, Column column, double low, double high, Palette palette) {
    this.kind = kind;
    this.column = column;
    this.palette = palette;
    this.low = low;
    this.high = high > low ? high : low + (kind == Kind.DEPTH ? ROUND_DEPTH : 1);
  }

  /** Over the depths of the steady rows. */
  public static ColourScale of(Spots spots) {
    Quantiles depths =
        Quantiles.sampling(
            spots.size(), MOST_SAMPLES, row -> spots.isUnsteady(row) ? Double.NaN : spots.z(row));
    return new ColourScale(
        ROUND_DEPTH * Math.floor(end(depths, OUTLIERS) / ROUND_DEPTH),
        ROUND_DEPTH * Math.ceil(end(depths, 1 - OUTLIERS) / ROUND_DEPTH));
  }

  /** Over the column of a name. Channels go in steps, and tracks take turns. */
  public static ColourScale of(Spots spots, String name) {
    Column column = spots.table().column(name);
    if (spots.hasDepth() && column == spots.axis(2)) {
      return of(spots);
    }
    Quantiles values = Quantiles.sampling(spots.size(), MOST_SAMPLES, column::get);
    if (column == spots.table().lookUp("channel")) {
      double first = Math.min(1, end(values, 0));
      return new ColourScale(Kind.CHANNEL, column, first, end(values, 1), Palette.RAINBOW);
    }
    double least = end(values, OUTLIERS);
    double most = end(values, 1 - OUTLIERS);
    double step = most > least ? Math.pow(10, Math.floor(Math.log10((most - least) / 5))) : 1;
    return new ColourScale(
        column == spots.table().lookUp("track") ? Kind.TRACK : Kind.VALUE,
        column,
        Numbers.round(step * Math.floor(least / step), 12),
        Numbers.round(step * Math.ceil(most / step), 12),
        Palette.RAINBOW);
  }

  /** With other ends. Null keeps one. */
  public ColourScale between(Double min, Double max) {
    if (min != null && max != null && min >= max) {
      throw new InputException("colorMin must be less than colorMax.");
    }
    return new ColourScale(
        kind, column, min == null ? low : min, max == null ? high : max, palette);
  }

  public ColourScale with(Palette other) {
    return new ColourScale(kind, column, low, high, other);
  }

  /** The same scale for another table that has its column. */
  public ColourScale on(Spots spots) {
    return column == null
        ? this
        : new ColourScale(kind, spots.table().column(column.header()), low, high, palette);
  }

  /** Where a row lies on the scale, from 0 to 1. NaN for a row whose value says nothing. */
  public double share(Spots spots, int row) {
    double value =
        column != null ? column.get(row) : spots.isUnsteady(row) ? Double.NaN : spots.z(row);
    return kind == Kind.TRACK ? value * GOLDEN % 1 : (value - low) / (high - low);
  }

  /** Packed as 0xRRGGBB: what a bar shows at a share of its length. */
  public int onBar(double share) {
    return palette.rgb(
        kind == Kind.CHANNEL ? Math.floor(share * (high - low + 1)) / (high - low) : share);
  }

  /** False where the colours only tell rows apart. */
  public boolean hasBar() {
    return kind != Kind.TRACK;
  }

  /** With its unit in round brackets. */
  public String label() {
    return column == null ? "z (nm)" : column.header().replace('[', '(').replace(']', ')');
  }

  @Override
  public String toString() {
    String range = Numbers.brief(low) + " to " + Numbers.brief(high);
    return column == null ? "z: " + range + " nm" : label() + ": " + range;
  }

  private static double end(Quantiles values, double share) {
    return values.size() == 0 ? 0 : values.quantile(share);
  }
}
