package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;

/**
 * The paper's projection with its two limits taken from the data. A spike is negligible when the
 * loss rises by less than its price without it, and two are too close when the same holds for their
 * weighted mean. Unlike {@link Pruning} it refits nothing, so all descent is the block update's.
 */
final class Redundancy implements Projection {
  /** Spikes further apart than this many atom widths are never one. */
  private static final double MERGE_WIDTHS = 3;

  private final Estimate estimate;
  private final Criterion criterion;
  private final boolean merges;
  private final Neighbourhoods pairs;
  private final Snapshot start;
  private final List<Spike> tried = new ArrayList<>();
  private final double[] mean;

  /** Without {@code merges} it only drops, and leaves merging to a given separation. */
  Redundancy(Estimate estimate, Criterion criterion, boolean merges) {
    this.estimate = estimate;
    this.criterion = criterion;
    this.merges = merges;
    pairs = new Neighbourhoods(estimate, MERGE_WIDTHS, 2);
    start = new Snapshot(estimate);
    mean = new double[estimate.domain.dimension()];
  }

  @Override
  public boolean project() {
    int count = estimate.spikes.size();
    // Backwards, since a removal fills its gap with the last spike.
    for (int i = count - 1; i >= 0; i--) {
      Spike spike = estimate.spikes.get(i);
      if (spike.agenda.needsPruning) {
        spike.agenda.needsPruning = false;
        examine(spike);
      }
    }
    return estimate.spikes.size() < count;
  }

  private void examine(Spike spike) {
    double price = criterion.price(spike);
    pairs.gather(spike, tried);
    if (merges && tried.size() == 2 && spike.amplitude <= tried.get(1).amplitude) {
      start.take(tried);
      absorb(spike, tried.get(1));
      if (removeIfCheap(spike, price)) {
        return;
      }
    }
    if (spike.amplitude * spike.amplitude * spike.gram[0] / 2 < price) {
      start.take(tried.subList(0, 1));
      removeIfCheap(spike, price);
    }
  }

  private void absorb(Spike weak, Spike strong) {
    double total = weak.amplitude + strong.amplitude;
    double share = total > 0 ? weak.amplitude / total : 0;
    for (int axis = 0; axis < mean.length; axis++) {
      mean[axis] = strong.position[axis] + share * (weak.position[axis] - strong.position[axis]);
    }
    estimate.move(strong, total, mean);
  }

  /** The spike keeps its place in the list while it is tried, so that its block stays the same. */
  private boolean removeIfCheap(Spike spike, double price) {
    estimate.move(spike, 0, spike.position);
    if (estimate.commit() >= price) {
      start.restore();
      return false;
    }
    estimate.wakeAround(tried);
    for (Spike changed : tried) {
      changed.agenda.stale = true;
      changed.agenda.needsPruning = true;
    }
    estimate.remove(spike);
    estimate.commit();
    estimate.discard(spike);
    return true;
  }
}
