package org.offgrid.solver;

/**
 * Finds spikes that stand for two. Such a pair leaves a residual that is elongated along its axis,
 * and so correlates with the atom's second derivative, where a search for peaks sees little.
 */
final class Splitting {
  /** A split is tried when the elongation promises this share of the price. */
  private static final double PROMISING_SHARE = 0.15;

  /** A split seldom gains this many times what the elongation promises. */
  private static final double HOPE = 2;

  /** In log-likelihood: a split that misses its price by more is too unlikely to matter. */
  private static final double NARROW_MISS = 2;

  private static final int POWER_ITERATIONS = 10;

  private final Estimate estimate;
  private final Trial trial;
  private final int dimension;
  private final double[] moments;
  private final double[] widths;
  private final double[] direction;
  private final double[] scratch;

  Splitting(Estimate estimate, Trial trial) {
    this.estimate = estimate;
    this.trial = trial;
    dimension = estimate.domain.dimension();
    moments = new double[dimension * dimension];
    widths = new double[dimension];
    direction = new double[dimension];
    scratch = new double[dimension];
  }

  /** Tries each spike that has changed since its last try. Returns how many were split. */
  int splitAll(Criterion criterion) {
    int count = estimate.spikes.size();
    for (int i = 0; i < count; i++) {
      Spike spike = estimate.spikes.get(i);
      if (spike.agenda.needsSplitting) {
        spike.agenda.needsSplitting = false;
        // The squared elongation is four times the gain that it promises.
        double least = Math.sqrt(4 * PROMISING_SHARE * criterion.price());
        spike.atom.setSketched(true);
        double elongation = elongation(spike, least);
        spike.atom.setSketched(false);
        spike.agenda.looksSingle = !(elongation > least);
        if (elongation > least) {
          trySplit(spike, elongation, criterion);
        }
      }
    }
    return estimate.spikes.size() - count;
  }

  /** The largest eigenvalue of the residual's second moments in units of their noise. */
  private double elongation(Spike spike, double least) {
    if (!estimate.term.correlateSecondOrder(spike.atom, moments)) {
      return 0;
    }
    double[] gram = spike.gram;
    for (int axis = 0; axis < dimension; axis++) {
      double cross = gram[axis + 1];
      double own = gram[(axis + 1) * (dimension + 2)] - cross * cross / gram[0];
      widths[axis] = own > 0 ? Math.sqrt(gram[0] / own) : 0;
    }
    double norm = spike.atomNorm();
    // The blur may have taken up what a pair would leave.
    double excess = Math.max(0, spike.blur - estimate.blurs.usual);
    for (int axis = 0; axis < 2 && excess > 0; axis++) {
      moments[axis * (dimension + 1)] +=
          spike.amplitude * excess * gram[0] / Math.pow(widths[axis], 4);
    }
    double squares = 0;
    for (int i = 0; i < dimension; i++) {
      for (int j = 0; j < dimension; j++) {
        moments[i * dimension + j] *= widths[i] * widths[j] / norm;
        squares += moments[i * dimension + j] * moments[i * dimension + j];
      }
    }

    return squares > least * least ? largestEigenvalue(Math.sqrt(squares)) : 0;
  }

  /** Power iteration on the moments, shifted by a bound so that no eigenvalue is negative. */
  private double largestEigenvalue(double bound) {
    for (int i = 0; i < dimension; i++) {
      // Unequal entries, so that no symmetric pair lies exactly across the start.
      direction[i] = 1 / (1 + 0.37 * i);
    }
    double length = 0;
    for (int count = 0; count < POWER_ITERATIONS; count++) {
      double squares = 0;
      for (int i = 0; i < dimension; i++) {
        scratch[i] = bound * direction[i];
        for (int j = 0; j < dimension; j++) {
          scratch[i] += moments[i * dimension + j] * direction[j];
        }
        squares += scratch[i] * scratch[i];
      }
      length = Math.sqrt(squares);
      for (int i = 0; i < dimension; i++) {
        direction[i] = scratch[i] / length;
      }
    }
    return length - bound;
  }

  private void trySplit(Spike spike, double elongation, Criterion criterion) {
    double offset = Math.min(1, Math.sqrt(elongation / (spike.amplitude * spike.atomNorm())));
    double half = spike.amplitude / 2;
    Spike twin = estimate.probe(displaced(spike, 2 * offset));
    double guess = priceOfPair(spike, twin, criterion);
    double promise = elongation * elongation / 4;
    if (HOPE * promise < guess - NARROW_MISS) {
      notePossiblePair(spike, twin, 0.5, chance(promise, guess, criterion));
      estimate.discard(twin);
      return;
    }
    trial.begin(spike);
    estimate.place(twin, displaced(spike, offset));
    estimate.move(spike, half, displaced(spike, -offset), twin.blur);
    estimate.insert(twin, half);
    trial.block.add(twin);
    double gain = -trial.refit(criterion.price(), NARROW_MISS - guess);

    double price = criterion.price(twin.amplitude < spike.amplitude ? twin : spike);
    if (gain > price) {
      trial.keep();
    } else {
      notePossiblePair(
          spike,
          twin,
          twin.amplitude / (twin.amplitude + spike.amplitude),
          chance(gain, price, criterion));
      estimate.remove(twin);
      trial.undo();
      estimate.discard(twin);
    }
  }

  /** Of a pair. What a price adds to a lone spike's is a wide margin for the model's errors. */
  private static double chance(double gain, double price, Criterion criterion) {
    double softening = Math.min(1, criterion.price() / price);
    double lack = Math.max((price - gain) * softening * softening, softening * price - gain);
    return 1 / (1 + Math.exp(lack));
  }

  /** What a twin would cost if the two shared the spike's amplitude. The model is not touched. */
  private static double priceOfPair(Spike spike, Spike twin, Criterion criterion) {
    double whole = spike.amplitude;
    double blur = spike.blur;
    System.arraycopy(spike.gram, 0, twin.gram, 0, spike.gram.length);
    twin.amplitude = whole / 2;
    spike.amplitude = whole / 2;
    spike.blur = twin.blur;
    double price = criterion.price(twin);
    spike.amplitude = whole;
    spike.blur = blur;
    return price;
  }

  /**
   * A split that failed narrowly may be true all the same, and the spike then off by the spread.
   */
  private void notePossiblePair(Spike spike, Spike twin, double share, double chance) {
    for (int axis = 0; axis < dimension; axis++) {
      double distance = twin.position[axis] - spike.position[axis];
      spike.pairVariance[axis] = chance * share * (1 - share) * distance * distance;
    }
  }

  private double[] displaced(Spike spike, double offset) {
    for (int axis = 0; axis < dimension; axis++) {
      double limit = estimate.domain.scale(axis);
      double move = offset * direction[axis] * widths[axis];
      scratch[axis] = spike.position[axis] + Math.max(-limit, Math.min(move, limit));
    }
    return scratch;
  }
}
