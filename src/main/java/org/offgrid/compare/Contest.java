package org.offgrid.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.solver.Criterion;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.ExactRecovery;
import org.offgrid.solver.LeastSquares;
import org.offgrid.solver.SolverOptions;

/** The paper's experiment on one problem: every solver on every signal, timed. */
public final class Contest {
  private static final double SIGNIFICANCE = Setup.builder().build().significance();

  final Problem problem;

  /** Each contender's fastest run on each signal. All its runs on a signal do the same work. */
  final Map<Contender, List<Trace>> traces = new EnumMap<>(Contender.class);

  private final SolverOptions options;
  private final double tolerance;

  /**
   * Prepares the runs.
   *
   * @param options the block threshold and seed that all solvers share
   * @param epsilon the separation in atom widths, or 0 to take it from the data
   * @param tolerance the squared residual at which a solver stops
   */
  public Contest(Problem problem, SolverOptions options, double epsilon, double tolerance) {
    this.problem = problem;
    this.options = options.withSeparation(epsilon * problem.atomWidth());
    this.tolerance = tolerance;
  }

  /**
   * Runs all solvers in turn on one signal after the other, so that none gets the machine's better
   * moments. An untimed turn comes first, for the JIT. Returns false if it was canceled.
   */
  public static boolean run(List<Contest> comparisons, int repeats, Progress progress) {
    long total = repeats * comparisons.stream().mapToLong(Contest::signals).sum();
    long done = 0;
    for (Contest comparison : comparisons) {
      comparison.turn(0, progress);
      for (int count = 0; count < repeats * comparison.signals(); count++) {
        int signal = count % comparison.signals();
        comparison
            .turn(signal, progress)
            .forEach((contender, trace) -> comparison.keepFaster(contender, signal, trace));
        if (progress.isCanceled()) {
          return false;
        }
        progress.advance(++done, total);
      }
    }
    return true;
  }

  private int signals() {
    return problem.signals.size();
  }

  private void keepFaster(Contender contender, int signal, Trace trace) {
    List<Trace> kept = traces.computeIfAbsent(contender, key -> new ArrayList<>());
    if (signal == kept.size()) {
      kept.add(trace);
    } else if (trace.totalMilliseconds() < kept.get(signal).totalMilliseconds()) {
      kept.set(signal, trace);
    }
  }

  private Map<Contender, Trace> turn(int signal, Progress progress) {
    double[] measurements = problem.measure(signal);
    Map<Contender, Trace> turn = new EnumMap<>(Contender.class);
    for (Contender contender : Contender.values()) {
      List<Dirac> start =
          contender.isDescent ? turn.get(Contender.OP_COMP).found : Collections.emptyList();
      turn.put(contender, solve(contender, measurements, start, progress));
    }
    return turn;
  }

  private Trace solve(
      Contender contender, double[] measurements, List<Dirac> start, Progress progress) {
    LeastSquares term = new LeastSquares(problem.operator.layout(), measurements);
    Criterion criterion = new ExactRecovery(term, SIGNIFICANCE, tolerance);
    Estimate estimate = new Estimate(problem.operator, term);
    for (Dirac spike : start) {
      estimate.add(spike.amplitude, spike.position);
      criterion.follow();
    }
    int dimension = problem.operator.domain().dimension();
    return new Trace(
        contender.solver(estimate, criterion, options), estimate, term, dimension, progress);
  }
}
