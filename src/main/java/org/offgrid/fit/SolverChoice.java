package org.offgrid.fit;

import java.util.OptionalDouble;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.solver.SolverOptions;

/** The setup's keys that steer the solver, in the solver's own terms. */
public final class SolverChoice {
  /** For trial fits, which ask the same of every run. */
  public static final SolverChoice DEFAULT = of(Settings.DEFAULTS);

  final SolverOptions options;
  final double significance;

  private SolverChoice(SolverOptions options, double significance) {
    this.options = options;
    this.significance = significance;
  }

  public static SolverChoice of(Settings setup) {
    return new SolverChoice(
        SolverOptions.DEFAULTS
            .with(setup.get(Keys.SOLVER))
            .with(setup.get(Keys.UPDATE))
            .with(setup.get(Keys.SELECTION))
            .withLambda(
                setup.find(Keys.LAMBDA).map(OptionalDouble::of).orElse(OptionalDouble.empty()))
            .withSeed(setup.get(Keys.SEED))
            .withBlockThreshold(setup.get(Keys.BLOCK_THRESHOLD))
            .withSeparation(setup.find(Keys.SEPARATION).orElse(0.0)),
        setup.get(Keys.SIGNIFICANCE));
  }
}
