package org.offgrid.table;

import java.util.stream.IntStream;

/** Nikon's N-STORM: nm and frames from 1. After an axis, c is for drift and w for the warp. */
final class NstormDialect implements Dialect {
  @Override
  public String name() {
    return "N-STORM";
  }

  @Override
  public boolean recognizes(Conversion table) {
    return table.has("channel_name") && table.hasBare("xc") && table.has("yc") && isRaw(table);
  }

  @Override
  public void convert(Conversion table) {
    Column x = best(table, "x");
    Column y = best(table, "y");
    Column z = best(table, "z");
    table.note("the position is that of " + x.header() + " and " + y.header());
    table.take(Quantity.X, x);
    table.take(Quantity.Y, y);
    table.take(Quantity.Z, z);
    table.take(Quantity.FRAME, "frame");
    table.take(Quantity.INTENSITY, "photons");
    table.take(Quantity.UNCERTAINTY_XY, "lateral_localization_accuracy");
    table.take(Quantity.DETECTIONS, "detections", "length");
    Column channel = table.column("channel_name");
    long rejected =
        IntStream.range(0, channel.size())
            .filter(row -> "Z Rejected".equalsIgnoreCase(channel.text(row)))
            .count();
    if (rejected > 0) {
      table.warn(
          "N-STORM rejected the z of "
              + rejected
              + " of the rows. To leave them out, filter with \"Channel Name\" != \"Z Rejected\".");
    }
  }

  /** Xc is still there after Xwc has become x. */
  private static boolean isRaw(Conversion table) {
    return !table.has("x") || table.hasBare("x");
  }

  /** The most corrected column that is filled in, or null if the axis has none. */
  private static Column best(Conversion table, String axis) {
    for (String name : new String[] {axis + "wc", axis + "c", axis}) {
      Column column = table.column(name);
      if (column != null && column.holdsNonZero()) {
        return column;
      }
    }
    return table.column(axis + "c", axis);
  }
}
