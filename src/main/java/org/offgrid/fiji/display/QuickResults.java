package org.offgrid.fiji.display;

import ij.IJ;
import ij.Menus;
import ij.WindowManager;
import ij.measure.ResultsTable;
import ij.text.TextPanel;
import ij.text.TextWindow;
import java.awt.GraphicsEnvironment;
import java.awt.Window;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import org.offgrid.table.Column;
import org.offgrid.table.Table;
import org.offgrid.text.Numbers;

/**
 * ImageJ's table with a quick way into its window. ImageJ spells out every row before it shows one,
 * and takes a microsecond for each cell.
 */
final class QuickResults extends ResultsTable {
  static final int DECIMALS = 4;

  // ImageJ writes numbers beyond these with an exponent.
  private static final double LEAST_PLAIN = 1e-4;
  private static final double MOST_PLAIN = 1e10;

  /** The size at which the rows could be had again, from a file or another window, or -1. */
  volatile int keptSize = -1;

  /** Null unless the window was moved aside. */
  private String titleAside;

  // Both are null except while a window is filled.
  private int[] decimals;
  private byte[] line;

  private QuickResults(int rows) {
    super(rows);
  }

  static QuickResults of(Table table) {
    QuickResults result = new QuickResults(table.size());
    for (Column column : table.columns()) {
      String heading = column.header().isEmpty() ? "unnamed" : column.header();
      while (result.getColumnIndex(heading) != COLUMN_NOT_FOUND) {
        heading += "_";
      }
      int index = result.getFreeColumn(heading);
      for (int row = 0; row < table.size(); row++) {
        if (column.text(row) == null) {
          result.setValue(index, row, column.get(row));
        } else {
          result.setValue(index, row, column.text(row));
        }
      }
    }
    return result;
  }

  void showAsResults() {
    if (isPlain() && !GraphicsEnvironment.isHeadless()) {
      showQuickly();
    } else {
      show(ResultsWindow.RESULTS);
    }
  }

  /**
   * Gives the Results window another title if it shows this table, and says whether it did.
   * ImageJ's own renaming spells out every row again.
   */
  boolean moveAside(String title) {
    Window window = WindowManager.getWindow(ResultsWindow.RESULTS);
    TextPanel text = window instanceof TextWindow ? ((TextWindow) window).getTextPanel() : null;
    if (text == null || text.getResultsTable() != this || text.getLineCount() != size()) {
      return false;
    }
    Window older = WindowManager.getWindow(title);
    if (older instanceof TextWindow) {
      ((TextWindow) older).close(false);
    }
    IJ.setTextPanel(null);
    text.setTitle(title);
    ((TextWindow) window).setTitle(title);
    Menus.updateWindowMenuItem(ResultsWindow.RESULTS, title);
    titleAside = title;
    return true;
  }

  @Override
  public String getTitle() {
    return titleAside == null ? super.getTitle() : titleAside;
  }

  @Override
  public void show(String title) {
    titleAside = null;
    super.show(title);
  }

  @Override
  public String getRowAsString(int row) {
    if (decimals == null) {
      return super.getRowAsString(row);
    }
    int length = 0;
    for (int column = 0; column < decimals.length; column++) {
      double value = getValueAsDouble(column, row);
      if (value != 0 && !(Math.abs(value) >= LEAST_PLAIN && Math.abs(value) < MOST_PLAIN)) {
        return super.getRowAsString(row);
      }
      length = Numbers.putFixed(line, length, value, decimals[column]);
      line[length++] = '\t';
    }
    return new String(line, 0, length - 1, StandardCharsets.ISO_8859_1);
  }

  private boolean isPlain() {
    return size() > 0
        && !showRowNumbers()
        && getHeadings().length == getLastColumn() + 1
        && IntStream.rangeClosed(0, getLastColumn()).allMatch(this::columnExists);
  }

  private void showQuickly() {
    line = new byte[(getLastColumn() + 1) * (Numbers.MAX_LENGTH + 1)];
    decimals = IntStream.rangeClosed(0, getLastColumn()).map(this::decimalsOf).toArray();
    try {
      show(ResultsWindow.RESULTS);
    } finally {
      decimals = null;
      line = null;
    }
  }

  private int decimalsOf(int column) {
    for (int row = 0; row < size(); row++) {
      double value = getValueAsDouble(column, row);
      if ((int) value != value && !Double.isNaN(value)) {
        return DECIMALS;
      }
    }
    return 0;
  }
}
