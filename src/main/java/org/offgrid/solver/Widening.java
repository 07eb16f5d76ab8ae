package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Gives spots their own widths. Points get the first try, since a few close ones look much like one
 * wide spot. Once they have converged, a spike alone or with its nearest neighbours gives way to
 * one wide spike, if that explains the data at a lower price.
 */
final class Widening {
  /** In atom widths: the pieces of the widest spot lie this far apart. */
  private static final double REACH_WIDTHS = 6;

  private static final int MOST_PIECES = 32;

  /** A lone spike is tried when its residual promises this share of the price. */
  private static final double PROMISING_SHARE = 0.7;

  /** A refit may win back all but this share of what the first guess of a wide spike loses. */
  private static final double HOPE = 0.2;

  /** In atom widths: the pieces of a wide spot have a neighbour this near. */
  private static final double TOUCHING_WIDTHS = 3.5;

  private final Estimate estimate;
  private final Trial trial;
  private final BlurStep step;
  private final Mixture mixture;
  private final List<Spike> pieces = new ArrayList<>();
  private final List<Spike> changed = new ArrayList<>();

  Widening(Estimate estimate, Trial trial) {
    this.estimate = estimate;
    this.trial = trial;
    step = new BlurStep(estimate);
    mixture = new Mixture(estimate.domain);
  }

  /** Takes one step on each blur that is fitted. */
  void refit(Criterion criterion) {
    changed.clear();
    for (int i = 0; i < estimate.spikes.size(); i++) {
      Spike spike = estimate.spikes.get(i);
      if (step.isFitted(spike) && step.take(spike, criterion.tolerance())) {
        spike.agenda.unsettled = true;
        spike.agenda.needsPruning = true;
        changed.add(spike);
      }
    }
    estimate.wakeAround(changed);
  }

  /** Looks at each spike that has changed since its last look. Returns whether any gave way. */
  boolean widenAll(Criterion criterion) {
    boolean any = false;
    for (int i = estimate.spikes.size() - 1; i >= 0 && Double.isFinite(estimate.blurs.price); i--) {
      Spike spike = estimate.spikes.get(Math.min(i, estimate.spikes.size() - 1));
      if (spike.agenda.needsWidening) {
        spike.agenda.needsWidening = false;
        any |= join(spike, criterion) || !estimate.isWide(spike) && widen(spike, criterion);
      }
    }
    return any;
  }

  private boolean widen(Spike spike, Criterion criterion) {
    if (spike.agenda.looksSingle
        || !(step.promise(spike) > PROMISING_SHARE * estimate.blurs.price)) {
      return false;
    }
    trial.begin(spike);
    step.widen(spike);
    return settle(spike, 0, criterion);
  }

  /** Tries the seed with as many of its nearest neighbours as promises most. */
  private boolean join(Spike seed, Criterion criterion) {
    if (!estimate.hasNeighbourWithin(seed, TOUCHING_WIDTHS)) {
      return false;
    }
    estimate.collectNear(seed, REACH_WIDTHS * estimate.domain.scale(0), pieces);

    mixture.clear();
    int best = 0;
    double most = 0;
    double saving = -criterion.price() - estimate.blurs.price;
    for (Spike next = seed;
        next != null && mixture.pieces.size() < MOST_PIECES;
        next = mixture.takeNearest(pieces)) {
      mixture.add(next);
      saving += criterion.price() + (estimate.isWide(next) ? estimate.blurs.price : 0);
      if (next != seed && saving - HOPE * mixture.leastLossAsOne() > most) {
        double promise = saving - HOPE * mixture.lossAsOne();
        best = promise > most ? mixture.pieces.size() : best;
        most = promise > most ? promise : most;
      }
    }
    if (best == 0) {
      return false;
    }
    mixture.keepFirst(best);
    return replace(criterion);
  }

  private boolean replace(Criterion criterion) {
    Spike kept = Collections.max(mixture.pieces, Comparator.comparingDouble(Spike::amplitude));
    List<Spike> gone = new ArrayList<>(mixture.pieces);
    gone.remove(kept);
    double saving = 0;
    for (Spike piece : gone) {
      saving += Math.min(criterion.price(piece), criterion.price());
    }
    trial.begin(kept, gone);
    gone.forEach(estimate::remove);
    estimate.move(
        kept, mixture.amplitude, mixture.centre, Math.min(mixture.blur, kept.atom.mostBlur()));
    boolean isKept = settle(kept, saving, criterion);
    if (isKept) {
      gone.forEach(estimate::discard);
    }
    return isKept;
  }

  private boolean settle(Spike wide, double saving, Criterion criterion) {
    boolean isBetter = trial.refit(criterion.price()) < saving && estimate.isWide(wide);
    if (isBetter) {
      trial.keep();
    } else {
      trial.undo();
      trial.block.forEach(spike -> spike.agenda.needsWidening &= spike != wide);
    }
    return isBetter;
  }
}
