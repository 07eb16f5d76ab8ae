package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;

/** The default block update: damped Gauss-Newton steps on each neighbourhood in turn. */
final class GaussNewton implements BlockUpdate {
  private static final int STEPS_PER_VISIT = 3;
  private static final double FIRST_DAMPING = 0.01;
  private static final double MAX_DAMPING = 1e3;

  /** An amplitude keeps this share in one step, so it stays positive until it is pruned. */
  private static final double LEAST_AMPLITUDE_SHARE = 0.1;

  /** A move of one atom width costs this many tolerances, which calms a fading spike. */
  private static final double STIFFNESS_IN_TOLERANCES = 50;

  /** A decrease of this many tolerances may alter which spikes are needed. */
  private static final double LARGE_CHANGE_IN_TOLERANCES = 200;

  /** The rest of a descent seldom gains this many times what its next step predicts. */
  private static final double HOPE = 4;

  /** A settled neighbour brings only those into the block that lie within so many atom widths. */
  private static final double IDLE_LINK_WIDTHS = 2.2;

  private final Estimate estimate;
  private final Neighbourhoods neighbourhoods;
  private final BlockSystem system;
  private final Snapshot start;
  private final List<Spike> block = new ArrayList<>();
  private final double[] position;
  private double[] step = new double[0];
  private double damping;

  private double needed;

  /** At the start of a visit, a gradient that is not stale is good to within the noise. */
  private boolean trustsGradients;

  /** Whether the system is factored, and without damping. */
  private boolean undamped;

  GaussNewton(Estimate estimate, Neighbourhoods neighbourhoods) {
    this.estimate = estimate;
    this.neighbourhoods = neighbourhoods;
    system = new BlockSystem(estimate);
    start = new Snapshot(estimate);
    position = new double[estimate.domain.dimension()];
  }

  @Override
  public void descend(List<Spike> selected, double tolerance, Monitor monitor) {
    for (int i = 0; i < selected.size(); i++) {
      selected.get(i).agenda.awaitsVisit = true;
    }
    for (int i = 0; i < selected.size(); i++) {
      if (selected.get(i).agenda.awaitsVisit) {
        neighbourhoods.gather(selected.get(i), block, IDLE_LINK_WIDTHS);
        visit(tolerance);
      }
    }
  }

  private void visit(double tolerance) {
    double before = estimate.lossChange();
    trustsGradients = estimate.term.isNoisy();
    boolean converged = fit(block, tolerance, STEPS_PER_VISIT, Double.MAX_VALUE);
    double decrease = before - estimate.lossChange();
    // Damping would hide how little the data say about the amplitudes of a close pair.
    boolean solved = undamped || system.factor(0, STIFFNESS_IN_TOLERANCES * tolerance);
    for (int i = 0; i < block.size(); i++) {
      Spike spike = block.get(i);
      spike.agenda.awaitsVisit = false;
      spike.agenda.unsettled = !converged && decrease > tolerance;
      spike.agenda.stale = false;
      spike.agenda.asleep = !spike.agenda.unsettled;
      spike.variance[0] = solved ? system.variance(i * estimate.parameters) : Double.MAX_VALUE;
      if (decrease > LARGE_CHANGE_IN_TOLERANCES * tolerance) {
        spike.agenda.markChanged();
      }
    }
    if (decrease > tolerance) {
      estimate.wakeAround(block);
    }
  }

  /**
   * Takes at most {@code maxSteps} steps on a block, and returns whether no more are needed.
   *
   * @param needed the value of {@link Estimate#lossChange} that it must have a hope of reaching
   */
  boolean fit(List<Spike> spikes, double tolerance, int maxSteps, double needed) {
    this.needed = needed;
    damping = 0;

    for (int count = 0; count < maxSteps; count++) {
      linearize(spikes);
      trustsGradients = false;
      if (stepUntilBetter(spikes, tolerance)) {
        return true;
      }
    }
    return false;
  }

  private void linearize(List<Spike> spikes) {
    int parameters = estimate.parameters;
    if (step.length < spikes.size() * parameters) {
      step = new double[spikes.size() * parameters];
    }
    start.take(spikes);
    system.assemble(spikes);
    for (int i = 0; i < spikes.size(); i++) {
      Spike spike = spikes.get(i);
      if (spike.agenda.stale || !trustsGradients) {
        estimate.computeGradient(spike);
      }
      for (int p = 1; p < parameters; p++) {
        if (estimate.isHeld(spike, p)) {
          system.hold(i * parameters + p);
        }
      }
    }
  }

  /** Damps the step more and more until the loss falls. Returns whether no more are needed. */
  private boolean stepUntilBetter(List<Spike> spikes, double tolerance) {
    double change = 0;
    boolean moved = false;
    for (; damping <= MAX_DAMPING; damping = Math.max(FIRST_DAMPING, 8 * damping)) {
      boolean factored = system.factor(damping, STIFFNESS_IN_TOLERANCES * tolerance);
      undamped = factored && damping == 0;
      if (!factored) {
        continue;
      }
      double predicted = solve(spikes);
      boolean hopeless =
          !moved && damping == 0 && estimate.lossChange() - HOPE * predicted > needed;
      if (!(predicted > tolerance) || hopeless) {
        break;
      }
      change += takeStep(spikes);
      moved = true;
      if (change < 0) {
        // What is left after a step grows with how wrong the quadratic model was about it.
        double miss = 1 + change / predicted;
        boolean done = damping == 0 && predicted * (0.002 + 2 * miss * miss) < tolerance;

        if (miss < 0.5) {
          damping = damping > FIRST_DAMPING / 100 ? damping / 8 : 0;
        }
        return done;
      }
    }
    if (moved) {
      start.restore();
    }
    return true;
  }

  /** Computes the step, and returns the decrease that the quadratic model predicts for it. */
  private double solve(List<Spike> spikes) {
    int parameters = estimate.parameters;
    for (int i = 0; i < spikes.size(); i++) {
      System.arraycopy(spikes.get(i).descent, 0, step, i * parameters, parameters);
    }
    system.solve(step);
    double predicted = 0;
    for (int i = 0; i < spikes.size(); i++) {
      for (int p = 0; p < parameters; p++) {
        predicted += spikes.get(i).descent[p] * step[i * parameters + p];
      }
    }
    return predicted / 2;
  }

  /** Moves each spike from its start by at most one atom width. Returns the change of the loss. */
  private double takeStep(List<Spike> spikes) {
    for (int i = 0; i < spikes.size(); i++) {
      int at = i * estimate.parameters;

      for (int axis = 0; axis < position.length; axis++) {
        double limit = estimate.domain.scale(axis);
        double move =
            Math.abs(step[at + 1 + axis]) > limit
                ? Math.copySign(limit, step[at + 1 + axis])
                : step[at + 1 + axis];
        position[axis] = start.value(at + 1 + axis) + move;
      }
      double amplitude = start.value(at);
      estimate.move(
          spikes.get(i),
          Math.max(amplitude + step[at], LEAST_AMPLITUDE_SHARE * amplitude),
          position);
    }
    return estimate.commit();
  }
}
