package org.offgrid.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;

/**
 * A table on its way from a {@link Dialect} to our conventions: nm from the first pixel's corner,
 * and frames from 1. Columns are named as {@link Header#name} spells them.
 */
final class Conversion {
  final Table table;
  final Units units;

  private final Progress progress;
  private final List<String> changes = new ArrayList<>();
  private Dialect dialect;

  private Conversion(Table table, Units units, Progress progress) {
    this.table = table;
    this.units = units;
    this.progress = progress;
  }

  /** Converts a table of a known dialect, and says so. Any other is left as it is. */
  static void apply(Table table, Units units, Progress progress) {
    Conversion conversion = new Conversion(table, units, progress);
    for (Dialect dialect : Dialect.ALL) {
      if (dialect.recognizes(conversion)) {
        conversion.dialect = dialect;
        dialect.convert(conversion);
        String changes = String.join("; ", conversion.changes);
        progress.inform(
            table.name()
                + " is a table of "
                + dialect.name()
                + (changes.isEmpty() ? "." : ": " + changes + "."));
        return;
      }
    }
  }

  /** The first of these columns that the table has, or null. One in pixels comes last. */
  Column column(String... names) {
    for (String name : names) {
      List<Column> columns = table.named(name);
      if (!columns.isEmpty()) {
        return columns.get(0);
      }
    }
    return null;
  }

  boolean has(String... names) {
    return Arrays.stream(names).allMatch(name -> column(name) != null);
  }

  /** Whether the column is there, with no unit in its header. */
  boolean hasBare(String name) {
    return has(name) && column(name).unit().isEmpty();
  }

  /** Makes the first of these columns that is there hold a quantity, under our header. */
  void take(Quantity quantity, String... names) {
    take(quantity, column(names));
  }

  /** A length with no unit is in nm. Null does nothing. */
  void take(Quantity quantity, Column column) {
    if (column == null) {
      return;
    }
    if (quantity.isLength()) {
      toNanometres(column);
    }
    for (Column rival : table.named(quantity.toString())) {
      if (rival != column && !rival.isInPixels()) {
        rival.rename(quantity + "_raw" + (quantity.isLength() ? " [nm]" : ""));
      }
    }
    requireNumbers(column);
    column.rename(quantity.header());
  }

  /** Converts a length, whose header then ends in [nm]. */
  private void toNanometres(Column column) {
    double factor = units.nanometres(column.unit().isEmpty() ? "nm" : column.unit(), table, column);
    if (factor != 1) {
      scale(column, factor, 0);
    }
  }

  /** Multiplies a length and adds an offset, to make it nm. */
  void scale(Column column, double factor, double offset) {
    requireNumbers(column);
    column.toNanometres(factor, offset);
  }

  /** Adds the lateral uncertainty, as the RMS of the standard errors in x and y. */
  void addUncertainty(String nameX, String nameY) {
    if (!has(nameX) || has(Quantity.UNCERTAINTY_XY.toString())) {
      return;
    }
    Column x = column(nameX);
    Column y = column(nameY, nameX);
    toNanometres(x);
    toNanometres(y);
    Column both = new Column(Quantity.UNCERTAINTY_XY.header());
    for (int row = 0; row < table.size(); row++) {
      double errorX = x.get(row);
      double errorY = Double.isNaN(y.get(row)) ? errorX : y.get(row);
      both.add(0);
      both.setRounded(row, Math.sqrt((errorX * errorX + errorY * errorY) / 2));
    }
    table.with(both);
  }

  /** Takes a frame column that counts from 0. */
  void takeFramesFromZero(String... names) {
    Column frames = column(names);
    if (frames != null) {
      take(Quantity.FRAME, frames);
      for (int row = 0; row < frames.size(); row++) {
        frames.setRounded(row, frames.get(row) + 1);
      }
      note("frames now count from 1, not 0");
    }
  }

  /**
   * The pixel size in nm that the user gave, or else the stored one.
   *
   * @param stored NaN if the file gives none
   */
  double pixel(double stored) {
    double given = units.cameraPixel();
    if (Math.abs(given / stored - 1) > 1e-4) {
      warn(
          String.format(
              "cameraPixel=%s is used, but the table's own pixel is %s nm. Leave cameraPixel out to"
                  + " use that.",
              Numbers.brief(given), Numbers.brief(stored)));
    }
    return Double.isNaN(given) ? stored : given;
  }

  /**
   * Moves x and y, which are in nm by now, so that they count from the first pixel's corner.
   *
   * @param centre where the program puts the first pixel's centre, in pixels
   * @param pixel in nm, or NaN
   */
  void moveOrigin(double centre, double pixel) {
    if (Double.isNaN(pixel)) {
      warn(
          dialect.name()
              + "'s x and y are half a pixel "
              + (centre < 0.5 ? "less" : "more")
              + " than OffGrid's. To correct that, give the pixel's size in nm as cameraPixel.");
      return;
    }
    double shift = (0.5 - centre) * pixel;
    scale(column("x"), 1, shift);
    scale(column("y"), 1, shift);
    note("x and y moved by half a pixel, " + Numbers.brief(shift) + " nm, to OffGrid's origin");
  }

  /** Adds a clause to the message that names the dialect. */
  void note(String change) {
    changes.add(change);
  }

  void warn(String sentence) {
    progress.warn(table.name() + ": " + sentence);
  }

  /** The reader could not know that these cells had to be numbers. */
  private void requireNumbers(Column column) {
    for (int row = 0; row < column.size(); row++) {
      String text = column.text(row);
      if (text != null && Double.isNaN(column.get(row)) && !CellParser.isMissing(text)) {
        throw table.error(
            String.format(
                "in row %s, %s must be a number, not %s.",
                row + 1, Names.quote(column.header()), Names.quote(text)));
      }
    }
    column.keepTexts(row -> false);
  }
}
