package org.offgrid.table;

/** PYME: nm, the first pixel's centre at 0, and frames from 0. x is the corrected fitResults_x0. */
final class PymeDialect implements Dialect {
  private static final double NM_PER_MICRON = 1000;

  @Override
  public String name() {
    return "PYME";
  }

  @Override
  public boolean recognizes(Conversion table) {
    boolean hasFit = table.has("fitresults_x0", "fitresults_y0") && !table.has("x");
    boolean hasTime = table.has("tindex") || table.has("t", "error_x") || table.has("t", "sig");
    return hasTime && !table.has("frame") && (hasFit || table.hasBare("x") && table.has("y"));
  }

  @Override
  public void convert(Conversion table) {
    table.take(Quantity.X, "x", "fitresults_x0");
    table.take(Quantity.Y, "y", "fitresults_y0");
    table.take(Quantity.Z, "z", "fitresults_z0");
    table.take(Quantity.SIGMA, "sig", "fitresults_sigma");
    table.take(Quantity.INTENSITY, "nphotons", "fitresults_photons");
    table.take(Quantity.UNCERTAINTY_Z, "error_z", "fiterror_z0");
    table.addUncertainty("error_x", "error_y");
    table.addUncertainty("fiterror_x0", "fiterror_y0");
    table.takeFramesFromZero("t", "tindex");
    double stored = Hdf5Reader.attribute(table.table.file(), "MetaData/voxelsize", "x");
    table.moveOrigin(0, table.pixel(stored > 0 ? stored * NM_PER_MICRON : Double.NaN));
  }
}
