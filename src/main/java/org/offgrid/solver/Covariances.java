package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;

/** The Cramer-Rao bound of each fitted spike, with its neighbours unknown too. */
public final class Covariances {
  /** Further away, a neighbour adds under 1% to a standard error. */
  private static final double LINK_WIDTHS = 4.4;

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
      // Of a chain that was cut, only the first members and the inner ones have all their
      // neighbours.
      for (int member = 0; member < block.size(); member++) {
        Spike spike = block.get(member);
        if (member >= 2
            && block.size() == MAX_BLOCK
            && (spike.mark == done || !neighbourhoods.surrounds(spike, LINK_WIDTHS))) {
          continue;
        }
        spike.mark = done;
        for (int p = 1; p < estimate.parameters; p++) {
          double prior = estimate.domain.scale(p - 1) * estimate.domain.scale(p - 1) / WEAK_PRIOR;
          double variance = noiseVariance * system.variance(member * estimate.parameters + p);
          spike.variance[p] = solved && variance < prior ? variance : prior;
        }
      }
    }
  }
}
