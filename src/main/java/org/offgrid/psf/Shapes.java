package org.offgrid.psf;

/** The range of a PSF's shape coordinate, in nm. */
public final class Shapes {
  public final double lowest;
  public final double highest;

  /** Whether the coordinate is the emitter's z. Else it only says how blurred a spot is. */
  final boolean areHeights;

  Shapes(double lowest, double highest, boolean areHeights) {
    this.lowest = lowest;
    this.highest = highest;
    this.areHeights = areHeights;
  }
}
