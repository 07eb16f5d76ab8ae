package org.offgrid.table;

/** SMAP: nm, with the centre of the camera's first pixel at 1 pixel, and frames from 1. */
final class SmapDialect implements Dialect {
  @Override
  public String name() {
    return "SMAP";
  }

  @Override
  public boolean recognizes(Conversion table) {
    return table.has("x", "y")
        && table.column("x").header().equalsIgnoreCase("xnm")
        && (table.has("locprec") || table.has("phot"));
  }

  @Override
  public void convert(Conversion table) {
    table.take(Quantity.X, "x");
    table.take(Quantity.Y, "y");
    table.take(Quantity.Z, "z");
    table.take(Quantity.INTENSITY, "phot");
    table.take(Quantity.UNCERTAINTY_XY, "locprec");
    table.take(Quantity.UNCERTAINTY_Z, "locprecz");
    table.moveOrigin(1, table.pixel(Double.NaN));
  }
}
