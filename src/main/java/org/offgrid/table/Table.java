package org.offgrid.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.offgrid.InputException;
import org.offgrid.text.Names;

/** Named columns of equal length, changed in place. {@link Spots} reads them as localizations. */
public final class Table {
  private final String name;
  private final Path file;
  private final List<Column> columns = new ArrayList<>();

  /** The name, such as a file's, is for messages. */
  public Table(String name) {
    this.name = name;
    file = null;
  }

  Table(Path file) {
    name = file.toString();
    this.file = file;
  }

  /** The file that it was read from, or null. */
  Path file() {
    return file;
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

  /**
   * The column that holds a quantity under any of its names, in the header's unit, or null. One in
   * pixels gives way to one in another unit.
   */
  public Column find(Quantity quantity) {
    for (String spelling : quantity.names()) {
      List<Column> found = named(spelling);
      if (found.size() > 1 && found.get(0).isInPixels() == found.get(1).isInPixels()) {
        throw error(
            "both "
                + Names.quote(found.get(0).header())
                + " and "
                + Names.quote(found.get(1).header())
                + " hold "
                + quantity
                + ". Rename one.");
      }
      if (!found.isEmpty()) {
        return found.get(0);
      }
    }
    return null;
  }

  /** The columns with a {@link Header#name}, those in pixels last. */
  List<Column> named(String spelling) {
    return columns.stream()
        .filter(column -> column.name().equals(spelling))
        .sorted(Comparator.comparing(Column::isInPixels))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** The column with this header, in any letter case and with or without its unit. */
  public Column column(String typed) {
    Column column = lookUp(typed);
    if (column != null) {
      return column;
    }
    List<String> names = columns.stream().map(Column::name).collect(Collectors.toList());
    String nearest = headers().get(names.indexOf(Names.nearest(new Header(typed).name, names)));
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
    List<Column> candidates = named(wanted.name);
    if (candidates.isEmpty()) {
      columns.stream()
          .filter(column -> new Header(column.firstHeader()).name.equals(wanted.name))
          .forEach(candidates::add);
    }
    if (candidates.isEmpty() && wanted.quantity() != null) {
      candidates.add(find(wanted.quantity()));
    }
    for (Column column : candidates) {
      if (column != null && (wanted.unit.isEmpty() || wanted.unit.equals(column.unit()))) {
        return column;
      }
    }
    return null;
  }

  /** A new table with copies of the given rows. */
  public Table select(int[] rows) {
    Table selection = new Table(name);
    columns.forEach(column -> selection.with(column.select(rows)));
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

  /**
   * The column with this header, which is appended if there is none. All its cells are then empty.
   */
  public Column emptied(String header) {
    Column column = lookUp(header);
    if (column == null) {
      with(header, new double[size()]);
      column = columns().get(columns().size() - 1);
    }
    for (int row = 0; row < size(); row++) {
      column.setRounded(row, Double.NaN);
    }
    return column;
  }
}
