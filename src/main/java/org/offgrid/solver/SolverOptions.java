package org.offgrid.solver;

import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Which method runs, and with which rules. Immutable: each method returns a changed copy. */
public final class SolverOptions {
  /** Block descent with Gauss-Newton steps, the paper's selection rule, and no fixed separation. */
  public static final SolverOptions DEFAULTS = new SolverOptions();

  /** How spikes are found, and when they descend. */
  public enum Method {
    /** OP-COMP, then projected descent on the selected blocks. */
    BCD,
    /** OP-COMP, then projected descent on all spikes at every iteration. */
    PGD,
    /** Sliding COMP: a descent to convergence after each new spike. */
    SCOMP,
    /** Sliding Frank-Wolfe. */
    SFW
  }

  /** How a block descends. */
  public enum Update {
    /** Damped Gauss-Newton steps. */
    NEWTON,
    /** The paper's: FISTA with restart. */
    FISTA
  }

  /** Which spikes form the next block. */
  public enum Selection {
    /** The paper's: those whose gradient is at least a share of the largest. */
    THRESHOLD,
    /** The same, with each gradient divided by the root of its curvature. */
    LIPSCHITZ,
    /** Neighbourhoods in turn. */
    CYCLIC,
    /** Neighbourhoods drawn at random. */
    RANDOM
  }

  Method method = Method.BCD;
  Update update = Update.NEWTON;
  Selection selection = Selection.THRESHOLD;
  double blockThreshold = 1e-3;
  double separation;
  OptionalDouble lambda = OptionalDouble.empty();
  long seed = 1;

  private SolverOptions() {}

  public SolverOptions with(Method method) {
    return changed(copy -> copy.method = method);
  }

  public SolverOptions with(Update update) {
    return changed(copy -> copy.update = update);
  }

  /** PGD selects all spikes, whatever the rule. */
  public SolverOptions with(Selection selection) {
    return changed(copy -> copy.selection = selection);
  }

  /** The share of the largest gradient from which a spike is selected. */
  public SolverOptions withBlockThreshold(double share) {
    return changed(copy -> copy.blockThreshold = share);
  }

  /** The paper's epsilon, in the domain's unit. With 0, the data decide which spikes merge. */
  public SolverOptions withSeparation(double epsilon) {
    return changed(copy -> copy.separation = epsilon);
  }

  /** What a unit of amplitude adds to the loss in Sliding Frank-Wolfe. Empty: from the data. */
  public SolverOptions withLambda(OptionalDouble lambda) {
    return changed(copy -> copy.lambda = lambda);
  }

  /** For the random selection rule. */
  public SolverOptions withSeed(long seed) {
    return changed(copy -> copy.seed = seed);
  }

  private SolverOptions changed(Consumer<SolverOptions> change) {
    SolverOptions copy = new SolverOptions();
    copy.method = method;
    copy.update = update;
    copy.selection = selection;
    copy.blockThreshold = blockThreshold;
    copy.separation = separation;
    copy.lambda = lambda;
    copy.seed = seed;
    change.accept(copy);
    return copy;
  }
}
