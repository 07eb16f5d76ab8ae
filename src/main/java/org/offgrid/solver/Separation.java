package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;

/** The paper's projection: spikes closer than epsilon merge into their weighted mean. */
final class Separation implements Projection {
  private static final int MAX_HALVINGS = 4;

  private final Estimate estimate;
  private final List<Spike> nearby = new ArrayList<>();
  private double epsilon;
  private int halvingsLeft;
  private int merges;

  /** With a fixed epsilon, which may be 0. */
  Separation(Estimate estimate, double epsilon) {
    this.estimate = estimate;
    this.epsilon = epsilon;
  }

  /** Starts at the least width of an atom, and can {@link #narrow} if the data ask for it. */
  static Separation fromData(Estimate estimate) {
    double width = Double.MAX_VALUE;
    for (int axis = 0; axis < estimate.domain.dimension(); axis++) {
      width = Math.min(width, estimate.domain.scale(axis));
    }
    Separation separation = new Separation(estimate, width);
    separation.halvingsLeft = MAX_HALVINGS;
    return separation;
  }

  /** How many merges it has made. */
  int merges() {
    return merges;
  }

  /** Halves epsilon if it may, and returns whether it did. */
  boolean narrow() {
    if (halvingsLeft == 0) {
      return false;
    }
    halvingsLeft--;
    epsilon /= 2;
    return true;
  }

  @Override
  public boolean project() {
    int count = estimate.spikes.size();
    // Backwards, since a removal fills its gap with the last spike.
    for (int i = count - 1; i >= 0; i--) {
      Spike spike = estimate.spikes.get(i);
      Spike other = tooClose(spike);
      if (other != null) {
        estimate.merge(spike, other);
        estimate.commit();
        estimate.discard(spike);
        merges++;
        other.agenda.markChanged();
        nearby.clear();
        nearby.add(other);
        estimate.wakeAround(nearby);
      }
    }
    return estimate.spikes.size() < count;
  }

  /** The nearest other spike if it is closer than epsilon, or else null. */
  Spike tooClose(Spike spike) {
    if (epsilon == 0) {
      return null;
    }
    estimate.collectNear(spike, epsilon, nearby);
    Spike nearest = null;
    double least = epsilon * epsilon;
    for (int i = 0; i < nearby.size(); i++) {
      double squared = 0;
      for (int axis = 0; axis < spike.position.length; axis++) {
        double difference = spike.position[axis] - nearby.get(i).position[axis];
        squared += difference * difference;
      }
      if (squared < least) {
        least = squared;
        nearest = nearby.get(i);
      }
    }
    return nearest;
  }
}
