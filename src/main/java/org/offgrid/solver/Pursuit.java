package org.offgrid.solver;

/**
 * The greedy loop of OP-COMP, SCOMP and Sliding Frank-Wolfe: add the best spike, refit all
 * amplitudes, and in the last two let all spikes slide.
 */
final class Pursuit implements Solver {
  /**
   * Each so many spikes found, a search adds one more, so that searches stay few in a big field.
   */
  private static final int SPIKES_PER_EXTRA = 100;

  /** OP-COMP ends at spikes that gain this share of its first one: a hundredth in amplitude. */
  private static final double LEAST_SHARE = 1e-4;

  /** Where the next spikes go. */
  interface Finder {
    /** Adds at most so many spikes, the best first, and returns how many. */
    int add(int most);
  }

  private final Estimate estimate;
  private final Criterion criterion;
  private final Finder finder;
  private final AmplitudeFit amplitudes;
  private final Solver slide;

  /** With null for the descent that follows each new spike, this is OP-COMP. */
  Pursuit(Estimate estimate, Criterion criterion, Finder finder, Solver slide) {
    this.estimate = estimate;
    this.criterion = criterion;
    this.finder = finder;
    this.slide = slide;
    amplitudes = new AmplitudeFit(estimate);
  }

  /** Adds at the peaks of the normalized correlation, as OP-COMP and SCOMP do. */
  static Pursuit matching(Estimate estimate, Criterion criterion, Solver slide) {
    OpComp peaks = new OpComp(estimate);
    return new Pursuit(estimate, criterion, most -> peaks.extend(criterion, true, most), slide);
  }

  @Override
  public StopReason solve(Monitor monitor) {
    double firstGain = 0;
    boolean stalled = false;
    while (monitor.proceed(estimate)) {
      if (criterion.isMet()) {
        return StopReason.TOLERANCE;
      }
      int count = estimate.spikes.size();
      double loss = estimate.lossChange();
      // If the projection took the best spike back, all others get their turn at once.
      int added = finder.add(stalled ? Integer.MAX_VALUE : 1 + count / SPIKES_PER_EXTRA);
      if (added == 0) {
        return StopReason.CONVERGED;
      }
      amplitudes.run(criterion.tolerance());
      if (slide != null) {
        slide.solve(monitor);
      }
      double gain = loss - estimate.lossChange();
      firstGain = firstGain > 0 ? firstGain : gain / added;
      boolean idle = !(gain > criterion.price() / 2);
      if (idle && stalled || slide == null && gain / added < LEAST_SHARE * firstGain) {
        return StopReason.CONVERGED;
      }
      stalled = idle;
      criterion.follow();
    }
    return StopReason.CANCELED;
  }
}
