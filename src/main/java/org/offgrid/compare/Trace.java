package org.offgrid.compare;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.commons.math3.util.ResizableDoubleArray;
import org.offgrid.Progress;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.LeastSquares;
import org.offgrid.solver.Solver;

/** One run of one solver on one signal, with its state before each iteration and at the end. */
final class Trace {
  private static final long COARSEST_TICK_NANOS = 100_000;
  private static final LongSupplier CLOCK = clock();

  final ResizableDoubleArray milliseconds = new ResizableDoubleArray();
  final ResizableDoubleArray squaredResiduals = new ResizableDoubleArray();

  /** The gradients computed since the last state, as a share of its spikes. NaN for none. */
  final ResizableDoubleArray gradientShares = new ResizableDoubleArray();

  final List<Dirac> found;
  long gradients;

  private final LeastSquares term;
  private final long start;
  private int spikes;

  /** Runs the solver. */
  Trace(Solver solver, Estimate estimate, LeastSquares term, int dimension, Progress progress) {
    this.term = term;
    start = CLOCK.getAsLong();
    solver.solve(
        state -> {
          record(state);
          return !progress.isCanceled();
        });
    record(estimate);
    found = Dirac.of(estimate, dimension);
  }

  private void record(Estimate estimate) {
    milliseconds.addElement((CLOCK.getAsLong() - start) / 1e6);
    squaredResiduals.addElement(term.squaredResidual());
    double computed = estimate.gradientCount() - gradients;
    gradientShares.addElement(computed > 0 && spikes > 0 ? computed / spikes : Double.NaN);
    spikes = estimate.spikes().size();
    gradients = estimate.gradientCount();
  }

  int iterations() {
    return milliseconds.getNumElements() - 1;
  }

  double totalMilliseconds() {
    return milliseconds.getElement(iterations());
  }

  double lastResidual() {
    return squaredResiduals.getElement(iterations());
  }

  /** The thread's CPU time, which other work disturbs least. Windows counts it too coarsely. */
  private static LongSupplier clock() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    if (!threads.isCurrentThreadCpuTimeSupported() || !threads.isThreadCpuTimeEnabled()) {
      return System::nanoTime;
    }
    long tick = Long.MAX_VALUE;
    long last = threads.getCurrentThreadCpuTime();
    for (int ticks = 0; ticks < 5; ) {
      long now = threads.getCurrentThreadCpuTime();
      if (now != last) {
        tick = Math.min(tick, now - last);
        last = now;
        ticks++;
      }
    }
    return tick > COARSEST_TICK_NANOS ? System::nanoTime : threads::getCurrentThreadCpuTime;
  }
}
