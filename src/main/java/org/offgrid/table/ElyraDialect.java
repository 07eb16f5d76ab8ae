package org.offgrid.table;

import java.util.Locale;

/** Zeiss's Elyra: nm, frames from 1, and a footer that starts with a NUL. */
final class ElyraDialect implements Dialect {
  @Override
  public String name() {
    return "Elyra";
  }

  @Override
  public boolean recognizes(Conversion table) {
    return table.has("first_frame", "position_x", "position_y");
  }

  @Override
  public void convert(Conversion table) {
    table.take(Quantity.FRAME, "first_frame");
    table.take(Quantity.X, "position_x");
    table.take(Quantity.Y, "position_y");
    table.take(Quantity.Z, "position_z");
    table.take(Quantity.INTENSITY, "number_photons");
    table.take(Quantity.UNCERTAINTY_XY, "precision");
    table.take(Quantity.DETECTIONS, "detections", "number_frames");
  }

  /** An editor may have dropped the NUL. */
  @Override
  public String footerAfter(String line) {
    return line.toLowerCase(Locale.ROOT).contains("first frame") ? "\"?(\0|VoxelSizeX)" : null;
  }
}
