package org.offgrid.fiji.display;

import ij.IJ;
import ij.WindowManager;
import ij.measure.ResultsTable;
import ij.plugin.filter.Analyzer;
import java.awt.GraphicsEnvironment;
import java.awt.Window;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.offgrid.table.Localization;
import org.offgrid.table.RunColumns;
import org.offgrid.table.Table;

/** Fills ImageJ's Results table so that macros can read it, with a display or without. */
public final class ResultsWindow {
  static final String RESULTS = "Results";
  private static final String KEPT_RESULTS = "Earlier results";
  private static final String KEPT_SPOTS = "Earlier localizations";

  private ResultsWindow() {}

  /** Shows the columns of the CSV file, and one more if the run was stopped early. */
  public static void show(List<Localization> spots, RunColumns columns, boolean isPartial) {
    Table table = columns.append(spots, columns.newTable()).table();
    if (isPartial) {
      double[] ones = new double[spots.size()];
      Arrays.fill(ones, 1);
      table.with("partial", ones);
    }
    show(table);
  }

  /**
   * Makes a table the Results table. Unless a macro does it, what was there and is kept nowhere
   * else moves to a window of its own, behind the others.
   */
  public static void show(Table table) {
    ResultsTable before = Analyzer.getResultsTable();
    boolean isKept =
        before instanceof QuickResults && ((QuickResults) before).keptSize == before.size();
    if (before.size() == 0 || isKept || IJ.isMacro() || GraphicsEnvironment.isHeadless()) {
      replace(table, null);
      return;
    }
    String stem = holdsSpots(before) ? KEPT_SPOTS : KEPT_RESULTS;
    String title = stem;
    for (int number = 2; WindowManager.getWindow(title) != null; number++) {
      title = stem + " " + number;
    }
    replace(table, title);
  }

  /** The same, but a macro, whose loop would open windows without end, keeps the last spots. */
  public static void showKeepingLast(Table table) {
    if (IJ.isMacro() && !GraphicsEnvironment.isHeadless()) {
      replace(table, holdsSpots(Analyzer.getResultsTable()) ? KEPT_SPOTS : null);
    } else {
      show(table);
    }
  }

  /**
   * Notes that the Results table was saved or can be made again, so the next one may replace it.
   */
  public static void markKeptElsewhere() {
    if (Analyzer.getResultsTable() instanceof QuickResults) {
      ((QuickResults) Analyzer.getResultsTable()).keptSize = Analyzer.getResultsTable().size();
    }
  }

  /** Shows a table in a window of that title. Needs a display. */
  public static void showTitled(Table table, String title) {
    QuickResults.of(table).show(title);
  }

  private static boolean holdsSpots(ResultsTable table) {
    return table.size() > 0 && table.columnExists("x [nm]");
  }

  /** The title is that of the window for the table before, or null. */
  private static void replace(Table table, String keptTitle) {
    ResultsTable before = Analyzer.getResultsTable();
    QuickResults results = QuickResults.of(table);
    // ImageJ refuses this once the table is the Results table, and resets the precision then.
    results.showRowNumbers(false);
    boolean isMoved =
        keptTitle != null
            && before instanceof QuickResults
            && ((QuickResults) before).moveAside(keptTitle);
    Analyzer.setResultsTable(results);
    if (keptTitle != null) {
      if (!isMoved) {
        before.show(keptTitle);
      }
      Optional.ofNullable(WindowManager.getWindow(keptTitle)).ifPresent(Window::toBack);
    }
    results.setPrecision(QuickResults.DECIMALS);
    results.showAsResults();
  }
}
