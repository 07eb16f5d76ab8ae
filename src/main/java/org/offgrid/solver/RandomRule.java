package org.offgrid.solver;

import java.util.List;
import java.util.Random;

/** Draws among the awake spikes with equal chances. */
final class RandomRule extends BlindRule {
  private final Random random;

  RandomRule(Estimate estimate, long seed) {
    super(estimate);
    random = new Random(seed);
  }

  @Override
  Spike next(List<Spike> awake) {
    return awake.get(random.nextInt(awake.size()));
  }
}
