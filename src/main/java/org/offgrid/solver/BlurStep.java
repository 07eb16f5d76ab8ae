package org.offgrid.solver;

/**
 * Newton's step on one spike's blur, between the steps of the descent. A blur hardly trades against
 * a position, so it needs no place in a block's system, and points pay nothing for it.
 */
final class BlurStep {
  /** A step changes a spot's variance by at most this factor. */
  private static final double MOST_FACTOR = 1.8;

  private final Estimate estimate;
  private final int dimension;
  private final double[] moments;

  // Of the spike that was last measured: the loss's slope and curvature by its blur, with its
  // amplitude free, and the variance of its spot.
  private double descent;
  private double curvature;
  private double variance;

  BlurStep(Estimate estimate) {
    this.estimate = estimate;
    dimension = estimate.domain.dimension();
    moments = new double[dimension * dimension];
  }

  /** A blur adds half its variance times the second derivative along each axis. */
  private void measure(Spike spike) {
    estimate.term.correlateSecondOrder(spike.atom, moments);
    double alongX = moments[0];
    double alongY = moments[dimension + 1];
    double slopes = (spike.gram[dimension + 2] + spike.gram[2 * dimension + 4]) / 2;
    descent = spike.amplitude * (alongX + alongY) / 2;
    curvature = Math.pow(spike.amplitude * slopes, 2) / spike.gram[0];
    variance = Math.pow(estimate.domain.scale(0), 2) + spike.blur;
  }

  /** What the loss would gain if the spike could be as much wider as it likes. */
  double promise(Spike spike) {
    measure(spike);
    double step = descent / curvature;
    return spike.blur + step > estimate.blurs.usual
        ? descent * step / 2 + estimate.blurs.cost(spike.blur)
        : 0;
  }

  /** Whether a spike's blur is fitted, and not just the usual one. */
  boolean isFitted(Spike spike) {
    return estimate.blurs.spread > 0 || spike.blur != estimate.blurs.usual;
  }

  /** Steps if that gains the tolerance, commits, and returns whether the spike has changed. */
  boolean take(Spike spike, double tolerance) {
    measure(spike);
    BlurPrior prior = estimate.blurs;
    double best = spike.blur + descent / curvature;
    double shrinkage = 1 / (1 + curvature * prior.spread * prior.spread);
    double usual = prior.spread == 0 ? prior.usual : best + shrinkage * (prior.usual - best);
    boolean staysWide =
        estimate.isWide(spike) && best > usual && gain(spike, best) > gain(spike, usual);
    double next = staysWide ? best : usual;
    double before = spike.blur;
    double amplitude = spike.amplitude;
    if (!(gain(spike, next) > tolerance)) {
      return false;
    }
    double change = moveTo(spike, next);
    if (change < 0
        || !estimate.isWide(spike)
            && change < prior.price / 2
            && prior.cost(before) == prior.price) {
      return true;
    }
    estimate.move(spike, amplitude, spike.position, before);
    estimate.commit();
    return false;
  }

  /** Takes the whole step that was last measured, whatever the prior. */
  void widen(Spike spike) {
    moveTo(spike, spike.blur + descent / curvature);
  }

  private double gain(Spike spike, double blur) {
    double step = blur - spike.blur;
    return step * (descent - curvature * step / 2)
        + estimate.blurs.cost(spike.blur)
        - estimate.blurs.cost(blur);
  }

  /** Returns the change of the loss. */
  private double moveTo(Spike spike, double wanted) {
    double blur =
        Math.min(
            Math.min(wanted, spike.atom.mostBlur()), spike.blur + (MOST_FACTOR - 1) * variance);
    blur = Math.max(blur, spike.blur + (1 / MOST_FACTOR - 1) * variance);
    estimate.move(spike, spike.amplitude, spike.position, blur);
    double change = estimate.commit();
    // The amplitude follows at once, since the two trade against each other.
    estimate.computeGradient(spike);
    estimate.term.gram(spike.atom, spike.atom, spike.gram);
    estimate.move(
        spike,
        Math.max(spike.amplitude / 2, spike.amplitude + spike.descent[0] / spike.gram[0]),
        spike.position);
    return change + estimate.commit();
  }
}
