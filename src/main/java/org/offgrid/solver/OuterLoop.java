package org.offgrid.solver;

import org.offgrid.solver.Nuisance.Change;

/**
 * Every method's outer loop: add spikes and descend, then update the nuisance and the price. Nobody
 * says how many spikes there are, so it ends when neither step changes anything.
 */
final class OuterLoop implements Solver {
  private static final int MAX_ROUNDS = 40;

  /** Spikes on the edge of significance can come and go for ever. */
  private static final int MAX_STALLED = 4;

  private final Estimate estimate;
  private final Criterion criterion;
  private final Nuisance nuisance;
  private final Round round;

  OuterLoop(Estimate estimate, Criterion criterion, Nuisance nuisance, Round round) {
    this.estimate = estimate;
    this.criterion = criterion;
    this.nuisance = nuisance;
    this.round = round;
  }

  @Override
  public StopReason solve(Monitor monitor) {
    // What has only moved or brightened is fitted first, or the search would find it.
    if (nuisance.isInherited()) {
      round.settle(Change.SLIGHT, monitor);
      round.settle(nuisance.update(), monitor);
    }
    Change change = Change.LARGE;
    int mostSpikes = 0;
    int stalled = 0;
    for (int number = 0; number == 0 || number < MAX_ROUNDS && round.isAffordable(); number++) {
      StopReason reason = round.run(number, change, monitor);
      stalled = change != Change.NONE || estimate.spikes.size() > mostSpikes ? 0 : stalled + 1;
      mostSpikes = Math.max(mostSpikes, estimate.spikes.size());
      if (isFinal(reason) || change == Change.NONE && round.wasIdle() || stalled == MAX_STALLED) {
        return reason;
      }
      change = criterion.follow() ? Change.LARGE : nuisance.update();
      if (change == Change.SLIGHT || change == Change.LARGE) {
        reason = round.settle(change, monitor);
      }
      if (isFinal(reason)) {
        return reason;
      }
    }
    return StopReason.ITERATION_LIMIT;
  }

  private static boolean isFinal(StopReason reason) {
    return reason == StopReason.CANCELED || reason == StopReason.TOLERANCE;
  }
}
