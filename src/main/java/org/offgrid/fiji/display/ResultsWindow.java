package org.offgrid.fiji.display;

import ij.IJ;
import ij.WindowManager;
import ij.measure.ResultsTable;
import ij.plugin.filter.Analyzer;
import java.util.List;
import org.offgrid.table.Localization;
import org.offgrid.table.LocalizationWriter;

/** Fills ImageJ's Results table so that macros can read it, with a display or without. */
public final class ResultsWindow {
  private static final int DECIMALS = 4;
  private static final String KEPT = "Earlier results ";

  private ResultsWindow() {}

  /** Shows the columns of the CSV file, and one more if the run was stopped early. */
  public static void show(List<Localization> spots, boolean hasDepth, boolean isPartial) {
    ResultsTable table = new ResultsTable(spots.size());
    for (String column : LocalizationWriter.columns(hasDepth)) {
      int index = table.getFreeColumn(column);
      for (int row = 0; row < spots.size(); row++) {
        table.setValue(index, row, column.equals("id") ? row + 1 : value(spots.get(row), column));
      }
    }
    for (int row = 0; isPartial && row < spots.size(); row++) {
      table.setValue("partial", row, 1);
    }
    show(table);
  }

  /** Makes a table the Results table. Measurements of the user's move to a window of their own. */
  public static void show(ResultsTable table) {
    ResultsTable before = Analyzer.getResultsTable();
    boolean holdsOtherWork = before.size() > 0 && !before.columnExists("x [nm]");
    // ImageJ refuses this once the table is the Results table, and resets the precision then.
    table.showRowNumbers(false);
    Analyzer.setResultsTable(table);
    if (holdsOtherWork && !IJ.isMacro() && IJ.isResultsWindow()) {
      int number = 1;
      while (WindowManager.getWindow(KEPT + number) != null) {
        number++;
      }
      before.show(KEPT + number);
    }
    table.setPrecision(DECIMALS);
    table.show("Results");
  }

  private static double value(Localization spot, String column) {
    switch (column) {
      case "frame":
        return spot.frame();
      case "x [nm]":
        return spot.x();
      case "y [nm]":
        return spot.y();
      case "z [nm]":
        return spot.z();
      case "sigma [nm]":
        return spot.sigma();
      case "intensity [photon]":
        return spot.photons();
      case "offset [photon]":
        return spot.background();
      case "uncertainty_xy [nm]":
        return spot.uncertaintyXy();
      case "uncertainty_z [nm]":
        return spot.uncertaintyZ();
      case "chi2":
        return spot.chiSquare();
      case "z_on_bound":
        return spot.isZOnBound() ? 1 : 0;
      case "sigma1 [nm]":
        return spot.sigmaX();
      case "sigma2 [nm]":
        return spot.sigmaY();
      case "unsteady":
        return spot.isUnsteady() ? 1 : 0;
      default:
        throw new IllegalArgumentException("No such column: " + column);
    }
  }
}
