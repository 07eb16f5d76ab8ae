package org.offgrid.simulate;

import java.util.SplittableRandom;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well512a;
import org.apache.commons.math3.special.Gamma;

/** Random streams that depend only on what they are for, so frames can be made in any order. */
enum RandomStreams {
  STRUCTURE,
  BEADS,
  MOLECULES,
  NOISE,
  BEAD_STACK,
  FRINGES,
  FLAT_FIELD,
  MOTION,
  FLICKER;

  /** Under this mean a search of the cumulative distribution is the quicker way. */
  private static final double SMALL_MEAN = 30;

  RandomGenerator stream(long seed, long index) {
    long purpose = new SplittableRandom(seed).nextLong() + ordinal();
    SplittableRandom mixer = new SplittableRandom(new SplittableRandom(purpose).nextLong() + index);
    return new Well512a(mixer.ints(16).toArray());
  }

  /** An exact Poisson draw. Commons Math's takes time in proportion to the mean. */
  static double poisson(RandomGenerator random, double mean) {
    return mean < SMALL_MEAN ? byInversion(random, mean) : byRejection(random, mean);
  }

  private static double byInversion(RandomGenerator random, double mean) {
    double probability = Math.exp(-mean);
    double left = random.nextDouble() - probability;
    int count = 0;
    while (left > 0 && probability > 0) {
      probability *= mean / ++count;
      left -= probability;
    }
    return count;
  }

  /** Hörmann's transformed rejection with squeeze (PTRS); the constants are the method's. */
  private static double byRejection(RandomGenerator random, double mean) {
    double b = 0.931 + 2.53 * Math.sqrt(mean);
    double a = -0.059 + 0.02483 * b;
    while (true) {
      double u = random.nextDouble() - 0.5;
      double v = random.nextDouble();
      double margin = 0.5 - Math.abs(u);
      double count = Math.floor((2 * a / margin + b) * u + mean + 0.43);
      if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
        return count;
      }
      double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
      if (count >= 0
          && Math.log(height) <= count * Math.log(mean) - mean - Gamma.logGamma(count + 1)) {
        return count;
      }
    }
  }
}
