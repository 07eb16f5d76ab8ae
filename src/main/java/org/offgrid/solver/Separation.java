package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;

/** The paper's projection: spikes closer than epsilon merge into their weighted mean. */
final class Separation implements Projection {
  private final Estimate estimate;
  private final double epsilon;
  private final List<Spike> nearby = new ArrayList<>();

  Separation(Estimate estimate, double epsilon) {
    this.estimate = estimate;
    this.epsilon = epsilon;
  }

  @Override
  public boolean project() {
    int count = estimate.spikes.size();
    for (int i = 0; i < estimate.spikes.size(); i++) {
      Spike spike = estimate.spikes.get(i);
      for (Spike other = tooClose(spike); other != null; other = tooClose(spike)) {
        estimate.merge(other, spike);
        estimate.commit();
        nearby.clear();
        nearby.add(spike);
        estimate.wakeAround(nearby);
      }
    }
    return estimate.spikes.size() < count;
  }

  private Spike tooClose(Spike spike) {
    estimate.collectNear(spike, epsilon, nearby);
    for (int i = 0; i < nearby.size(); i++) {
      double squared = 0;
      for (int axis = 0; axis < spike.position.length; axis++) {
        double difference = spike.position[axis] - nearby.get(i).position[axis];
        squared += difference * difference;
      }
      if (squared < epsilon * epsilon) {
        return nearby.get(i);
      }
    }
    return null;
  }
}
