package org.offgrid.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns of a run's table, in their order. */
public final class RunColumns {
  private static final int POSITION_DECIMALS = 4;
  private static final int FITTED_DIGITS = 6;
  private static final int QUALITY_DIGITS = 4;
  private static final int TIME_DIGITS = 10;

  /** All but the id, which comes first. */
  final List<Cell> cells = new ArrayList<>();

  public RunColumns(boolean hasDepth, boolean hasTracks, boolean hasTimes) {
    this(hasDepth, hasTracks, hasTimes, false);
  }

  public RunColumns(boolean hasDepth, boolean hasTracks, boolean hasTimes, boolean hasViews) {
    fixed(true, "frame", Localization::frame, 0);
    fixed(true, "x [nm]", Localization::x, POSITION_DECIMALS);
    fixed(true, "y [nm]", Localization::y, POSITION_DECIMALS);
    fixed(hasDepth, "z [nm]", Localization::z, POSITION_DECIMALS);
    rounded(true, "sigma [nm]", Localization::sigma, FITTED_DIGITS);
    rounded(true, "intensity [photon]", Localization::photons, FITTED_DIGITS);
    rounded(true, "offset [photon]", Localization::background, QUALITY_DIGITS);
    rounded(true, "uncertainty_xy [nm]", Localization::uncertaintyXy, QUALITY_DIGITS);
    rounded(hasDepth, "uncertainty_z [nm]", Localization::uncertaintyZ, QUALITY_DIGITS);
    rounded(true, "chi2", Localization::chiSquare, QUALITY_DIGITS);
    fixed(hasDepth, "z_on_bound", row -> row.isZOnBound() ? 1 : 0, 0);
    rounded(true, "sigma1 [nm]", Localization::sigmaX, FITTED_DIGITS);
    rounded(true, "sigma2 [nm]", Localization::sigmaY, FITTED_DIGITS);
    fixed(hasDepth, "unsteady", row -> row.isUnsteady() ? 1 : 0, 0);
    fixed(hasTracks, "track", Localization::track, 0);
    rounded(hasTimes, "time [s]", Localization::time, TIME_DIGITS);
    fixed(hasViews, "channel", Localization::channel, 0);
  }

  /** Those in which some rows have values. */
  public static RunColumns of(List<Localization> rows) {
    Localization row = rows.isEmpty() ? null : rows.get(0);
    return row == null
        ? new RunColumns(false, false, false)
        : new RunColumns(
            !Double.isNaN(row.z()), row.track() > 0, !Double.isNaN(row.time()), row.channel() > 0);
  }

  public List<String> headers() {
    return Stream.concat(Stream.of("id"), cells.stream().map(cell -> cell.header))
        .collect(Collectors.toList());
  }

  /** A table with these columns and no rows. */
  public Spots newTable() {
    Table table = new Table("The localizations");
    headers().forEach(header -> table.with(new Column(header)));
    return Spots.of(table);
  }

  /** Appends rows to such a table, and returns it. The earlier ones stay in place. */
  public Spots append(List<Localization> rows, Spots spots) {
    List<Column> columns = spots.table().columns();
    for (Localization row : rows) {
      columns.get(0).add(columns.get(0).size() + 1);
      for (int i = 0; i < cells.size(); i++) {
        columns.get(i + 1).add(cells.get(i).value.applyAsDouble(row));
      }
    }
    return spots;
  }

  private void fixed(
      boolean applies, String header, ToDoubleFunction<Localization> value, int decimals) {
    if (applies) {
      cells.add(new Cell(header, value, true, decimals));
    }
  }

  private void rounded(
      boolean applies, String header, ToDoubleFunction<Localization> value, int digits) {
    if (applies) {
      cells.add(new Cell(header, value, false, digits));
    }
  }

  /** One column, written with so many decimals if it is fixed, and else significant digits. */
  static final class Cell {
    final String header;
    final ToDoubleFunction<Localization> value;
    final boolean isFixed;
    final int digits;

    Cell(String header, ToDoubleFunction<Localization> value, boolean isFixed, int digits) {
      this.header = header;
      this.value = value;
      this.isFixed = isFixed;
      this.digits = digits;
    }
  }
}
