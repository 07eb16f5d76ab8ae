package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fits all amplitudes with the positions fixed and none negative: the least squares of OP-COMP or,
 * under a penalty, the LASSO of Sliding Frank-Wolfe. It solves one neighbourhood at a time, and
 * only where the residual has changed.
 */
final class AmplitudeFit {
  private static final double LINK_WIDTHS = 4;
  private static final int MAX_BLOCK = 12;
  private static final int MAX_PASSES = 20;
  private static final int MAX_SWEEPS = 500;
  private static final int MAX_HALVINGS = 8;

  private final Estimate estimate;
  private final Neighbourhoods neighbourhoods;
  private final List<Spike> block = new ArrayList<>();
  private final double[] products;
  private final double[][] gram = new double[MAX_BLOCK][MAX_BLOCK];
  private final double[] start = new double[MAX_BLOCK];
  private final double[] slope = new double[MAX_BLOCK];
  private final double[] step = new double[MAX_BLOCK];

  AmplitudeFit(Estimate estimate) {
    this.estimate = estimate;
    neighbourhoods = new Neighbourhoods(estimate, LINK_WIDTHS, MAX_BLOCK);
    products = new double[estimate.parameters * estimate.parameters];
  }

  /** Fits until no amplitude promises to gain the tolerance, and drops the zeros. */
  void run(double tolerance) {
    boolean moved = true;
    for (int pass = 0; moved && pass < MAX_PASSES; pass++) {
      moved = false;
      for (int i = 0; i < estimate.spikes.size(); i++) {
        Spike spike = estimate.spikes.get(i);
        if (spike.agenda.stale && isWorthFitting(spike, tolerance)) {
          neighbourhoods.gather(spike, block);
          linearize();
          solve(tolerance);
          moved |= takeStep();
        }
      }
    }
    for (int i = estimate.spikes.size() - 1; i >= 0; i--) {
      Spike spike = estimate.spikes.get(i);
      if (spike.amplitude == 0) {
        estimate.remove(spike);
        estimate.discard(spike);
      }
    }
    estimate.commit();
  }

  private boolean isWorthFitting(Spike spike, double tolerance) {
    estimate.computeGradient(spike);
    spike.agenda.asleep = estimate.promisedDecrease(spike) <= tolerance;
    double move = Math.max(-spike.amplitude, spike.descent[0] / spike.gram[0]);
    return move * spike.descent[0] / 2 > tolerance;
  }

  private void linearize() {
    for (int i = 0; i < block.size(); i++) {
      Spike spike = block.get(i);
      if (spike.agenda.stale) {
        estimate.computeGradient(spike);
      }
      start[i] = spike.amplitude;
      slope[i] = spike.descent[0];
      for (int j = 0; j <= i; j++) {
        double[] pair = i == j ? spike.gram : products;
        estimate.term.gram(spike.atom, block.get(j).atom, pair);
        gram[i][j] = pair[0];
        gram[j][i] = pair[0];
      }
    }
  }

  /** Minimizes the block's quadratic model by coordinate descent. */
  private void solve(double tolerance) {
    Arrays.fill(step, 0);
    double gain = Double.MAX_VALUE;
    for (int sweep = 0; sweep < MAX_SWEEPS && gain > tolerance / MAX_SWEEPS; sweep++) {
      gain = 0;
      for (int i = 0; i < block.size(); i++) {
        double next = Math.max(-start[i], step[i] + slope[i] / (gram[i][i] + Double.MIN_NORMAL));
        double move = next - step[i];
        step[i] = next;
        gain += move * slope[i] / 2;
        for (int j = 0; j < block.size(); j++) {
          slope[j] -= gram[i][j] * move;
        }
      }
    }
  }

  /** The model is exact for least squares. For a likelihood, the step may have to be shorter. */
  private boolean takeStep() {
    double change = 0;
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      change += moveBy(1.0 / (1 << halvings));
      if (change < 0) {
        estimate.wakeAround(block);
        return true;
      }
    }
    moveBy(0);
    return false;
  }

  private double moveBy(double share) {
    for (int i = 0; i < block.size(); i++) {
      estimate.move(block.get(i), start[i] + share * step[i], block.get(i).position);
    }
    return estimate.commit();
  }
}
