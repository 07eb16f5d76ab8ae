package org.offgrid.solver;

import java.util.function.Supplier;
import org.offgrid.solver.SolverOptions.Method;
import org.offgrid.solver.SolverOptions.Selection;
import org.offgrid.solver.SolverOptions.Update;

/** Puts a solver together from its rules. */
public final class Solvers {
  private static final double LINK_WIDTHS = 3.3;
  private static final int MAX_BLOCK = 7;
  private static final int MAX_TRIAL_BLOCK = 5;
  private static final int MAX_ITERATIONS = 100;

  /** For the paper's methods, which run each descent to its end. */
  private static final int MAX_LONG_ITERATIONS = 1000;

  private final Estimate estimate;
  private final Nuisance nuisance;
  private final SolverOptions options;
  private final Separation separation;

  private Solvers(Estimate estimate, Nuisance nuisance, SolverOptions options) {
    this.nuisance = nuisance;
    this.estimate = estimate;
    this.options = options;
    separation =
        options.separation == 0 && options.update == Update.FISTA
            ? Separation.fromData(estimate)
            : new Separation(estimate, options.separation);
  }

  public static Solver create(Estimate estimate, Criterion criterion, SolverOptions options) {
    return create(estimate, criterion, Nuisance.NONE, options);
  }

  /** The same for a model that holds more than spikes. */
  public static Solver create(
      Estimate estimate, Criterion criterion, Nuisance nuisance, SolverOptions options) {
    if (options.method == Method.BCD && options.update == Update.NEWTON && !isBlind(options)) {
      return new Solvers(estimate, nuisance, options).assemble(criterion);
    }
    // Made anew for each run, so that no rule remembers an earlier frame.
    return monitor -> new Solvers(estimate, nuisance, options).assemble(criterion).solve(monitor);
  }

  /** OP-COMP alone, which leaves more spikes than there are. */
  public static Solver opComp(Estimate estimate, Criterion criterion) {
    return Pursuit.matching(estimate, criterion, null);
  }

  /**
   * The descent of BCD or PGD from the spikes that the estimate holds, for one run. It returns to
   * OP-COMP only if it converges with some of the signal left.
   */
  public static Solver descent(Estimate estimate, Criterion criterion, SolverOptions options) {
    return new Solvers(estimate, Nuisance.NONE, options).afterOpComp(criterion);
  }

  private Solver afterOpComp(Criterion criterion) {
    return alternate(criterion, opComp(estimate, criterion), toConvergence(criterion));
  }

  private Solver alternate(Criterion criterion, Solver pursuit, Solver descent) {
    Solver noticed =
        monitor -> {
          StopReason reason = pursuit.solve(monitor);
          nuisance.notice();
          return reason;
        };
    return new OuterLoop(
        estimate,
        criterion,
        nuisance,
        new PaperRound(estimate, criterion, noticed, descent, separation));
  }

  private Solver assemble(Criterion criterion) {
    if (options.method == Method.SFW) {
      SlidingFrankWolfe pursuit =
          new SlidingFrankWolfe(estimate, criterion, options.lambda, this::toConvergence);
      Solver descent = options.lambda.isPresent() ? pursuit.slide() : toConvergence(criterion);
      return alternate(criterion, pursuit, descent);
    }
    if (options.method == Method.SCOMP) {
      Solver descent = toConvergence(criterion);
      Solver pursuit = Pursuit.matching(estimate, criterion, descent);
      return alternate(criterion, pursuit, descent);
    }
    if (options.method == Method.PGD || options.update == Update.FISTA) {
      return afterOpComp(criterion);
    }
    Trial trial = trial();

    Round round =
        new QuickRound(
            estimate,
            criterion,
            nuisance,
            newton(criterion, trial),
            trial,
            turns() * MAX_ITERATIONS);
    return new OuterLoop(estimate, criterion, nuisance, round);
  }

  private Solver toConvergence(Criterion criterion) {
    BlockDescent descent =
        options.update == Update.FISTA ? fista(criterion) : newton(criterion, trial());
    return monitor -> descent.run(criterion, turns() * MAX_LONG_ITERATIONS, monitor);
  }

  private BlockDescent newton(Criterion criterion, Trial trial) {
    return new BlockDescent(
        estimate,
        selection(),
        new GaussNewton(estimate, new Neighbourhoods(estimate, LINK_WIDTHS, MAX_BLOCK)),
        withSeparation(new Pruning(estimate, criterion, trial)));
  }

  private BlockDescent fista(Criterion criterion) {
    Supplier<Fista> fista = () -> new Fista(estimate, criterion, separation);
    // Atoms that all overlap form no clusters, and PGD is by its nature one block.
    boolean whole =
        options.method != Method.BCD
            || isBlind(options)
            || Double.isInfinite(estimate.operator.reach());
    return new BlockDescent(
        estimate,
        selection(),
        whole ? fista.get() : new ClusteredFista(estimate, LINK_WIDTHS, fista),
        withSeparation(new Redundancy(estimate, criterion, options.separation == 0)));
  }

  private Trial trial() {
    return new Trial(estimate, new Neighbourhoods(estimate, LINK_WIDTHS, MAX_TRIAL_BLOCK));
  }

  private Projection withSeparation(Projection byLoss) {
    if (options.separation == 0 && options.update == Update.NEWTON) {
      return byLoss;
    }
    return () -> byLoss.project() | separation.project();
  }

  private SelectionRule selection() {
    if (options.method == Method.PGD) {
      return (awake, selected) -> selected.addAll(estimate.spikes);
    }
    boolean takesSleepers = options.update == Update.FISTA;
    switch (options.selection) {
      case LIPSCHITZ:
        return new GaussSouthwellLipschitz(estimate, options.blockThreshold, takesSleepers);
      case CYCLIC:
        return new CyclicRule(estimate);
      case RANDOM:
        return new RandomRule(estimate, options.seed);
      default:
        return new GaussSouthwell(estimate, options.blockThreshold, takesSleepers);
    }
  }

  private static boolean isBlind(SolverOptions options) {
    return options.selection == Selection.CYCLIC || options.selection == Selection.RANDOM;
  }

  /** How many iterations it takes to reach every awake spike. */
  private int turns() {
    return isBlind(options) ? BlindRule.TURNS : 1;
  }
}
