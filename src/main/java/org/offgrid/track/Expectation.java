package org.offgrid.track;

import java.util.Arrays;
import org.offgrid.math.NormalEquations;

/**
 * What a track says of its emitter in one frame. Each prior is Student's, as tracks can surprise.
 */
final class Expectation {
  /** After the position's parameters. */
  static final int COUNTS = Emitter.GAINS;

  private static final double TAILS = 4;

  final double[] means = new double[COUNTS + 1];

  /** Infinite where it says nothing. */
  final double[] errors = new double[COUNTS + 1];

  Expectation() {
    Arrays.fill(errors, Double.POSITIVE_INFINITY);
  }

  /** Minus the logarithm of the prior, from zero. */
  double loss(Emitter emitter) {
    double loss = 0;
    for (int i = 0; i <= COUNTS; i++) {
      double value = emitter.values[i == COUNTS ? emitter.slot(emitter.first) : i];
      loss += (TAILS + 1) / 2 * Math.log1p(Math.pow((value - means[i]) / errors[i], 2) / TAILS);
    }
    return loss;
  }

  /** Adds the pull on one of an emitter's parameters to a row of the equations. */
  void pull(Emitter emitter, int parameter, NormalEquations equations, int row) {
    if (parameter < COUNTS || parameter == emitter.slot(emitter.first)) {
      int i = Math.min(parameter, COUNTS);
      double offset = emitter.values[parameter] - means[i];
      double weight = (TAILS + 1) / (TAILS * errors[i] * errors[i] + offset * offset);
      equations.add(row, row, weight);
      equations.descent[row] -= weight * offset;
    }
  }
}
