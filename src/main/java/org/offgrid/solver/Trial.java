package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A tentative change to one spike's neighbourhood, which is refitted and then kept or undone. */
final class Trial {
  private static final int MAX_STEPS = 12;
  private static final int MAX_BLUR_STEPS = 3;

  /** A trial only decides, so it converges to this share of the price and no further. */
  private static final double TOLERANCE_IN_PRICES = 0.004;

  /** A step of a blur costs another descent, so it must gain so many tolerances. */
  private static final double BLUR_TOLERANCES = 10;

  /** The spikes that are refitted. The caller keeps it in step with what it adds or removes. */
  final List<Spike> block = new ArrayList<>();

  private final Estimate estimate;
  private final Neighbourhoods neighbourhoods;
  private final GaussNewton newton;
  private final BlurStep blurStep;
  private final Snapshot start;
  private double startLoss;

  Trial(Estimate estimate, Neighbourhoods neighbourhoods) {
    this.estimate = estimate;
    this.neighbourhoods = neighbourhoods;
    newton = new GaussNewton(estimate, neighbourhoods);
    blurStep = new BlurStep(estimate);
    start = new Snapshot(estimate);
  }

  /** Gathers the block: the spike itself comes first, and its nearest neighbour second. */
  void begin(Spike spike) {
    begin(spike, Collections.emptyList());
  }

  /** The same, without some spikes that the caller is about to remove. */
  void begin(Spike spike, List<Spike> gone) {
    neighbourhoods.gather(spike, block);
    for (int i = 0; i < gone.size(); i++) {
      block.remove(gone.get(i));
      block.add(gone.get(i));
    }
    start.take(block);
    block.subList(block.size() - gone.size(), block.size()).clear();
    startLoss = estimate.lossChange();
  }

  /** Commits and refits. Returns the change of the loss since the trial began. */
  double refit(double price) {
    return refit(price, Double.MAX_VALUE);
  }

  /** The same, but it gives up once that change cannot get under {@code needed}. */
  double refit(double price, double needed) {
    estimate.commit();
    double tolerance = TOLERANCE_IN_PRICES * price;
    boolean moved = !block.isEmpty();
    for (int count = 0; moved; count++) {
      newton.fit(block, tolerance, MAX_STEPS, startLoss + needed);
      moved = false;
      for (int i = 0; i < block.size() && count < MAX_BLUR_STEPS; i++) {
        moved |=
            blurStep.isFitted(block.get(i))
                && blurStep.take(block.get(i), BLUR_TOLERANCES * tolerance);
      }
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
