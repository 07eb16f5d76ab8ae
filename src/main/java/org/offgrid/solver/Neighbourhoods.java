package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The blocking strategy: spikes whose atoms overlap strongly form a block. By the paper's Lemma 1,
 * blocks far apart are nearly independent problems.
 */
final class Neighbourhoods {
  private final Estimate estimate;
  private final double linkWidths;
  private final int maxSize;
  private final List<Spike> nearby = new ArrayList<>();
  private final List<Spike> frontier = new ArrayList<>();
  private double[] frontierDistance = new double[16];

  /**
   * Links spikes up to {@code linkWidths} atom widths apart. A chain of more than {@code maxSize}
   * is cut at its weakest links, which bounds the cost of a block.
   */
  Neighbourhoods(Estimate estimate, double linkWidths, int maxSize) {
    this.estimate = estimate;
    this.linkWidths = linkWidths;
    this.maxSize = maxSize;
  }

  /** Fills the block with a seed and the spikes chained to it, the closest links first. */
  void gather(Spike seed, List<Spike> block) {
    block.clear();
    frontier.clear();
    Spike next = seed;
    while (next != null) {
      block.add(next);
      if (block.size() == maxSize) {
        return;
      }
      extendFrontier(next, block);
      next = takeClosest();
    }
  }

  private void extendFrontier(Spike member, List<Spike> block) {
    estimate.collectNear(member, linkWidths * estimate.domain.scale(0), nearby);
    for (int i = 0; i < nearby.size(); i++) {
      Spike other = nearby.get(i);
      double distance = estimate.domain.squaredWidths(member.position, other.position);
      if (distance > linkWidths * linkWidths || block.contains(other)) {
        continue;
      }
      int known = frontier.indexOf(other);
      if (known >= 0) {
        frontierDistance[known] = Math.min(frontierDistance[known], distance);
        continue;
      }
      if (frontier.size() == frontierDistance.length) {
        frontierDistance = Arrays.copyOf(frontierDistance, 2 * frontier.size());
      }
      frontierDistance[frontier.size()] = distance;
      frontier.add(other);
    }
  }

  private Spike takeClosest() {
    int last = frontier.size() - 1;
    if (last < 0) {
      return null;
    }
    int best = last;
    for (int i = 0; i < last; i++) {
      if (frontierDistance[i] < frontierDistance[best]) {
        best = i;
      }
    }
    Spike closest = frontier.set(best, frontier.get(last));
    frontierDistance[best] = frontierDistance[last];
    frontier.remove(last);
    return closest;
  }
}
