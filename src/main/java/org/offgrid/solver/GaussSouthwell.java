package org.offgrid.solver;

import java.util.List;

/** The paper's rule: every spike whose gradient is at least a share of the largest one. */
class GaussSouthwell implements SelectionRule {
  final Estimate estimate;
  private final double threshold;

  GaussSouthwell(Estimate estimate, double threshold) {
    this.estimate = estimate;
    this.threshold = threshold;
  }

  @Override
  public void select(List<Spike> awake, List<Spike> selected) {
    double largest = 0;
    for (int i = 0; i < awake.size(); i++) {
      largest = Math.max(largest, squaredGradient(awake.get(i)));
    }
    for (int i = 0; i < awake.size(); i++) {
      if (squaredGradient(awake.get(i)) >= threshold * threshold * largest) {
        selected.add(awake.get(i));
      }
    }
  }

  /** Positions count in atom widths, so that the choice does not depend on their unit. */
  double squaredGradient(Spike spike) {
    double sum = 0;
    for (int p = 0; p < estimate.parameters; p++) {
      if (!estimate.isHeld(spike, p)) {
        double slope = spike.descent[p] * (p == 0 ? 1 : estimate.domain.scale(p - 1));
        sum += slope * slope;
      }
    }
    return sum;
  }
}
