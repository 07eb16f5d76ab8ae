package org.offgrid.solver;

import org.offgrid.solver.Nuisance.Change;

/**
 * A round of the default method: it widens and splits spikes, adds all that OP-COMP finds, and
 * descends.
 */
final class QuickRound implements Round {

  private static final int MAX_GATHERINGS = 4;
  private static final double FEW_SHARE = 0.1;

  /** Before this round, no trial is spent while the nuisance still changes much. */
  private static final int PATIENT_ROUNDS = 3;

  // The budget, in full descents on all spikes and a few more. Exact recovery needs more.
  private static final int NOISY_DESCENTS = 2;
  private static final int EXACT_DESCENTS = 4;
  private static final int SPARE_SPIKES = 20;

  /** A round that keeps the number of spikes and gains under this share of a price is the last. */
  private static final double IDLE_SHARE = 0.1;

  private final Estimate estimate;
  private final Criterion criterion;
  private final Nuisance nuisance;
  private final OpComp opComp;
  private final BlockDescent descent;
  private final Widening widening;
  private final Splitting splitting;
  private final int maxIterations;

  /** Null if all atoms have one shape. */
  private final Rebuilding rebuilding;

  private long firstGradient;
  private boolean idle;

  QuickRound(
      Estimate estimate,
      Criterion criterion,
      Nuisance nuisance,
      BlockDescent descent,
      Trial trial,
      int maxIterations) {
    this.estimate = estimate;
    this.criterion = criterion;
    this.nuisance = nuisance;
    this.opComp = new OpComp(estimate);
    this.descent = descent;
    widening = new Widening(estimate, trial);
    splitting = new Splitting(estimate, trial);
    rebuilding = estimate.operator.hasShapeAxis() ? new Rebuilding(estimate, trial) : null;
    this.maxIterations = maxIterations;
  }

  @Override
  public StopReason run(int number, Change since, Monitor monitor) {
    firstGradient = number == 0 ? estimate.gradientCount() : firstGradient;
    boolean gathers = number == 0 && nuisance.startsWell();
    if (gathers) {
      gather(monitor);
    }
    int count = estimate.spikes.size();
    double loss = estimate.lossChange();
    widening.refit(criterion);
    // Splits come first, while all is converged: else they would be credited with others' gains.
    if (since != Change.LARGE || number >= PATIENT_ROUNDS || !estimate.term.isNoisy()) {
      if (rebuilding != null) {
        rebuilding.rebuildAll(criterion);
      }
      splitting.splitAll(criterion);
    }
    if (!gathers) {
      extend(since == Change.LARGE);
    }
    StopReason reason = descent.run(criterion, maxIterations, monitor);
    idle =
        estimate.spikes.size() == count
            && loss - estimate.lossChange() < IDLE_SHARE * criterion.price();
    if (idle && since == Change.NONE && widening.widenAll(criterion)) {
      idle = false;
      return descent.run(criterion, maxIterations, monitor);
    }
    return reason;
  }

  @Override
  public boolean wasIdle() {
    return idle;
  }

  @Override
  public StopReason settle(Change change, Monitor monitor) {
    for (Spike spike : estimate.spikes) {

      spike.agenda.stale = true;
      spike.agenda.unsettled |= change == Change.LARGE;
      spike.agenda.needsPruning = true;
      if (change == Change.LARGE) {
        spike.agenda.markChanged();
      }
    }
    return descent.run(criterion, maxIterations, monitor);
  }

  /** Data that are not made of spikes would else be refined for minutes, to no end. */
  @Override
  public boolean isAffordable() {
    long spent = estimate.gradientCount() - firstGradient;
    return spent
        <= (long) (estimate.term.isNoisy() ? NOISY_DESCENTS : EXACT_DESCENTS)
            * maxIterations
            * (estimate.spikes.size() + SPARE_SPIKES);
  }

  /** Adds spikes with a single sweep in between, until few more come. */
  private void gather(Monitor monitor) {
    for (int pass = 0; pass < MAX_GATHERINGS; pass++) {
      if (extend(pass == 0) <= FEW_SHARE * estimate.spikes.size()) {
        return;
      }
      descent.run(criterion, 1, monitor);
    }
  }

  private int extend(boolean everywhere) {
    int added = opComp.extend(criterion, everywhere, Integer.MAX_VALUE);
    if (added > 0) {
      nuisance.notice();
    }
    return added;
  }
}
