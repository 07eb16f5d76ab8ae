package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Where Sliding Frank-Wolfe adds spikes: at the maxima of the certificate, the residual's plain
 * correlation with an atom divided by lambda, wherever it exceeds 1.
 */
final class Certificate implements Pursuit.Finder {
  /** The search normalizes its atoms, whose norms may exceed the typical one by this factor. */
  private static final double NORM_RANGE = 2;

  private static final int ASCENT_STEPS = 12;

  /** An ascent ends with a step shorter than this many atom widths. */
  private static final double SHORT_STEP = 0.02;

  private final Estimate estimate;
  private final Criterion criterion;
  private final Search search;
  private final List<Peak> peaks = new ArrayList<>();
  private final double[] products;

  Certificate(Estimate estimate, Criterion criterion) {
    this.estimate = estimate;
    this.criterion = criterion;
    search = estimate.operator.newSearch();
    products = new double[estimate.parameters];
  }

  /** The weighted norm of an atom in the middle of the domain, under the mean weight. */
  double typicalNorm() {
    double[] middle = new double[estimate.domain.dimension()];
    for (int axis = 0; axis < middle.length; axis++) {
      middle[axis] = (estimate.domain.lower(axis) + estimate.domain.upper(axis)) / 2;
    }
    Spike spike = estimate.probe(middle);
    estimate.term.plainGram(spike.atom, spike.gram);
    estimate.discard(spike);
    float[] weights = estimate.term.weights();
    int size = estimate.operator.layout().size();
    double total = 0;
    for (int i = 0; i < size; i++) {
      total += weights[i];
    }
    return spike.atomNorm() * Math.sqrt(total / size);
  }

  @Override
  public int add(int most) {
    double floor = estimate.penalty() / typicalNorm() + Math.sqrt(2 * criterion.price());
    peaks.clear();
    search.findPeaks(estimate.term, estimate.operator.layout().whole(), floor / NORM_RANGE, peaks);
    peaks.replaceAll(this::ascend);
    Collections.sort(peaks);
    int count = 0;
    for (int i = 0; i < peaks.size() && count < most; i++) {
      if (peaks.get(i).correlation > estimate.penalty() && tryAt(peaks.get(i).position)) {
        count++;
      }
    }
    return count;
  }

  /**
   * Every spike of the solution has a certificate of 1, so a new one must clear it by the price.
   */
  private boolean tryAt(double[] position) {
    Spike spike = estimate.probe(position);
    estimate.term.correlate(spike.atom, products);
    estimate.term.gram(spike.atom, spike.atom, spike.gram);
    double excess = products[0] - estimate.penalty();
    if (!(excess > Math.sqrt(2 * criterion.price()) * spike.atomNorm())) {
      estimate.discard(spike);
      return false;
    }
    estimate.insert(spike, excess / spike.gram[0]);
    estimate.commit();
    estimate.wakeAround(Collections.singletonList(spike));
    return true;
  }

  /** Climbs the plain correlation as if it were the peak of one atom, and halves failed steps. */
  private Peak ascend(Peak start) {
    Spike spike = estimate.probe(start.position);
    estimate.term.plainGram(spike.atom, spike.gram);
    double[] best = spike.position.clone();
    double[] move = new double[best.length];
    double[] next = new double[best.length];
    double height = 0;
    for (int count = 0; count < ASCENT_STEPS; count++) {
      estimate.term.correlate(spike.atom, products);
      boolean higher = products[0] > height;
      if (higher) {
        height = products[0];
        System.arraycopy(spike.position, 0, best, 0, best.length);
      }
      for (int axis = 0; axis < best.length; axis++) {
        move[axis] = higher ? newtonMove(spike, axis) : move[axis] / 2;
        next[axis] = estimate.domain.clamp(axis, best[axis] + move[axis]);
      }
      if (estimate.domain.squaredWidths(best, next) < SHORT_STEP * SHORT_STEP) {
        break;
      }
      estimate.place(spike, next);
    }
    estimate.discard(spike);
    return new Peak(best, height);
  }

  private double newtonMove(Spike spike, int axis) {
    double bend = products[0] * spike.gram[(axis + 1) * (estimate.parameters + 1)] / spike.gram[0];
    double limit = estimate.domain.scale(axis);
    return bend > 0 ? Math.max(-limit, Math.min(products[axis + 1] / bend, limit)) : 0;
  }
}
