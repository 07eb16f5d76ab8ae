package org.offgrid.psf.beads;

import org.offgrid.math.Matrices;

/** A bead's image at any offset and slice: waves across, splines along the stack. Immutable. */
final class BeadModel {
  final Waves waves;
  final Knots knots;

  /** For each spline, the weight of each pair of waves. */
  final double[][] weights;

  BeadModel(Waves waves, Knots knots, double[][] weights) {
    this.waves = waves;
    this.knots = knots;
    this.weights = weights;
  }

  static BeadModel dark(Waves waves, Knots knots) {
    return new BeadModel(waves, knots, new double[knots.count][waves.count * waves.count]);
  }

  BeadModel with(double[][] otherWeights) {
    return new BeadModel(waves, knots, otherWeights);
  }

  /** For each spline, the window of a bead at these offsets from its middle pixel. */
  double[][] images(double x, double y) {
    return Matrices.filtered(weights, waves.atPixels(y), waves.atPixels(x));
  }

  double[][] slopesInX(double x, double y) {
    return Matrices.filtered(weights, waves.atPixels(y), waves.slopes(x));
  }

  double[][] slopesInY(double x, double y) {
    return Matrices.filtered(weights, waves.slopes(y), waves.atPixels(x));
  }
}
