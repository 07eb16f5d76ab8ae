package org.offgrid.compare;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.offgrid.table.Chart;
import org.offgrid.table.Chart.Mark;

/** The paper's plots of a finished comparison, for the signal on which PGD took its median time. */
public final class ContestCharts {
  private final Contest comparison;
  private final int signal;

  private ContestCharts(Contest comparison) {
    this.comparison = comparison;
    List<Trace> pgd = comparison.traces.get(Contender.PGD);
    signal =
        IntStream.range(0, pgd.size())
            .boxed()
            .sorted(Comparator.comparingDouble(index -> pgd.get(index).totalMilliseconds()))
            .toArray(Integer[]::new)[pgd.size() / 2];
  }

  public static List<Chart> of(Contest comparison) {
    return new ContestCharts(comparison).all();
  }

  private List<Chart> all() {
    Function<Trace, double[]> time = trace -> trace.milliseconds.getElements();
    Function<Trace, double[]> iteration =
        trace -> IntStream.rangeClosed(0, trace.iterations()).asDoubleStream().toArray();
    return Arrays.asList(
        curves(
            chart("residual against time", "time [ms]", "squared residual").logY(),
            time,
            trace -> trace.squaredResiduals.getElements()),
        curves(chart("time against iterations", "iteration", "time [ms]"), iteration, time),
        curves(
            chart("share of gradients computed", "iteration", "gradients / spikes"),
            iteration,
            trace -> trace.gradientShares.getElements()),
        spikes("OP-COMP", Contender.OP_COMP),
        spikes("PGD", Contender.PGD),
        spikes("BCD", Contender.BCD));
  }

  private Chart chart(String subject, String xLabel, String yLabel) {
    String title = comparison.problem.name + ", signal " + (signal + 1) + ": " + subject;
    return new Chart(title, xLabel, yLabel);
  }

  private Chart curves(Chart chart, Function<Trace, double[]> x, Function<Trace, double[]> y) {
    Trace pgd = trace(Contender.PGD);
    Trace bcd = trace(Contender.BCD);
    return chart
        .line("PGD", 0, x.apply(pgd), y.apply(pgd))
        .line("BCD", 1, x.apply(bcd), y.apply(bcd));
  }

  /** With depth it is a side view, since that is where the solvers differ. */
  private Chart spikes(String name, Contender contender) {
    Problem problem = comparison.problem;
    int last = problem.operator.domain().dimension() - 1;
    List<Dirac> truth = problem.signals.get(signal);
    List<Dirac> found = trace(contender).found;
    return chart(
            truth.size() + " true spikes (o), " + found.size() + " of " + name + " (x)",
            "x" + problem.axisUnit,
            "xyz".charAt(last) + problem.axisUnit)
        .add(Mark.CIRCLES, null, 0, Dirac.along(0, truth), Dirac.along(last, truth))
        .add(Mark.CROSSES, null, 1, Dirac.along(0, found), Dirac.along(last, found));
  }

  private Trace trace(Contender contender) {
    return comparison.traces.get(contender).get(signal);
  }
}
