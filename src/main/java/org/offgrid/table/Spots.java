package org.offgrid.table;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.text.Names;

/**
 * A table read as localizations: every row has a position in nm and a whole frame number. It is a
 * view, which follows changes to the table's rows.
 */
public final class Spots {
  /** In nm: 100 m. Past it, a value is a placeholder or a wrong unit. */
  private static final double FARTHEST = 1e11;

  private static final int LAST_FRAME = 1_000_000_000;

  private final Table table;
  private final Column frame;
  private final Column[] axes;
  private final Column unsteady;
  private final Column onBound;

  private Spots(Table table, boolean hasDepth) {
    this.table = table;
    frame = table.find(Quantity.FRAME);
    Column x = require(Quantity.X);
    Column y = require(Quantity.Y);
    axes = hasDepth ? new Column[] {x, y, table.find(Quantity.Z)} : new Column[] {x, y};
    unsteady = table.find(Quantity.UNSTEADY);
    onBound = table.find(Quantity.Z_ON_BOUND);
  }

  /**
   * Brings another program's table to our conventions and lengths to nm. Rows without a position
   * are dropped, with a warning.
   */
  public static Spots of(Table table, Units units, Progress progress) {
    Conversion.apply(table, units, progress);
    Spots spots = new Spots(table, holdsDepths(table.find(Quantity.Z)));
    units.convert(table, progress);
    BitSet placed = new BitSet();
    for (int row = 0; row < table.size(); row++) {
      placed.set(row, spots.isPlaced(row));
    }
    int dropped = table.size() - placed.cardinality();
    if (dropped > 0) {
      progress.warn(
          table.name()
              + ": left out "
              + Names.count(dropped, "row")
              + " with no position or no frame.");
    }
    table.retain(placed);
    return spots;
  }

  /** With nm for lengths whose header names no unit. */
  public static Spots of(Table table) {
    return of(table, Units.DEFAULT, Progress.SILENT);
  }

  /** A run's rows. */
  public static Spots of(List<Localization> rows) {
    RunColumns columns = RunColumns.of(rows);
    return columns.append(rows, columns.newTable());
  }

  /** Copies of the given rows, in a table of their own. */
  public Spots select(int[] rows) {
    return new Spots(table.select(rows), hasDepth());
  }

  public Spots copy() {
    return select(IntStream.range(0, size()).toArray());
  }

  public Table table() {
    return table;
  }

  public int size() {
    return table.size();
  }

  public boolean hasFrames() {
    return frame != null;
  }

  /** False also for a z column that is empty or all 0, as 2D programs write it. */
  public boolean hasDepth() {
    return axes.length == 3;
  }

  public int dimensions() {
    return axes.length;
  }

  /** The column of x, y or z: axis 0, 1 or 2. */
  public Column axis(int axis) {
    return axes[axis];
  }

  /** 1 in a table without frames. */
  public int frame(int row) {
    return frame == null ? 1 : (int) frame.get(row);
  }

  public double x(int row) {
    return axes[0].get(row);
  }

  public double y(int row) {
    return axes[1].get(row);
  }

  /** 0 in a table without depth. */
  public double z(int row) {
    return hasDepth() ? axes[2].get(row) : 0;
  }

  /** Whether the emitter was not on for its whole sweep, so that its z says nothing. */
  public boolean isUnsteady(int row) {
    return unsteady != null && unsteady.get(row) > 0;
  }

  /** Whether z is a measurement: the table has depth, and the row is steady and off the bounds. */
  public boolean isDepthMeasured(int row) {
    return hasDepth() && !isUnsteady(row) && !(onBound != null && onBound.get(row) > 0);
  }

  /** The column of standard errors along an axis, or null. */
  public Column uncertainty(int axis) {
    return table.find(axis < 2 ? Quantity.UNCERTAINTY_XY : Quantity.UNCERTAINTY_Z);
  }

  private Column require(Quantity quantity) {
    Column column = table.find(quantity);
    if (column == null) {
      throw table.error(
          "there is no column \""
              + quantity
              + " [nm]\". The headers are "
              + Names.quote(String.join(", ", table.headers()))
              + ".");
    }
    return column;
  }

  private boolean isPlaced(int row) {
    for (Column axis : axes) {
      if (!Double.isFinite(axis.get(row))) {
        return false;
      }
      if (Math.abs(axis.get(row)) > FARTHEST) {
        throw badCell(axis, row, "is over the limit of 100 m");
      }
    }
    double number = frame == null ? 1 : frame.get(row);
    if (Double.isNaN(number)) {
      return false;
    }
    if (number != Math.rint(number) || Math.abs(number) > LAST_FRAME) {
      throw badCell(frame, row, "is not a whole number up to " + LAST_FRAME);
    }
    return true;
  }

  private RuntimeException badCell(Column column, int row, String fault) {
    return table.error(
        "in row "
            + (row + 1)
            + ", "
            + column.header()
            + " = "
            + column.get(row)
            + " "
            + fault
            + ".");
  }

  private static boolean holdsDepths(Column z) {
    return z != null && (z.size() == 0 || z.holdsNonZero());
  }
}
