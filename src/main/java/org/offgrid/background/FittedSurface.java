package org.offgrid.background;

/**
 * A fitted background in brief, from which that of another frame of the scene can start. Immutable.
 */
public final class FittedSurface {
  /** By plane: that of the structure. */
  final double[] levels;

  /** By plane and knot. */
  final double[][] knots;

  FittedSurface(double[] levels, double[][] knots) {
    this.levels = levels;
    this.knots = knots;
  }
}
