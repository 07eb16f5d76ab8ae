package org.offgrid.table;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells the rows of different colour channels apart, by every column that names a channel. */
public final class Channels {
  /** SMAP numbers the files that it has joined, and its layers. */
  private static final Pattern NAME =
      Pattern.compile(
          "(channel|chan|ch|colou?r|probe|fluorophore|dye)_?(name|index|idx|id|number|no|nr|#)?"
              + "|filenumber|layer");

  private final List<Column> columns;

  public Channels(Table table) {
    columns =
        table.columns().stream()
            .filter(column -> NAME.matcher(column.name()).matches())
            .filter(column -> !IntStream.range(1, column.size()).allMatch(i -> same(column, 0, i)))
            .collect(Collectors.toList());
  }

  /** The headers of the columns that tell rows apart. Empty for a table of one channel. */
  public List<String> headers() {
    return columns.stream().map(Column::header).collect(Collectors.toList());
  }

  public boolean areSame(int row, int other) {
    for (Column column : columns) {
      if (!same(column, row, other)) {
        return false;
      }
    }
    return true;
  }

  private static boolean same(Column column, int row, int other) {
    return column.get(row) == column.get(other)
        || Double.isNaN(column.get(row))
            && Double.isNaN(column.get(other))
            && Objects.equals(column.text(row), column.text(other));
  }
}
