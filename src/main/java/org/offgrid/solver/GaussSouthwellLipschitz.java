package org.offgrid.solver;

/** Gauss-Southwell with each gradient divided by the root of its curvature, so free of units. */
final class GaussSouthwellLipschitz extends GaussSouthwell {
  GaussSouthwellLipschitz(Estimate estimate, double threshold, boolean takesSleepers) {
    super(estimate, threshold, takesSleepers);
  }

  @Override
  double squaredGradient(Spike spike) {
    return estimate.promisedDecrease(spike);
  }
}
