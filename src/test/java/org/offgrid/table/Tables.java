package org.offgrid.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Makes small tables for tests. */
public final class Tables {
  private Tables() {}

  /** From headers between commas, and the values row by row. */
  public static Spots spots(String headers, double... values) {
    String[] names = headers.split(",");
    Table table = new Table("test");
    for (int i = 0; i < names.length; i++) {
      int column = i;
      table.with(
          names[i],
          IntStream.range(0, values.length / names.length)
              .mapToDouble(row -> values[row * names.length + column])
              .toArray());
    }
    return Spots.of(table);
  }

  /** From headers between commas, and rows. */
  public static Spots spots(String headers, List<double[]> rows) {
    return spots(headers, rows.stream().flatMapToDouble(Arrays::stream).toArray());
  }
}
