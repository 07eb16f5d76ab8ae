package org.offgrid.solver;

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

  private Spike[] frontier = new Spike[16];
  private double[] frontierDistance = new double[16];
  private int frontierSize;
  private long mark;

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
    gather(seed, block, linkWidths);
  }

  /** The same, but a member that awaits no visit links only so many atom widths far. */
  void gather(Spike seed, List<Spike> block, double idleWidths) {
    block.clear();
    frontierSize = 0;
    mark = estimate.newMark();
    Spike next = seed;
    while (next != null) {
      block.add(next);
      next.gathered = mark;
      if (block.size() == maxSize) {
        return;
      }
      extendFrontier(next, next.agenda.awaitsVisit ? linkWidths : idleWidths);
      next = takeClosest();
    }
  }

  private void extendFrontier(Spike member, double widths) {
    int count = estimate.neighbours.listAround(member, widths * estimate.domain.scale(0));
    for (int i = 0; i < count; i++) {
      Spike other = estimate.neighbours.listed(i);
      double distance = estimate.domain.squaredWidths(member.position, other.position);
      // One that is linked twice is listed twice, and taken at its closer link.
      if (other.gathered != mark & distance <= widths * widths) {
        if (frontierSize == frontier.length) {
          frontier = Arrays.copyOf(frontier, 2 * frontierSize);
          frontierDistance = Arrays.copyOf(frontierDistance, 2 * frontierSize);
        }
        frontierDistance[frontierSize] = distance;
        frontier[frontierSize++] = other;
      }
    }
  }

  /** Whether the last block holds all that lie within so many atom widths of one of its members. */
  boolean surrounds(Spike member, double widths) {
    int count = estimate.neighbours.listAround(member, widths * estimate.domain.scale(0));
    for (int i = 0; i < count; i++) {
      Spike other = estimate.neighbours.listed(i);
      if (other.gathered != mark
          & estimate.domain.squaredWidths(member.position, other.position) <= widths * widths) {
        return false;
      }
    }
    return true;
  }

  private Spike takeClosest() {
    Spike closest = null;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < frontierSize; i++) {
      if (frontierDistance[i] < least && frontier[i].gathered != mark) {
        least = frontierDistance[i];
        closest = frontier[i];
      }
    }
    return closest;
  }
}
