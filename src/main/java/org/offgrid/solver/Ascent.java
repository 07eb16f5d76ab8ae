package org.offgrid.solver;

import org.offgrid.math.Cholesky;

/** Climbs the residual's normalized correlation with one atom, by Gauss-Newton steps. */
final class Ascent {
  // A search finds x and y well, but a height or a shape only roughly.
  private static final int LATERAL_STEPS = 2;
  private static final int MAX_STEPS = 6;

  /** It ends with a step shorter than this many atom widths. */
  private static final double SHORT_STEP = 0.25;

  /** With noise, also with one that raises the correlation by less than this factor. */
  private static final double LEAST_RISE = 1.03;

  private final Estimate estimate;
  private final Cholesky cholesky = new Cholesky();
  private final double[] products;
  private final double[] ridge;
  private final double[] position;
  private final double[] lastPosition;
  private final double[] lastGram;

  Ascent(Estimate estimate) {
    this.estimate = estimate;
    products = new double[estimate.parameters];
    ridge = new double[estimate.parameters];
    position = new double[estimate.domain.dimension()];
    lastPosition = new double[position.length];
    lastGram = new double[estimate.parameters * estimate.parameters];
  }

  /**
   * Moves a spike that is not in the model, and returns the last correlation that was measured.
   *
   * @param least a start that is no higher is given up
   */
  double climb(Spike spike, double least) {
    spike.atom.setSketched(true);
    double correlation = climbSketch(spike, least);
    spike.atom.setSketched(false);
    return correlation;
  }

  private double climbSketch(Spike spike, double least) {
    int steps = position.length > 2 ? MAX_STEPS : LATERAL_STEPS;
    double last = Double.NEGATIVE_INFINITY;
    for (int count = 1; ; count++) {
      estimate.term.correlate(spike.atom, products);
      estimate.term.gram(spike.atom, spike.atom, spike.gram);
      double correlation = products[0] / spike.atomNorm();
      if (correlation < last) {
        // Beside other spikes the residual is not like an atom, and a step may go far astray.
        System.arraycopy(lastGram, 0, spike.gram, 0, lastGram.length);
        estimate.place(spike, lastPosition);
        return last;
      }
      if (!(correlation > Math.max(least, LEAST_RISE * last)) || count == steps || !factor(spike)) {
        return correlation;
      }
      // Without noise the climb goes on. Peaks that it loses are mere leftovers of rough
      // neighbours.
      last = estimate.term.isNoisy() ? correlation : last;
      System.arraycopy(spike.position, 0, lastPosition, 0, position.length);
      System.arraycopy(spike.gram, 0, lastGram, 0, lastGram.length);
      if (step(spike) < SHORT_STEP) {
        return correlation;
      }
    }
  }

  private boolean factor(Spike spike) {
    for (int axis = 0; axis < position.length; axis++) {
      double scale = estimate.domain.scale(axis);
      boolean held = estimate.domain.blocks(axis, spike.position[axis], products[axis + 1]);
      ridge[axis + 1] = (held ? 1e6 : 1e-3) * spike.gram[0] / (scale * scale);
    }
    return cholesky.factor(spike.gram, ridge, estimate.parameters);
  }

  /** Returns its length along the axis where it is longest: at most one atom width. */
  private double step(Spike spike) {
    // The solution is the amplitude, and the amplitude times each move.
    cholesky.solve(products);
    double longest = 0;
    for (int axis = 0; axis < position.length; axis++) {
      longest = Math.max(longest, Math.abs(products[axis + 1]) / estimate.domain.scale(axis));
    }
    double divisor = Math.max(products[0], longest);
    for (int axis = 0; axis < position.length; axis++) {
      position[axis] = spike.position[axis] + products[axis + 1] / divisor;
    }
    estimate.place(spike, position);
    return longest / divisor;
  }
}
