package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;

/** The Cramer-Rao bound of each fitted spike, with its neighbours unknown too. */
public final class Covariances {
  /** Further away, a neighbour adds under 1% to a standard error. */
  private static final double LINK_WIDTHS = 4.5;

  private static final int MAX_BLOCK = 8;

  /** Says no more than that a spike lies within a few atom widths, if the data say nothing. */
  private static final double WEAK_PRIOR = 1;

  private final Estimate estimate;
  private final Neighbourhoods neighbourhoods;
  private final BlockSystem system;
  private final List<Spike> block = new ArrayList<>();

  public Covariances(Estimate estimate) {
    this.estimate = estimate;
    neighbourhoods = new Neighbourhoods(estimate, LINK_WIDTHS, MAX_BLOCK);
    system = new BlockSystem(estimate);
  }

  /**
   * Computes what {@link Spike#standardError} returns.
   *
   * @param noiseVariance of a measurement of unit weight
   */
  public void compute(double noiseVariance) {
    long done = estimate.newMark();
    for (int i = 0; i < estimate.spikes.size(); i++) {
      Spike seed = estimate.spikes.get(i);
      if (seed.mark == done) {
        continue;
      }
      neighbourhoods.gather(seed, block);
      system.assemble(block);
      boolean solved = system.factor(0, WEAK_PRIOR * noiseVariance);
      // Of a chain that was cut, only the members gathered first have all their close neighbours.
      int complete = block.size() < MAX_BLOCK ? block.size() : 2;
      for (int member = 0; member < complete; member++) {
        Spike spike = block.get(member);
        spike.mark = done;
        for (int p = 1; p < estimate.parameters; p++) {
          double prior = Math.pow(estimate.domain.scale(p - 1), 2) / WEAK_PRIOR;
          double variance = noiseVariance * system.variance(member * estimate.parameters + p);
          spike.variance[p] = solved && variance < prior ? variance : prior;
        }
      }
    }
  }
}
