package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the spikes near one. Each spike keeps a list of those around it, which stays good while all
 * stay near where they were listed, so most questions need no look at the grid.
 */
final class Neighbours {
  /** A spike is listed anew when it has moved this many atom widths. */
  private static final double SLACK_WIDTHS = 0.5;

  private final SpikeGrid grid;
  private final int secondAxis;
  private final double slack;

  /** The lists serve up to this radius. */
  private final double served;

  private final List<Spike> around = new ArrayList<>();
  private Spike[] listed;

  /** An infinite radius is served by the grid alone. */
  Neighbours(Domain domain, double radius) {
    grid = new SpikeGrid(domain);
    secondAxis = Math.min(1, domain.dimension() - 1);
    slack = SLACK_WIDTHS * domain.scale(0);
    served = Double.isInfinite(radius) ? -1 : radius;
  }

  void clear() {
    grid.clear();
  }

  void insert(Spike spike) {
    grid.insert(spike);
    link(spike);
  }

  void remove(Spike spike) {
    grid.remove(spike);
    unlink(spike);
  }

  void update(Spike spike) {
    grid.update(spike);
    if (Math.abs(spike.position[0] - spike.listedX) > slack
        || Math.abs(spike.position[secondAxis] - spike.listedY) > slack) {
      unlink(spike);
      link(spike);
    }
  }

  /** Replaces the list's content by the other spikes within a radius along the first two axes. */
  void collect(Spike centre, double radius, List<Spike> found) {
    if (!centre.alive || radius > served) {
      grid.collect(centre, radius, found);
      return;
    }
    found.clear();
    for (int i = 0; i < centre.nearCount; i++) {
      if (isWithin(centre, centre.near[i], radius)) {
        found.add(centre.near[i]);
      }
    }
  }

  /** Lists at least those spikes, without sifting them, and returns how many it has listed. */
  int listAround(Spike centre, double radius) {
    if (centre.alive && radius <= served) {
      listed = centre.near;
      return centre.nearCount;
    }
    grid.collect(centre, radius, around);
    listed = around.toArray(new Spike[0]);
    return listed.length;
  }

  Spike listed(int index) {
    return listed[index];
  }

  /** Marks as stale the spikes within the served radius that do not bear a mark. */
  void wake(Spike centre, long mark) {
    for (int i = 0; i < centre.nearCount; i++) {
      Spike other = centre.near[i];
      other.agenda.stale |= other.mark != mark & isWithin(centre, other, served);
    }
  }

  private boolean isWithin(Spike first, Spike second, double radius) {
    return Math.abs(first.position[0] - second.position[0]) <= radius
        & Math.abs(first.position[secondAxis] - second.position[secondAxis]) <= radius;
  }

  /**
   * This spike may yet move one slack, and another may cross from one side of its own to the other.
   */
  private void link(Spike spike) {
    spike.listedX = spike.position[0];
    spike.listedY = spike.position[secondAxis];
    spike.nearCount = 0;
    if (served >= 0) {
      grid.collect(spike, served + 3 * slack, around);
      for (int i = 0; i < around.size(); i++) {
        append(spike, around.get(i));
        append(around.get(i), spike);
      }
    }
  }

  private static void append(Spike spike, Spike other) {
    if (spike.nearCount == spike.near.length) {
      spike.near = Arrays.copyOf(spike.near, 2 * spike.nearCount);
    }
    spike.near[spike.nearCount++] = other;
  }

  private static void unlink(Spike spike) {
    for (int i = 0; i < spike.nearCount; i++) {
      Spike other = spike.near[i];
      int at = 0;
      while (other.near[at] != spike) {
        at++;
      }
      other.near[at] = other.near[--other.nearCount];
    }
    spike.nearCount = 0;
  }
}
