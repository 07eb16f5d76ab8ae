package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The current spikes, with the data term that they explain. Additions, moves and removals reach the
 * term at the next {@link #commit}. Not thread-safe.
 */
public final class Estimate {
  /** Beyond this share of the reach, two atoms meet only with their far tails. */
  private static final double WAKING_SHARE = 0.58;

  /** Up to this signal-to-noise ratio, noise hides the error of an extrapolated atom. */
  private static final double ROUGH_STRENGTH = 120;

  final Operator operator;
  final Domain domain;
  final DataTerm term;

  /** Parameters of one spike: its amplitude and its coordinates. */
  final int parameters;

  final List<Spike> spikes = new ArrayList<>();

  final Neighbours neighbours;
  final BlurPrior blurs;
  private final double wakingRadius;
  private final PendingBoxes pendingBoxes = new PendingBoxes();
  private final List<Spike> spare = new ArrayList<>();

  private final double[] mean;
  private double lossChange;
  private double penalty;
  private double pendingPenalty;
  private double largestAmplitude;
  private long gradientCount;
  private long lastMark;

  /** Starts with no spikes, from a term whose model holds none. */
  public Estimate(Operator operator, DataTerm term) {
    this(operator, term, BlurPrior.POINTS);
  }

  /** The same for spikes that have widths of their own. */
  public Estimate(Operator operator, DataTerm term, BlurPrior blurs) {
    this.blurs = blurs;
    this.operator = operator;
    this.domain = operator.domain();
    this.term = term;
    this.parameters = domain.dimension() + 1;
    wakingRadius = WAKING_SHARE * operator.reach();
    this.neighbours = new Neighbours(domain, wakingRadius);
    this.mean = new double[domain.dimension()];
  }

  public List<Spike> spikes() {
    return Collections.unmodifiableList(spikes);
  }

  /** How many times the gradient of one spike has been computed. */
  public long gradientCount() {
    return gradientCount;
  }

  /** Forgets all spikes without touching the term, which the caller fills with new data. */
  public void reset() {
    spare.addAll(spikes);
    spikes.clear();
    neighbours.clear();
    lossChange = 0;
    largestAmplitude = 0;
  }

  /** Adds a spike and commits. */
  public Spike add(double amplitude, double[] position) {
    Spike spike = probe(position);
    term.gram(spike.atom, spike.atom, spike.gram);
    insert(spike, amplitude);
    commit();
    return spike;
  }

  /** Replaces the list's content by the other spikes within a radius along the first two axes. */
  public void collectNear(Spike centre, double radius, List<Spike> found) {
    neighbours.collect(centre, radius, found);
  }

  /** No spike has had a larger amplitude since the last reset. */
  public double largestAmplitude() {
    return largestAmplitude;
  }

  /** A spike that is not part of the estimate yet. Insert it or discard it. */
  Spike probe(double[] position) {
    return probe(position, blurs.usual);
  }

  Spike probe(double[] position, double blur) {
    Spike spike =
        spare.isEmpty()
            ? new Spike(operator.newAtom(), domain.dimension())
            : spare.remove(spare.size() - 1);
    spike.alive = false;
    spike.amplitude = 0;
    spike.gram[0] = 0;
    spike.forgetTrials();
    spike.variance[0] = Double.NaN;
    setBlur(spike, blur);
    spike.atom.moveTo(clamp(spike, position));
    return spike;
  }

  /** Of a spike that is not in the model, and is placed next. */
  void setBlur(Spike spike, double blur) {
    spike.blur = blur;
    spike.atom.setBlur(blur);
  }

  /** Whether its blur is not one of the usual ones. */
  public boolean isWide(Spike spike) {
    return blurs.isWide(spike.blur);
  }

  /** Hands back a spike that is not in the estimate, and that no list refers to any more. */
  void discard(Spike spike) {
    spare.add(spike);
  }

  /** Sets the position of a spike that is not in the model. */
  void place(Spike spike, double[] position) {
    double square = spike.amplitude * spike.amplitude * spike.gram[0];
    if (square < ROUGH_STRENGTH * ROUGH_STRENGTH) {
      spike.atom.stepTo(clamp(spike, position));
    } else {
      spike.atom.moveTo(clamp(spike, position));
    }
  }

  private double[] clamp(Spike spike, double[] position) {
    for (int axis = 0; axis < spike.position.length; axis++) {
      spike.position[axis] = domain.clamp(axis, position[axis]);
    }
    return spike.position;
  }

  void insert(Spike spike, double amplitude) {
    spike.amplitude = amplitude;
    spike.alive = true;
    spike.agenda.stale = true;
    spike.agenda.unsettled = true;
    spike.agenda.markChanged();
    spike.index = spikes.size();
    spikes.add(spike);
    neighbours.insert(spike);
    pendingPenalty += blurs.cost(spike.blur);
    deposit(spike, amplitude);
  }

  void remove(Spike spike) {
    deposit(spike, -spike.amplitude);
    spike.alive = false;
    neighbours.remove(spike);
    pendingPenalty -= blurs.cost(spike.blur);
    Spike last = spikes.remove(spikes.size() - 1);
    if (last != spike) {
      last.index = spike.index;
      spikes.set(last.index, last);
    }
  }

  /** Gives a spike new parameters, with its position clipped to the domain. */
  void move(Spike spike, double amplitude, double[] position) {
    move(spike, amplitude, position, spike.blur);
  }

  void move(Spike spike, double amplitude, double[] position, double blur) {
    deposit(spike, -spike.amplitude);
    if (blur != spike.blur) {
      pendingPenalty += blurs.cost(blur) - blurs.cost(spike.blur);
      setBlur(spike, blur);
    }
    spike.amplitude = amplitude;
    spike.agenda.stale = true;
    place(spike, position);
    neighbours.update(spike);
    deposit(spike, amplitude);
  }

  /** The same, for a caller that writes the change into the term's pending array itself. */
  void moveUnrendered(Spike spike, double amplitude, double[] position) {
    account(spike, -spike.amplitude);
    spike.amplitude = amplitude;
    spike.agenda.stale = true;
    place(spike, position);
    neighbours.update(spike);
    account(spike, amplitude);
  }

  /** Removes a spike, and moves another to the mean of the two, weighted by amplitude. */
  void merge(Spike gone, Spike kept) {
    double total = gone.amplitude + kept.amplitude;
    for (int axis = 0; axis < mean.length; axis++) {
      double share = total > 0 ? gone.amplitude / total : 0;
      mean[axis] = kept.position[axis] + share * (gone.position[axis] - kept.position[axis]);
    }
    remove(gone);
    move(kept, total, mean);
    kept.agenda.unsettled = true;
  }

  private void deposit(Spike spike, double amplitude) {
    term.add(spike.atom, amplitude);
    account(spike, amplitude);
  }

  private void account(Spike spike, double amplitude) {
    largestAmplitude = Math.max(largestAmplitude, amplitude);
    pendingPenalty += penalty * amplitude;
    pendingBoxes.add(spike.atom.support());
  }

  /** Brings the term up to date, and returns the change of the loss. */
  double commit() {
    double change = pendingBoxes.flush(term) + pendingPenalty;
    pendingPenalty = 0;
    lossChange += change;
    return change;
  }

  /** The sum of all changes of the loss that spikes have made. */
  double lossChange() {
    return lossChange;
  }

  /** What each unit of amplitude adds to the loss: the lambda of Sliding Frank-Wolfe, or 0. */
  double penalty() {
    return penalty;
  }

  void setPenalty(double lambda) {
    for (Spike spike : spikes) {
      lossChange += (lambda - penalty) * spike.amplitude;
    }
    penalty = lambda;
    wakeAll();
  }

  /** Calls every spike into question, after a change of the loss or of the price. */
  void wakeAll() {
    for (Spike spike : spikes) {
      spike.agenda.stale = true;
      spike.agenda.markChanged();
    }
  }

  /** Computes a spike's direction of steepest descent. */
  void computeGradient(Spike spike) {
    term.correlate(spike.atom, spike.descent);
    spike.descent[0] -= penalty;
    for (int i = 1; i < parameters; i++) {
      spike.descent[i] *= spike.amplitude;
    }
    spike.agenda.stale = false;
    gradientCount++;
  }

  /** Whether a parameter presses on a bound of the domain, by the last gradient. */
  boolean isHeld(Spike spike, int parameter) {
    return parameter > 0
        && domain.blocks(parameter - 1, spike.position[parameter - 1], spike.descent[parameter]);
  }

  /** What the loss would gain if each parameter of the spike alone took its Newton step. */
  double promisedDecrease(Spike spike) {
    double sum = 0;
    for (int p = 0; p < parameters; p++) {
      double curvature = spike.curvature(p);
      if (curvature > 0 && !isHeld(spike, p)) {
        sum += spike.descent[p] * spike.descent[p] / curvature;
      }
    }
    return sum / 2;
  }

  /** Marks as stale the spikes outside a block that share measurements with it. */
  void wakeAround(List<Spike> block) {
    long mark = newMark();
    for (int i = 0; i < block.size(); i++) {
      block.get(i).mark = mark;
    }
    if (Double.isInfinite(wakingRadius)) {
      spikes.forEach(spike -> spike.agenda.stale |= spike.mark != mark);
      return;
    }
    for (int i = 0; i < block.size(); i++) {
      neighbours.wake(block.get(i), mark);
    }
  }

  /** A value that no spike's mark holds yet, for noting membership of a set. */
  long newMark() {
    return ++lastMark;
  }

  boolean hasNeighbourWithin(Spike spike, double widths) {
    for (int i = 0; i < spike.nearCount; i++) {
      if (domain.squaredWidths(spike.position, spike.near[i].position) < widths * widths) {
        return true;
      }
    }
    return false;
  }
}
