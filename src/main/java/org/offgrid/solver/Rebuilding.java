package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.offgrid.image.Box;
import org.offgrid.math.Quantiles;

/**
 * Frees a fit that is trapped among atoms of many shapes, where one blurred spike can stand for two
 * sharp ones, or several sharp ones for a blurred one. No descent leads from the one to the other,
 * so a doubtful neighbourhood is started afresh in a few ways, and the best outcome stays.
 */
final class Rebuilding {
  /** The residual under a spike is doubtful from this many standard deviations of its power. */
  private static final double DOUBTFUL_MISFIT = 2.5;

  /** Where the PSF is wrong, all spikes misfit. So many times the median counts as none. */
  private static final double USUAL_MISFITS = 1.5;

  /** So are spikes that lie within this many atom widths of each other. */
  private static final double CLOSE_WIDTHS = 3;

  /** So is one with under this share of the mean amplitude: it may be a piece of a blurred spot. */
  private static final double FRAGMENT_SHARE = 0.4;

  private static final double STACK_WIDTHS = 0.12;

  /** An outcome must be better by this share of the price, or it is the same one again. */
  private static final double LEAST_GAIN = 0.1;

  // A close pair is doubtful from this misfit on, or in a block of so many.
  private static final double PAIR_MISFIT = 0.3;
  private static final int CROWD = 4;

  /** No further spike costs less than this share of the price. */
  private static final double LEAST_PAIR_SHARE = 0.25;

  /** Outcomes differ by whole prices, so their fits may end so many times sooner than others. */
  private static final double COARSENESS = 8;

  private final Estimate estimate;
  private final Trial trial;
  private final Search search;
  private final int shapeAxis;
  private final List<Spike> old = new ArrayList<>();
  private final List<Spike> nearby = new ArrayList<>();
  private final List<Peak> peaks = new ArrayList<>();
  private final double[] products;
  private final float[] excessPower;
  private double typicalAmplitude;
  private double usualMisfit;

  Rebuilding(Estimate estimate, Trial trial) {
    this.estimate = estimate;
    this.trial = trial;
    search = estimate.operator.newSearch();
    shapeAxis = estimate.domain.dimension() - 1;
    products = new double[estimate.parameters * estimate.parameters];
    excessPower = estimate.operator.layout().newSignal();
  }

  /** Looks at each spike whose neighbourhood is new. */
  void rebuildAll(Criterion criterion) {
    double total = 0;
    boolean any = false;
    for (int i = 0; i < estimate.spikes.size(); i++) {
      total += estimate.spikes.get(i).amplitude;
      any |= estimate.spikes.get(i).agenda.needsRebuilding;
    }
    if (!any) {
      return;
    }
    measureExcess();
    usualMisfit = USUAL_MISFITS * Quantiles.of(estimate.spikes, this::misfit).median();
    typicalAmplitude = total / estimate.spikes.size();
    for (int i = estimate.spikes.size() - 1; i >= 0; i--) {
      Spike spike = estimate.spikes.get(Math.min(i, estimate.spikes.size() - 1));
      if (spike.agenda.needsRebuilding) {
        spike.agenda.needsRebuilding = false;
        rebuild(spike, criterion);
      }
    }
  }

  private void measureExcess() {
    PoissonLikelihood term = (PoissonLikelihood) estimate.term;
    float[] score = term.score();
    float[] counts = term.counts();
    float[] model = term.model();
    float[] trust = term.trust();
    float[] excess = excessPower;
    for (int i = 0; i < excess.length; i++) {
      excess[i] = score[i] * (counts[i] - model[i]) - trust[i];
    }
  }

  private boolean rebuild(Spike spike, Criterion criterion) {
    double misfit = misfit(spike) - usualMisfit;
    boolean misfits = misfit > DOUBTFUL_MISFIT;
    if (misfits && split(spike, criterion)) {
      return true;
    }
    estimate.collectNear(spike, CLOSE_WIDTHS * estimate.domain.scale(0), nearby);
    boolean weakOfPair = nearby.stream().anyMatch(other -> other.amplitude > spike.amplitude);
    if (weakOfPair && misfit < PAIR_MISFIT) {
      // A lone pair that fits so well is seldom trapped. In a crowd, others hide the misfit.
      trial.begin(spike);
      weakOfPair = trial.block.size() >= CROWD;
    }
    boolean faint = spike.amplitude < FRAGMENT_SHARE * typicalAmplitude;
    return (misfits || weakOfPair || faint)
        && (regrow(spike, criterion)
            || weakOfPair && mirror(spike, criterion)
            || stack(spike, criterion));
  }

  private double misfit(Spike spike) {
    spike.atom.setSketched(true);
    spike.atom().correlate(excessPower, products);
    double power = products[0];
    if (power > 0) {
      estimate.term.plainGram(spike.atom, products);
    }
    spike.atom.setSketched(false);
    return power > 0 ? power / Math.sqrt(2 * products[0]) : 0;
  }

  /** Into two of the middle shape, along its longer axis. */
  private boolean split(Spike spike, Criterion criterion) {
    int axis = spike.curvature(1) < spike.curvature(2) ? 0 : 1;
    double offset = spike.amplitude * Math.sqrt(spike.gram[0] / spike.curvature(axis + 1) / 2);
    begin(spike);
    take(spike);
    for (int side = -1; side <= 1; side += 2) {
      double[] position = spike.position.clone();
      position[axis] += side * Math.min(offset, 2 * estimate.domain.scale(axis));
      position[shapeAxis] = middleShape();
      put(estimate.probe(position), spike.amplitude / 3);
    }
    return settle(refit(criterion), criterion);
  }

  /** To the other side of the middle shape. */
  private boolean mirror(Spike spike, Criterion criterion) {
    begin(spike);
    take(spike);
    double[] position = spike.position.clone();
    position[shapeAxis] = 2 * middleShape() - position[shapeAxis];
    put(estimate.probe(position), spike.amplitude);
    return settle(refit(criterion), criterion);
  }

  /**
   * With its nearest neighbour, into two at that one's place, a little to either side of its shape.
   */
  private boolean stack(Spike spike, Criterion criterion) {
    begin(spike);
    if (old.size() < 2) {
      return false;
    }
    Spike nearest = old.get(1);
    take(spike);
    take(nearest);
    for (int side = -1; side <= 1; side += 2) {
      double[] position = nearest.position.clone();
      position[shapeAxis] += side * STACK_WIDTHS * estimate.domain.scale(shapeAxis);
      put(estimate.probe(position), (spike.amplitude + nearest.amplitude) / 2);
    }
    return settle(refit(criterion), criterion);
  }

  /** From nothing, one spike at a time, with all refitted after each. */
  private boolean regrow(Spike seed, Criterion criterion) {
    begin(seed);
    Box region = new Box().set(seed.atom.support());
    for (Spike spike : old) {
      region.cover(spike.atom.support());
      take(spike);
    }
    double change = trial.refit(COARSENESS * criterion.price());
    while (trial.block.size() <= old.size() && addBest(region, criterion)) {
      change = refit(criterion);
    }
    return settle(change, criterion);
  }

  /** Gives up once the outcome cannot pay for itself. */
  private double refit(Criterion criterion) {
    int more = trial.block.size() - old.size();
    double price = criterion.price();
    double needed = -LEAST_GAIN * price - (more > 0 ? LEAST_PAIR_SHARE : 0.5) * more * price;
    return trial.refit(COARSENESS * price, needed);
  }

  private boolean addBest(Box region, Criterion criterion) {
    peaks.clear();
    search.findPeaks(estimate.term, region, Math.sqrt(2 * criterion.price()), peaks);
    if (peaks.isEmpty()) {
      return false;
    }
    Peak best = Collections.min(peaks);
    Spike spike = estimate.probe(best.position);
    estimate.term.gram(spike.atom, spike.atom, spike.gram);
    put(spike, best.correlation / spike.atomNorm());
    return true;
  }

  private double middleShape() {
    return (estimate.domain.lower(shapeAxis) + estimate.domain.upper(shapeAxis)) / 2;
  }

  private void begin(Spike spike) {
    trial.begin(spike);
    old.clear();
    old.addAll(trial.block);
  }

  private void take(Spike spike) {
    estimate.remove(spike);
    trial.block.remove(spike);
  }

  private void put(Spike spike, double amplitude) {
    estimate.insert(spike, amplitude);
    trial.block.add(spike);
  }

  /** Keeps the outcome if it lowers the loss by more than its further spikes cost. */
  private boolean settle(double change, Criterion criterion) {
    int more = trial.block.size() - old.size();
    double price = criterion.price();
    if (more > 0) {
      price =
          criterion.price(
              Collections.min(trial.block, Comparator.comparingDouble(Spike::amplitude)));
    }
    // A spike less saves only half a price, so that no pair is undone that paid its own.
    double cost = more > 0 ? more * price : more * price / 2;
    boolean better = !trial.block.isEmpty() && change + cost < -LEAST_GAIN * criterion.price();
    if (better) {
      trial.keep();
      old.stream().filter(spike -> !spike.alive).forEach(estimate::discard);
      return true;
    }
    trial.block.removeAll(old);
    trial.block.forEach(estimate::remove);
    trial.undo();
    trial.block.forEach(estimate::discard);
    return false;
  }
}
