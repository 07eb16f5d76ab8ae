package org.offgrid.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.Spike;

/** A spike, true or found, outside any solver. */
final class Dirac {
  final double amplitude;
  final double[] position;

  Dirac(double amplitude, double... position) {
    this.amplitude = amplitude;
    this.position = position;
  }

  static List<Dirac> of(Estimate estimate, int dimension) {
    List<Dirac> copies = new ArrayList<>();
    for (Spike spike : estimate.spikes()) {
      double[] position = new double[dimension];
      Arrays.setAll(position, spike::position);
      copies.add(new Dirac(spike.amplitude(), position));
    }
    return copies;
  }

  static double[] along(int axis, List<Dirac> spikes) {
    return spikes.stream().mapToDouble(spike -> spike.position[axis]).toArray();
  }
}
