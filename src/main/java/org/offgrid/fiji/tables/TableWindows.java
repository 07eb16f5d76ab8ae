package org.offgrid.fiji.tables;

import ij.measure.ResultsTable;
import java.io.File;
import org.offgrid.InputException;
import org.offgrid.table.Column;
import org.offgrid.table.Quantity;
import org.offgrid.table.Table;
import org.offgrid.text.Names;

/** Copies tables from ImageJ's own. */
final class TableWindows {
  private TableWindows() {}

  /** Null if there is none. Without a display the Results table has no window to be found by. */
  static ResultsTable find(String title) {
    return title.equals("Results")
        ? ResultsTable.getResultsTable()
        : ResultsTable.getResultsTable(title);
  }

  /** A copy of the table with a title, or for null of the Results table. */
  static Table read(File title) {
    String name = title == null ? "Results" : title.getPath();
    ResultsTable source = find(name);
    if (source == null || source.getLastColumn() < 0) {
      throw new InputException(
          "The " + name + " table is empty. Open a table, or give a CSV file.");
    }
    Table table = new Table("The " + name + " table");
    for (String heading : source.getHeadings()) {
      int index = source.getColumnIndex(heading);
      Column column = new Column(heading);
      for (int row = 0; row < source.size(); row++) {
        if (index == ResultsTable.COLUMN_NOT_FOUND) {
          column.add(Double.NaN, source.getLabel(row) == null ? "" : source.getLabel(row));
        } else {
          double value = source.getValueAsDouble(index, row);
          column.add(value, Double.isNaN(value) ? source.getStringValue(index, row) : null);
        }
      }
      table.with(column);
    }
    requireNumbers(table);
    return table;
  }

  private static void requireNumbers(Table table) {
    for (Quantity quantity : Quantity.values()) {
      Column column = table.find(quantity);
      for (int row = 0; column != null && row < column.size(); row++) {
        String text = column.text(row);
        if (text != null && !text.isEmpty() && !text.equals("NaN")) {
          throw table.error(
              String.format(
                  "in row %s, %s must be a number, not %s.",
                  row + 1, column.header(), Names.quote(text)));
        }
      }
    }
  }
}
