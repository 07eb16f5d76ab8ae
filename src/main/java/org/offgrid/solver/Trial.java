package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;

/** A tentative change to one spike's neighbourhood, which is refitted and then kept or undone. */
final class Trial {
  private static final int MAX_STEPS = 12;

  /** A trial only decides, so it converges to this share of the price and no further. */
  private static final double TOLERANCE_IN_PRICES = 0.004;

  /** The spikes that are refitted. The caller keeps it in step with what it adds or removes. */
  final List<Spike> block = new ArrayList<>();

  private final Estimate estimate;
  private final Neighbourhoods neighbourhoods;
  private final GaussNewton newton;
  private final Snapshot start;
  private double startLoss;

  Trial(Estimate estimate, Neighbourhoods neighbourhoods) {
    this.estimate = estimate;
    this.neighbourhoods = neighbourhoods;
    newton = new GaussNewton(estimate, neighbourhoods);
    start = new Snapshot(estimate);
  }

  /** Gathers the block: the spike itself comes first, and its nearest neighbour second. */
  void begin(Spike spike) {
    neighbourhoods.gather(spike, block);
    start.take(block);
    startLoss = estimate.lossChange();
  }

  /** Commits and refits. Returns the change of the loss since the trial began. */
  double refit(double price) {
    return refit(price, -Double.MAX_VALUE, Double.MAX_VALUE);
  }

  /** The same, until that change is under {@code enough} or cannot get under {@code needed}. */
  double refit(double price, double enough, double needed) {
    estimate.commit();
    if (!block.isEmpty()) {
      newton.fit(
          block, TOLERANCE_IN_PRICES * price, MAX_STEPS, startLoss + enough, startLoss + needed);
    }
    return estimate.lossChange() - startLoss;
  }

  void keep() {
    for (int i = 0; i < block.size(); i++) {
      block.get(i).agenda.unsettled = true;
      block.get(i).forgetTrials();
      block.get(i).variance[0] = Double.NaN;
    }
    estimate.wakeAround(block);
  }

  /** Restores the first spikes. The caller has removed any that it added. */
  void undo() {
    start.restore();
  }
}
