package org.offgrid.solver;

import java.util.List;

/** The paper's rule: every spike whose gradient is at least a share of the largest one. */
class GaussSouthwell implements SelectionRule {
  final Estimate estimate;
  private final double threshold;
  private final boolean takesSleepers;

  /**
   * @param takesSleepers whether a converged spike may be selected beside an awake one. An update
   *     that does not gather neighbours itself needs that, or a close pair would only take turns.
   */
  GaussSouthwell(Estimate estimate, double threshold, boolean takesSleepers) {
    this.takesSleepers = takesSleepers;
    this.estimate = estimate;
    this.threshold = threshold;
  }

  @Override
  public void select(List<Spike> awake, List<Spike> selected) {
    double largest = 0;
    for (int i = 0; i < awake.size(); i++) {
      largest = Math.max(largest, squaredGradient(awake.get(i)));
    }
    List<Spike> candidates = takesSleepers ? estimate.spikes : awake;
    for (int i = 0; i < candidates.size(); i++) {
      if (squaredGradient(candidates.get(i)) >= threshold * threshold * largest) {
        selected.add(candidates.get(i));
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
