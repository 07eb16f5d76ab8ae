package org.offgrid.localize;

import org.offgrid.solver.SolverOptions;

/** The setup's keys that steer the solver, in the solver's own terms. */
final class SolverChoice {
  /** For trial fits, which ask the same of every run. */
  static final SolverChoice DEFAULT = of(Setup.builder().build());

  final SolverOptions options;
  final double significance;

  private SolverChoice(SolverOptions options, double significance) {
    this.options = options;
    this.significance = significance;
  }

  static SolverChoice of(Setup setup) {
    return new SolverChoice(
        SolverOptions.DEFAULTS
            .with(SolverOptions.Method.valueOf(setup.solver().name()))
            .with(SolverOptions.Update.valueOf(setup.update().name()))
            .with(SolverOptions.Selection.valueOf(setup.selection().name()))
            .withLambda(setup.lambda())
            .withSeed(setup.seed())
            .withBlockThreshold(setup.blockThreshold())
            .withSeparation(setup.separation().orElse(0)),
        setup.significance());
  }
}
