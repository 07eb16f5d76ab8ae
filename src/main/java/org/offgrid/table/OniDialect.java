package org.offgrid.table;

/** ONI's Nanoimager: nm, often beside the same in pixels, and frames from 0. */
final class OniDialect implements Dialect {
  @Override
  public String name() {
    return "ONI";
  }

  @Override
  public boolean recognizes(Conversion table) {
    return table.has("x", "y", "frameindex", "localization_precision")
        || table.has("channel", "frame", "x", "y", "photons")
            && table.column("x").header().matches("(?i)x[\\h_]*[(\uff08]nm.")
            && (table.has("background") || table.has("x_precision"));
  }

  @Override
  public void convert(Conversion table) {
    table.take(Quantity.X, "x");
    table.take(Quantity.Y, "y");
    table.take(Quantity.Z, "z");
    table.take(Quantity.INTENSITY, "photons", "intensity");
    table.takeFramesFromZero("frame", "frameindex");
    table.take(Quantity.UNCERTAINTY_XY, "localization_precision");
    table.addUncertainty("x_precision", "y_precision");
  }
}
