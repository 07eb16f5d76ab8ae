package org.offgrid.solver;

/** Which method runs, and with which rules. Immutable. */
public final class SolverOptions {
  /** Block descent with Gauss-Newton steps, the paper's selection rule, and no fixed separation. */
  public static final SolverOptions DEFAULTS = new SolverOptions(1e-3, 0);

  final double blockThreshold;
  final double separation;

  private SolverOptions(double blockThreshold, double separation) {
    this.blockThreshold = blockThreshold;
    this.separation = separation;
  }

  /** The share of the largest gradient from which a spike is selected. */
  public SolverOptions withBlockThreshold(double share) {
    return new SolverOptions(share, separation);
  }

  /** The paper's epsilon, in the domain's unit. With 0, the data decide which spikes merge. */
  public SolverOptions withSeparation(double epsilon) {
    return new SolverOptions(blockThreshold, epsilon);
  }
}
