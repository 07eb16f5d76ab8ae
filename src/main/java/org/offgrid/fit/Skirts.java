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
 private static final int SAMPLE_STEP = 7;

  private final Estimate estimate;
  private final PoissonLikelihood term;
  private float[] inModel;
  private float[] next;

  Skirts(Estimate estimate, PoissonLikelihood term) {
    this.estimate = estimate;
    this.term = term;
    inModel = new float[term.model().length];
    next = new float[inModel.length];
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
    float[] now = next;
    float[] weights = term.weights();
    float[] last = inModel;
    for (int i = 0; i < last.length; i++) {
      last[i] = now[i] - last[i];
    }
    // Skirts are smooth, so a sample of the pixels tells their change.
    double change = 0;
    for (int i = 0; i < last.length; i += SAMPLE_STEP) {
      change += SAMPLE_STEP * last[i] * last[i] * weights[i];
    }
    term.shift(last, 0, last.length);
    inModel = next;
    next = last;
    return Math.sqrt(change / Math.max(1, estimate.spikes().size()));
  }
}
