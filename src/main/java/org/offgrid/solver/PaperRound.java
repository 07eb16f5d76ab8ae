package org.offgrid.solver;

/** A round of the paper's methods: a pursuit, and then a descent to its end. */
final class PaperRound implements Round {
  private final Estimate estimate;
  private final Criterion criterion;
  private final Solver pursuit;
  private final Solver descent;
  private final Separation separation;
  private boolean idle;

  PaperRound(
      Estimate estimate,
      Criterion criterion,
      Solver pursuit,
      Solver descent,
      Separation separation) {
    this.estimate = estimate;
    this.criterion = criterion;
    this.pursuit = pursuit;
    this.descent = descent;
    this.separation = separation;
  }

  /** An estimate that holds spikes is the start, in place of the first pursuit. */
  @Override
  public StopReason run(int number, Nuisance.Change since, Monitor monitor) {
    int count = estimate.spikes.size();
    double loss = estimate.lossChange();
    double price = criterion.price();
    int merges = separation.merges();
    if (number > 0 || count == 0) {
      pursuit.solve(monitor);
      // The price has followed the residual down, and the tolerance with it.
      estimate.wakeAll();
    }
    StopReason reason = descent.solve(monitor);
    idle = estimate.spikes.size() <= count && loss - estimate.lossChange() < price;
    // If the data asked for spikes that the separation merged again, it was too wide.
    idle = idle && !(separation.merges() > merges && separation.narrow());
    return reason;
  }

  @Override
  public boolean wasIdle() {
    return idle;
  }

  @Override
  public StopReason settle(Nuisance.Change change, Monitor monitor) {
    estimate.wakeAll();
    return descent.solve(monitor);
  }
}
