package org.offgrid.solver;

import java.util.List;

/** Takes the awake spikes in turn. */
final class CyclicRule extends BlindRule {
  private int lastIndex = -1;

  CyclicRule(Estimate estimate) {
    super(estimate);
  }

  @Override
  Spike next(List<Spike> awake) {
    // Bisects for the first one after the last pick.
    int low = 0;
    for (int high = awake.size(); low < high; ) {
      int middle = (low + high) / 2;
      if (awake.get(middle).index > lastIndex) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    Spike next = awake.get(low % awake.size());
    lastIndex = next.index;
    return next;
  }
}
