package org.offgrid.solver;

import org.offgrid.solver.Criterion.Revision;

/**
 * The frame of the paper's methods: a pursuit, and then a descent to its end. Nobody says how many
 * spikes there are, so both repeat for as long as the pursuit finds some that stay.
 */
final class Alternation implements Solver {
  private static final int MAX_ROUNDS = 20;
  private static final int MAX_REVISIONS = 3;

  private final Estimate estimate;
  private final Criterion criterion;
  private final Solver pursuit;
  private final Solver descent;
  private final Separation separation;

  Alternation(
      Estimate estimate,
      Criterion criterion,
      Solver pursuit,
      Solver descent,
      Separation separation) {
    this.separation = separation;
    this.estimate = estimate;
    this.criterion = criterion;
    this.pursuit = pursuit;
    this.descent = descent;
  }

  /** An estimate that holds spikes is the start, in place of the first pursuit. */
  @Override
  public StopReason solve(Monitor monitor) {
    for (int round = 0; round < MAX_ROUNDS; round++) {
      int count = estimate.spikes.size();
      double loss = estimate.lossChange();
      double price = criterion.price();
      int merges = separation.merges();
      if (round > 0 || count == 0) {
        pursuit.solve(monitor);
        criterion.notice();
        // The price has followed the residual down, and the tolerance with it.
        estimate.wakeAll();
      }
      StopReason reason = descent.solve(monitor);
      boolean idle = estimate.spikes.size() <= count && loss - estimate.lossChange() < price;
      int revisions = 0;
      while (!isFinal(reason) && revisions < MAX_REVISIONS && criterion.revise() != Revision.NONE) {
        revisions++;
        estimate.wakeAll();
        reason = descent.solve(monitor);
      }
      if (isFinal(reason)) {
        return reason;
      }
      // If the data asked for spikes that the separation merged again, it was too wide.
      boolean narrowed = idle && separation.merges() > merges && separation.narrow();
      if (idle && round > 0 && revisions == 0 && !narrowed) {
        return reason;
      }
    }
    return StopReason.ITERATION_LIMIT;
  }

  private static boolean isFinal(StopReason reason) {
    return reason == StopReason.CANCELED || reason == StopReason.TOLERANCE;
  }
}
