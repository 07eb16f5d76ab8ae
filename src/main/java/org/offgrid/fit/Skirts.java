package org.offgrid.fit;

import java.util.Arrays;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;

/**
 * The far light of a patch's spots. It is faint and smooth, so it enters the model between
 * descents, as the background does, and the solver moves only the spots' cores.
 */
final class Skirts {
  private final Estimate estimate;
  private final PoissonLikelihood term;
  private double[] inModel;
  private double[] next;

  Skirts(Estimate estimate, PoissonLikelihood term) {
    this.estimate = estimate;
    this.term = term;
    inModel = new double[term.model().length];
    next = new double[inModel.length];
  }

  /** Call once the model has been set anew. */
  void reset() {
    Arrays.fill(inModel, 0);
  }

  /**
   * Brings the model up to date. Returns that change as an RMS over the spots, in standard
   * deviations.
   */
  double update() {
    Arrays.fill(next, 0);
    for (Spike spike : estimate.spikes()) {
      spike.atom().addSkirt(next, spike.amplitude());
    }
    double[] model = term.model();
    double[] weights = term.weights();
    double[] last = inModel;
    double change = 0;
    for (int i = 0; i < model.length; i++) {
      double step = next[i] - last[i];
      change += step * step * weights[i];
      model[i] += step;
    }
    term.refresh(0, model.length);
    inModel = next;
    next = last;
    return Math.sqrt(change / Math.max(1, estimate.spikes().size()));
  }
}
