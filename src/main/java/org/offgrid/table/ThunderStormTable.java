package org.offgrid.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.offgrid.Progress;

/** A table that ThunderSTORM imports whole. It skips each row with a cell that is no number. */
public final class ThunderStormTable {
  private ThunderStormTable() {}

  /** Shares the columns that it keeps. */
  public static Table of(Spots spots, Progress progress) {
    Table plain = new Table(spots.table().name());
    List<String> dropped = new ArrayList<>();
    for (Column column : spots.table().columns()) {
      if (IntStream.range(0, column.size())
          .allMatch(row -> Double.isFinite(column.get(row)) && column.text(row) == null)) {
        plain.with(column);
      } else {
        dropped.add(column.header());
      }
    }
    if (!dropped.isEmpty()) {
      progress.warn(
          "Columns with text or empty cells are left out for ThunderSTORM: "
              + String.join(", ", dropped)
              + ".");
    }
    // Version 1.3 knows only this name, and later ones only ours.
    Column uncertainty = plain.find(Quantity.UNCERTAINTY_XY);
    return uncertainty == null || plain.headers().contains("uncertainty [nm]")
        ? plain
        : plain.with("uncertainty [nm]", uncertainty.toArray());
  }
}
