package org.offgrid.solver;

import org.offgrid.solver.Criterion.Revision;

/**
 * OP-COMP and then the projected descent, as in the paper, repeated until the residual holds
 * nothing that pays the criterion's price.
 */
final class Rounds implements Solver {
  private static final int MAX_ROUNDS = 40;

  private static final int MAX_STALLED = 4;
  private static final int MAX_GATHERINGS = 4;
  private static final double FEW_SHARE = 0.1;
  private static final double GROUP_WIDTHS = 2.5;

  /** Before this round, no trial is spent while the criterion still changes much. */
  private static final int PATIENT_ROUNDS = 3;

  // The budget, in full descents on all spikes and a few more.
  private static final int MAX_DESCENTS = 3;
  private static final int SPARE_SPIKES = 50;

  /** A round that keeps the number of spikes and gains under this share of a price is the last. */
  private static final double IDLE_SHARE = 0.1;

  private final Estimate estimate;
  private final Criterion criterion;
  private final OpComp opComp;
  private final BlockDescent descent;
  private final Splitting splitting;
  private final int maxIterations;

  /** Null if all atoms have one shape. */
  private final Rebuilding rebuilding;

  Rounds(
      Estimate estimate,
      Criterion criterion,
      BlockDescent descent,
      Trial trial,
      int maxIterations) {
    this.estimate = estimate;
    this.criterion = criterion;
    this.opComp = new OpComp(estimate);
    this.descent = descent;
    splitting = new Splitting(estimate, trial);
    rebuilding = estimate.operator.hasShapeAxis() ? new Rebuilding(estimate, trial) : null;
    this.maxIterations = maxIterations;
  }

  @Override
  public StopReason solve(Monitor monitor) {
    Revision revision = Revision.LARGE;
    int mostSpikes = 0;
    int stalled = 0;
    long firstGradient = estimate.gradientCount();
    boolean gathered = criterion.startsWell();
    if (gathered) {
      gather(monitor);
    }
    for (int round = 0; round < MAX_ROUNDS && isAffordable(firstGradient); round++) {
      int count = estimate.spikes.size();
      double loss = estimate.lossChange();
      // Splits come first, while all is converged: else they would be credited with others' gains.
      boolean calm =
          revision != Revision.LARGE || round >= PATIENT_ROUNDS || !estimate.term.isNoisy();
      if (calm) {
        if (rebuilding != null) {
          rebuilding.rebuildAll(criterion);
        }
        splitting.splitAll(criterion);
      }
      if (round > 0 || !gathered) {
        extend(revision == Revision.LARGE);
      }
      StopReason reason = descent.run(criterion, maxIterations, monitor);
      if (reason == StopReason.CANCELED || reason == StopReason.TOLERANCE) {
        return reason;
      }
      boolean idle =
          estimate.spikes.size() == count
              && loss - estimate.lossChange() < IDLE_SHARE * criterion.price();
      // Spikes on the edge of significance can come and go for ever.
      stalled = revision != Revision.NONE || estimate.spikes.size() > mostSpikes ? 0 : stalled + 1;
      mostSpikes = Math.max(mostSpikes, estimate.spikes.size());
      if (idle && round > 0 && revision == Revision.NONE || stalled == MAX_STALLED) {
        return reason;
      }
      revision = criterion.revise();
      if (revision == Revision.SLIGHT || revision == Revision.LARGE) {
        for (Spike spike : estimate.spikes) {
          // A lone spike's gradient tells whether it must move. In a group, that can hide a long
          // way.
          spike.agenda.stale = true;
          spike.agenda.unsettled |=
              revision == Revision.LARGE || estimate.hasNeighbourWithin(spike, GROUP_WIDTHS);
          spike.agenda.needsPruning = true;
          if (revision == Revision.LARGE) {
            spike.agenda.markChanged();
            spike.agenda.survivedStrength = 0;
          }
        }
        descent.run(criterion, maxIterations, monitor);
      }
    }
    return StopReason.ITERATION_LIMIT;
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
      criterion.notice();
    }
    return added;
  }

  /** Data that are not made of spikes would else be refined for minutes, to no end. */
  private boolean isAffordable(long firstGradient) {
    long spent = estimate.gradientCount() - firstGradient;
    return spent <= (long) MAX_DESCENTS * maxIterations * (estimate.spikes.size() + SPARE_SPIKES);
  }
}
