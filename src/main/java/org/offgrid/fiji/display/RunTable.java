package org.offgrid.fiji.display;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.offgrid.table.Column;
import org.offgrid.table.Localization;
import org.offgrid.table.LocalizationWriter;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;

/** A run's rows in the columns of its CSV file. Adding rows leaves the earlier ones in place. */
public final class RunTable {
  private static final Map<String, ToDoubleFunction<Localization>> CELLS = new HashMap<>();

  static {
    CELLS.put("frame", Localization::frame);
    CELLS.put("x [nm]", Localization::x);
    CELLS.put("y [nm]", Localization::y);
    CELLS.put("z [nm]", Localization::z);
    CELLS.put("sigma [nm]", Localization::sigma);
    CELLS.put("intensity [photon]", Localization::photons);
    CELLS.put("offset [photon]", Localization::background);
    CELLS.put("uncertainty_xy [nm]", Localization::uncertaintyXy);
    CELLS.put("uncertainty_z [nm]", Localization::uncertaintyZ);
    CELLS.put("chi2", Localization::chiSquare);
    CELLS.put("z_on_bound", spot -> spot.isZOnBound() ? 1 : 0);
    CELLS.put("sigma1 [nm]", Localization::sigmaX);
    CELLS.put("sigma2 [nm]", Localization::sigmaY);
    CELLS.put("unsteady", spot -> spot.isUnsteady() ? 1 : 0);
  }

  private final Spots spots;

  public RunTable(boolean hasDepth) {
    Table table = new Table("The localizations");
    LocalizationWriter.columns(hasDepth).forEach(header -> table.with(new Column(header)));
    spots = Spots.of(table);
  }

  public RunTable add(List<Localization> rows) {
    for (Column column : spots.table().columns()) {
      ToDoubleFunction<Localization> cell =
          column.header().equals("id") ? spot -> column.size() + 1 : CELLS.get(column.header());
      rows.forEach(spot -> column.add(cell.applyAsDouble(spot)));
    }
    return this;
  }

  /** A view, which grows with this table. */
  public Spots spots() {
    return spots;
  }
}
