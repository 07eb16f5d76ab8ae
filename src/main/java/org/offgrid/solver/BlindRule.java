package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;

/**
 * A rule that looks at no gradient: it picks a share of the awake spikes, each with its close
 * neighbours. One spike at a time, an overlapping pair would take thousands of turns.
 */
abstract class BlindRule implements SelectionRule {
  /** A block holds one awake spike in so many. Fewer would make listing them the main cost. */
  static final int TURNS = 4;

  private static final double LINK_WIDTHS = 3;
  private static final int MAX_NEIGHBOURHOOD = 10;

  private final Estimate estimate;
  private final Neighbourhoods neighbourhoods;
  private final List<Spike> neighbourhood = new ArrayList<>();

  BlindRule(Estimate estimate) {
    this.estimate = estimate;
    neighbourhoods = new Neighbourhoods(estimate, LINK_WIDTHS, MAX_NEIGHBOURHOOD);
  }

  /** One of the awake spikes, which are in the estimate's order. */
  abstract Spike next(List<Spike> awake);

  @Override
  public final void select(List<Spike> awake, List<Spike> selected) {
    long taken = estimate.newMark();
    for (int picks = 0; picks * TURNS < awake.size(); picks++) {
      neighbourhoods.gather(next(awake), neighbourhood);
      for (Spike spike : neighbourhood) {
        if (spike.mark != taken) {
          spike.mark = taken;
          selected.add(spike);
        }
      }
    }
  }
}
