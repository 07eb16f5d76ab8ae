package org.offgrid.solver;

/** Puts a solver together from its rules. */
public final class Solvers {
  private static final double LINK_WIDTHS = 3.5;
  private static final int MAX_BLOCK = 10;
  private static final int MAX_TRIAL_BLOCK = 5;
  private static final int MAX_ITERATIONS = 100;

  private Solvers() {}

  public static Solver create(Estimate estimate, Criterion criterion, SolverOptions options) {
    Trial trial = new Trial(estimate, new Neighbourhoods(estimate, LINK_WIDTHS, MAX_TRIAL_BLOCK));
    BlockDescent descent =
        new BlockDescent(
            estimate,
            new GaussSouthwell(estimate, options.blockThreshold),
            new GaussNewton(estimate, new Neighbourhoods(estimate, LINK_WIDTHS, MAX_BLOCK)),
            projection(estimate, new Pruning(estimate, criterion, trial), options));
    return new Rounds(estimate, criterion, descent, new Splitting(estimate, trial), MAX_ITERATIONS);
  }

  private static Projection projection(Estimate estimate, Pruning pruning, SolverOptions options) {
    if (options.separation == 0) {
      return pruning;
    }
    Separation separation = new Separation(estimate, options.separation);
    return () -> pruning.project() | separation.project();
  }
}
