package org.offgrid.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.offgrid.InputException;

/** Named columns of equal length, changed in place. {@link Spots} reads them as localizations. */
public final class Table {
  private final String name;
  private final List<Column> columns = new ArrayList<>();

  /** The name, such as a file's, is for messages. */
  public Table(String name) {
    this.name = name;
  }

  public String name() {
    return name;
  }

  public int size() {
    return columns.isEmpty() ? 0 : columns.get(0).size();
  }

  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  public List<String> headers() {
    return columns.stream().map(Column::header).collect(Collectors.toList());
  }

  /** Appends a column, which must be as long as the others. */
  public Table with(Column column) {
    if (!columns.isEmpty() && column.size() != size()) {
      throw new IllegalArgumentException(column.header() + " has another number of rows");
    }
    columns.add(column);
    return this;
  }

  public Table with(String header, double... values) {
    Column column = new Column(header);
    for (double value : values) {
      column.add(value);
    }
    return with(column);
  }

  public Table withText(String header, String... texts) {
    Column column = new Column(header);
    for (String text : texts) {
      column.add(Double.NaN, text);
    }
    return with(column);
  }

  /** The column that holds a quantity under any of its names, in the header's unit, or null. */
  public Column find(Quantity quantity) {
    for (String spelling : quantity.names()) {
      Column found = null;
      for (Column column : columns) {
        if (new Header(column.header()).name.equals(spelling)) {
          if (found != null) {
            throw error(
                "both "
                    + Names.quote(found.header())
                    + " and "
                    + Names.quote(column.header())
                    + " hold "
                    + quantity
                    + ". Rename one.");
          }
          found = column;
        }
      }
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** The column with this header, in any letter case and with or without its unit. */
  public Column column(String typed) {
    Column column = lookUp(typed);
    if (column != null) {
      return column;
    }
    List<String> headers = headers();
    List<String> names =
        headers.stream().map(header -> new Header(header).name).collect(Collectors.toList());
    String nearest = headers.get(names.indexOf(Names.nearest(new Header(typed).name, names)));
    throw new InputException(
        "Unknown column " + Names.quote(typed) + ". Did you mean " + nearest + "?");
  }

  /** Like {@link #column}, but null if there is none. */
  public Column lookUp(String typed) {
    List<String> headers = headers();
    String exact = headers.contains(typed) ? typed : Names.find(typed, headers);
    if (exact != null) {
      return columns.get(headers.indexOf(exact));
    }
    Header wanted = new Header(typed);
    List<Column> candidates = new ArrayList<>(columns);
    candidates.removeIf(column -> !new Header(column.header()).name.equals(wanted.name));
    if (candidates.isEmpty() && wanted.quantity() != null) {
      candidates.add(find(wanted.quantity()));
    }
    for (Column column : candidates) {
      if (column != null
          && (wanted.unit.isEmpty() || wanted.unit.equals(new Header(column.header()).unit))) {
        return column;
      }
    }
    return null;
  }

  /** A new table with copies of the given rows. */
  public Table select(int[] rows) {
    Table selection = new Table(name);
    for (Column column : columns) {
      Column copy = new Column(column.header());
      for (int row : rows) {
        copy.add(column.get(row), column.text(row));
      }
      selection.with(copy);
    }
    return selection;
  }

  /** Keeps the given rows, in their order. */
  public void retain(BitSet rows) {
    if (rows.cardinality() < size()) {
      columns.forEach(column -> column.retain(rows));
    }
  }

  /** An error that names this table. */
  public InputException error(String cause) {
    return new InputException(name + ": " + cause);
  }
}
