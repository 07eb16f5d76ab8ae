package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;

/** The parameters of some spikes, kept so that a step or a trial can be undone. */
final class Snapshot {
  private final Estimate estimate;
  private final List<Spike> spikes = new ArrayList<>();
  private final double[] position;
  private double[] values = new double[0];
  private double[] blurs = values;

  Snapshot(Estimate estimate) {
    this.estimate = estimate;
    position = new double[estimate.domain.dimension()];
  }

  void take(List<Spike> block) {
    int parameters = estimate.parameters;
    if (values.length < block.size() * parameters) {
      values = new double[2 * block.size() * parameters];
      blurs = new double[2 * block.size()];
    }
    spikes.clear();
    for (int i = 0; i < block.size(); i++) {
      Spike spike = block.get(i);
      spikes.add(spike);
      blurs[i] = spike.blur;
      values[i * parameters] = spike.amplitude;
      System.arraycopy(spike.position, 0, values, i * parameters + 1, position.length);
    }
  }

  /** A kept parameter, counted through all spikes in their order. */
  double value(int parameter) {
    return values[parameter];
  }

  /** Puts the spikes back, removed ones too, and commits. */
  void restore() {
    for (int i = 0; i < spikes.size(); i++) {
      Spike spike = spikes.get(i);
      int at = i * estimate.parameters;
      System.arraycopy(values, at + 1, position, 0, position.length);
      if (spike.alive) {
        estimate.move(spike, values[at], position, blurs[i]);
      } else {
        estimate.setBlur(spike, blurs[i]);
        estimate.place(spike, position);
        estimate.insert(spike, values[at]);
      }
    }
    estimate.commit();
  }
}
