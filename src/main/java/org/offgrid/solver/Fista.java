package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * The paper's block update: projected gradient descent with FISTA's momentum, which restarts when
 * the loss rises. Each parameter is scaled by its curvature and the step is found by backtracking,
 * so there is no step size to choose. The estimate holds the extrapolated point, so that one move
 * of the block gives both the loss and the next gradient.
 */
final class Fista implements BlockUpdate {
  /** Along the valley of a close pair, far more is to gain than either gradient promises. */
  static final double SHARE_OF_TOLERANCE = 1e-3;

  /** The paper's m_it: the iterations that a block gets before the selection is made again. */
  private static final int ITERATIONS = 50;

  /** A step without momentum must gain this share of what its slope promises. */
  private static final double SUFFICIENT_SHARE = 0.4;

  private static final double STEP_SHRINK = 0.7;

  /** If so short a step gains nothing, rounding error hides what is left. */
  private static final double LEAST_STEP = 1e-4;

  /** The longest gradient step, in atom widths. */
  private static final double LONGEST_MOVE = 0.25;

  /** A spike under this share of the largest amplitude is slowed, so it cannot set the step. */
  private static final double WEAK_SHARE = 0.02;

  private final Estimate estimate;
  private final Criterion criterion;
  private final Separation separation;
  private final BlockMover mover;
  private final List<Spike> block = new ArrayList<>();

  // For each parameter of the block:
  private double[] metric;
  private double[] iterate;
  private double[] nextIterate;
  private double[] point;
  private double[] nextPoint;

  private double step;

  /** The iterations since the last restart. */
  private int age;

  /** The descent ends as soon as the block breaks the given separation. */
  Fista(Estimate estimate, Criterion criterion, Separation separation) {
    this.estimate = estimate;
    this.criterion = criterion;
    this.separation = separation;
    mover = new BlockMover(estimate);
  }

  @Override
  public double shareOfTolerance() {
    return SHARE_OF_TOLERANCE;
  }

  @Override
  public void descend(List<Spike> selected, double tolerance, Monitor monitor) {
    descend(selected, tolerance, 0, monitor);
  }

  /** The same, but it pauses once what a spike promises has fallen to a share of the start's. */
  void descend(List<Spike> selected, double tolerance, double share, Monitor monitor) {
    begin(selected);
    int count = 0;
    boolean converged;
    double enough = share * largestPromise();
    double promise;
    do {
      promise = largestPromise();
      converged = promise <= tolerance || !advance();
    } while (!converged
        && promise > enough
        && ++count < ITERATIONS
        && !needsProjection()
        && !criterion.isMet()
        && monitor.proceed(estimate));
    for (Spike spike : block) {
      spike.agenda.unsettled = false;
      spike.agenda.stale = !converged;
      spike.agenda.asleep = converged;
      spike.agenda.needsPruning |= count > 0;
    }
    if (count > 0) {
      estimate.wakeAround(block);
    }
    if (converged) {
      block.clear();
    }
  }

  /** Spikes of the last block keep their momentum, unless a projection has changed that block. */
  private void begin(List<Spike> selected) {
    int parameters = estimate.parameters;
    Map<Spike, double[]> iterates = new IdentityHashMap<>();
    if (isAsLeft()) {
      for (int i = 0; i < block.size(); i++) {
        iterates.put(
            block.get(i), Arrays.copyOfRange(iterate, i * parameters, (i + 1) * parameters));
      }
    } else {
      age = 0;
      step = 1;
    }
    block.clear();
    block.addAll(selected);
    point = new double[block.size() * parameters];
    Arrays.setAll(point, this::parameter);
    iterate = point.clone();
    nextIterate = point.clone();
    nextPoint = point.clone();
    metric = new double[point.length];
    for (int i = 0; i < block.size(); i++) {
      Spike spike = block.get(i);
      estimate.term.gram(spike.atom, spike.atom, spike.gram);
      if (iterates.containsKey(spike)) {
        System.arraycopy(iterates.get(spike), 0, iterate, i * parameters, parameters);
      }
    }
    updateMetric();
    mover.begin(block);
  }

  private boolean isAsLeft() {
    boolean same = !block.isEmpty();
    for (int i = 0; same && i < point.length; i++) {
      same = block.get(i / estimate.parameters).alive && point[i] == parameter(i);
    }
    return same;
  }

  private double parameter(int index) {
    Spike spike = block.get(index / estimate.parameters);
    int axis = index % estimate.parameters - 1;
    return axis < 0 ? spike.amplitude : spike.position[axis];
  }

  private void updateMetric() {
    int parameters = estimate.parameters;
    for (int i = 0; i < block.size(); i++) {
      double[] gram = block.get(i).gram;
      double amplitude = point[i * parameters];
      double squared = amplitude * (amplitude + WEAK_SHARE * estimate.largestAmplitude());
      for (int p = 0; p < parameters; p++) {
        double curvature = gram[p * (parameters + 1)] * (p == 0 ? 1 : squared);
        metric[i * parameters + p] = curvature + Double.MIN_NORMAL;
      }
    }
  }

  /** Brings the gradients up to date. Returns the most that one spike could gain by moving. */
  private double largestPromise() {
    double largest = 0;
    for (Spike spike : block) {
      if (spike.agenda.stale) {
        estimate.computeGradient(spike);
      }
      largest = Math.max(largest, estimate.promisedDecrease(spike));
    }
    return largest;
  }

  /** Takes one step that lowers the loss, if there is one. */
  private boolean advance() {
    double change = 0;
    while (step > LEAST_STEP) {
      double promised = propose(age / (age + 3.0));
      change += mover.moveTo(nextPoint);
      if (change < (age > 0 ? 0 : -SUFFICIENT_SHARE * promised)) {
        System.arraycopy(nextIterate, 0, iterate, 0, point.length);
        System.arraycopy(nextPoint, 0, point, 0, point.length);
        age++;
        return true;
      }
      if (age > 0) {
        age = 0;
        updateMetric();
      } else {
        step *= STEP_SHRINK;
      }
    }
    mover.moveTo(point);
    return false;
  }

  /** Computes the next iterate and point. Returns the decrease that the slope alone promises. */
  private double propose(double momentum) {
    double promised = 0;
    for (int i = 0, at = 0; i < block.size(); i++) {
      double[] descent = block.get(i).descent;
      for (int p = 0; p < descent.length; p++, at++) {
        double limit = p == 0 ? Double.MAX_VALUE : LONGEST_MOVE * estimate.domain.scale(p - 1);
        double move = Math.max(-limit, Math.min(descent[p] / metric[at], limit));
        nextIterate[at] = clamp(p, point[at] + step * move);
        nextPoint[at] = clamp(p, nextIterate[at] + momentum * (nextIterate[at] - iterate[at]));
        promised += descent[p] * (nextIterate[at] - point[at]);
      }
    }
    return promised;
  }

  private double clamp(int parameter, double value) {
    return parameter == 0 ? Math.max(0, value) : estimate.domain.clamp(parameter - 1, value);
  }

  private boolean needsProjection() {
    for (Spike spike : block) {
      if (spike.amplitude == 0 || separation.tooClose(spike) != null) {
        return true;
      }
    }
    return false;
  }
}
