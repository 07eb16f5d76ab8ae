package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;

/** Projected Block Coordinate Descent: the paper's Algorithm 1, with its three rules plugged in. */
final class BlockDescent {
  private final Estimate estimate;
  private final SelectionRule selection;
  private final BlockUpdate update;
  private final Projection projection;
  private final List<Spike> awake = new ArrayList<>();
  private final List<Spike> selected = new ArrayList<>();

  BlockDescent(
      Estimate estimate, SelectionRule selection, BlockUpdate update, Projection projection) {
    this.estimate = estimate;
    this.selection = selection;
    this.update = update;
    this.projection = projection;
  }

  StopReason run(Criterion criterion, int maxIterations, Monitor monitor) {
    for (int iteration = 0; iteration < maxIterations; iteration++) {
      if (!monitor.proceed(estimate)) {
        return StopReason.CANCELED;
      }
      if (criterion.isMet()) {
        return StopReason.TOLERANCE;
      }
      double tolerance = update.shareOfTolerance() * criterion.tolerance();
      findAwake(tolerance);
      if (!awake.isEmpty()) {
        selected.clear();
        selection.select(awake, selected);
        update.descend(selected, tolerance, monitor);
      }
      if (!projection.project() && awake.isEmpty()) {
        return StopReason.CONVERGED;
      }
    }
    return StopReason.ITERATION_LIMIT;
  }

  /** Lists the spikes that have not converged. Only stale gradients are computed again. */
  private void findAwake(double tolerance) {
    awake.clear();
    for (int i = 0; i < estimate.spikes.size(); i++) {
      Spike spike = estimate.spikes.get(i);
      if (spike.agenda.stale) {
        estimate.computeGradient(spike);
        spike.agenda.asleep = estimate.promisedDecrease(spike) <= tolerance;
      }
      if (spike.agenda.unsettled || !spike.agenda.asleep) {
        awake.add(spike);
      }
    }
  }
}
