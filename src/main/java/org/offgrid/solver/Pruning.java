package org.offgrid.solver;

/**
 * Projection by likelihood: a spike is merged or dropped when its refitted neighbourhood, without
 * it, loses less than its price. It needs no separation to be known.
 */
final class Pruning implements Projection {
  /** No trial is needed where the amplitude's Wald statistic is this many times the price. */
  private static final double SAFE_FACTOR = 2;

  /** At this many times its last price, that price is not even worked out again. */
  private static final double BEYOND_DOUBT = 10;

  /** A spike is merged into a neighbour up to this many atom widths away, and else just dropped. */
  private static final double MERGE_WIDTHS = 3;

  private final Estimate estimate;
  private final Criterion criterion;
  private final Trial trial;

  Pruning(Estimate estimate, Criterion criterion, Trial trial) {
    this.estimate = estimate;
    this.criterion = criterion;
    this.trial = trial;
  }

  @Override
  public boolean project() {
    int count = estimate.spikes.size();
    // Backwards, since a removal fills its gap with the last spike.
    for (int i = count - 1; i >= 0; i--) {
      Spike spike = estimate.spikes.get(i);
      if (spike.agenda.needsPruning && !Double.isNaN(spike.variance[0])) {
        examine(spike);
      }
    }
    return estimate.spikes.size() < count;
  }

  private void examine(Spike spike) {
    spike.agenda.needsPruning = false;
    double wald = spike.amplitude * spike.amplitude / (2 * spike.variance[0]);
    if (wald > BEYOND_DOUBT * spike.agenda.priceFactor * criterion.price()) {
      return;
    }
    double price = criterion.price(spike);
    spike.agenda.priceFactor = price / criterion.price();
    if (wald > SAFE_FACTOR * price) {
      return;
    }
    trial.begin(spike);
    Spike nearest = trial.block.size() > 1 ? trial.block.get(1) : null;
    boolean merges =
        nearest != null
            && estimate.domain.squaredWidths(spike.position, nearest.position)
                < MERGE_WIDTHS * MERGE_WIDTHS;
    if (merges && nearest.amplitude < spike.amplitude && nearest.agenda.needsPruning) {
      // The same merge is judged when the weaker of the two has its turn.
      return;
    }
    if (merges) {
      estimate.merge(spike, nearest);
    } else {
      estimate.remove(spike);
    }
    trial.block.remove(0);
    double loss = trial.refit(criterion.price(), price);
    if (loss < price) {
      trial.keep();
      estimate.discard(spike);
    } else {
      trial.undo();

      spike.agenda.needsPruning = false;
      spike.agenda.unsettled = false;
    }
  }
}
