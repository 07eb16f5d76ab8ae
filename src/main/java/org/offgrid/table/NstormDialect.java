package org.offgrid.table;

import java.util.Arrays;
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
    String correction = correction(table, "x", "y");
    Column x = table.column("x" + correction);
    Column y = table.column("y" + correction);
    Column z = table.column("z" + correction(table, "z"), "z");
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

  /** The ending of the most corrected columns that are filled in for all these axes. */
  private static String correction(Conversion table, String... axes) {
    for (String ending : new String[] {"wc", "c", ""}) {
      if (Arrays.stream(axes).allMatch(axis -> isFilled(table.column(axis + ending)))) {
        return ending;
      }
    }
    return "c";
  }

  /** Text counts, so that it is refused and not passed over. */
  private static boolean isFilled(Column column) {
    return column != null
        && (column.holdsNonZero()
            || IntStream.range(0, column.size())
                .mapToObj(column::text)
                .anyMatch(text -> text != null && !CellParser.isMissing(text)));
  }
}
