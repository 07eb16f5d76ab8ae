package org.offgrid.table;

import org.offgrid.Progress;
import org.offgrid.text.Names;

/** Turns a table's lengths into nm, by the unit in each header. */
public final class Units {
  /** For tables that name no unit but nm, um and the like, or none at all. */
  public static final Units DEFAULT = new Units(null, null);

  private final String unnamed;
  private final Double cameraPixel;

  /**
   * Either may be null.
   *
   * @param unnamed the unit of lengths whose header names none
   * @param cameraPixel the size in nm of the unit px
   */
  public Units(String unnamed, Double cameraPixel) {
    this.unnamed = unnamed == null ? "" : unnamed;
    this.cameraPixel = cameraPixel;
  }

  /** Converts the known lengths, and renames the columns that change. */
  public void convert(Table table, Progress progress) {
    String lateral = "";
    for (Quantity quantity : Quantity.values()) {
      Column column = quantity.isLength() ? table.find(quantity) : null;
      if (column == null) {
        continue;
      }
      String unit = column.unit().isEmpty() ? assumed(quantity, lateral) : column.unit();
      if (quantity == Quantity.X) {
        lateral = unit;
        if (unit.isEmpty() && table.size() > 0) {
          progress.warn(
              table.name()
                  + ": x has no unit in its header and is read as nm. If that is wrong, give"
                  + " unit=um, or unit=px with cameraPixel.");
        }
      }
      double factor = nanometres(unit, table, column);
      if (factor != 1) {
        column.toNanometres(factor, 0);
      }
    }
  }

  /** Programs that count x and y in camera pixels give depths in nm. */
  private String assumed(Quantity quantity, String lateral) {
    String unit = lateral.isEmpty() ? unnamed : lateral;
    boolean isAxial = quantity == Quantity.Z || quantity == Quantity.UNCERTAINTY_Z;
    return isAxial && isPixels(unit) ? "nm" : unit;
  }

  /** In nm, or NaN. */
  double cameraPixel() {
    return cameraPixel == null ? Double.NaN : cameraPixel;
  }

  /** False if the user says that lengths with no unit are in another. */
  boolean mayBePixels() {
    return unnamed.isEmpty() || isPixels(unnamed);
  }

  static boolean isPixels(String unit) {
    return unit.matches("px|pix|pixels?");
  }

  double nanometres(String unit, Table table, Column column) {
    if (isPixels(unit)) {
      if (cameraPixel == null) {
        throw table.error(
            Names.quote(column.header()) + " is in pixels. Give their size in nm as cameraPixel.");
      }
      return cameraPixel;
    }
    String[] spellings = {
      "|nm|nano(met(er|re)s?)?", "um|microns?|micromet(er|re)s?", "mm", "m|met(er|re)s?",
    };
    for (int i = 0; i < spellings.length; i++) {
      if (unit.matches(spellings[i])) {
        return Math.pow(1000, i);
      }
    }
    throw table.error(
        "the unit of " + Names.quote(column.header()) + " is none of nm, um, mm, m and px.");
  }
}
