package org.offgrid.table;

import java.util.Arrays;
import java.util.List;

/** The columns that mean something to OffGrid: our name first, then other programs'. */
public enum Quantity {
  FRAME(false, "frame", "frame_number", "frame_ix", "frame_index", "frameindex", "frames"),
  X(true, "x", "position_x", "x_position"),
  Y(true, "y", "position_y", "y_position"),
  Z(true, "z", "position_z", "z_position"),
  SIGMA(true, "sigma"),
  INTENSITY(false, "intensity", "photons", "phot"),
  OFFSET(false, "offset"),
  UNCERTAINTY_XY(true, "uncertainty_xy", "uncertainty", "locprec", "lpx"),
  UNCERTAINTY_Z(true, "uncertainty_z", "locprecz", "lpz"),
  Z_ON_BOUND(false, "z_on_bound"),
  DETECTIONS(false, "detections"),
  SIGMA1(true, "sigma1"),
  SIGMA2(true, "sigma2"),
  UNSTEADY(false, "unsteady");

  private final boolean isLength;
  private final List<String> names;

  Quantity(boolean isLength, String... names) {
    this.isLength = isLength;
    this.names = Arrays.asList(names);
  }

  boolean isLength() {
    return isLength;
  }

  /** As OffGrid writes it. */
  String header() {
    return this + (isLength ? " [nm]" : this == INTENSITY || this == OFFSET ? " [photon]" : "");
  }

  boolean isPosition() {
    return this == X || this == Y || this == Z;
  }

  List<String> names() {
    return names;
  }

  @Override
  public String toString() {
    return names.get(0);
  }
}
