package org.offgrid.solver;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.offgrid.kernel.Kernels;
import org.offgrid.psf.GaussianPsf;
import org.offgrid.psf.TirfOperator;
import org.offgrid.simulate.Microscopes;

/** A noiseless problem with known spikes, ready to solve. Spike i has amplitude 1 + i / 10. */
final class Planted {
  /** The paper's microscope on a smaller field. */
  static final Operator MICROSCOPE =
      new TirfOperator(
          32,
          32,
          new GaussianPsf(186, 100),
          Double.POSITIVE_INFINITY,
          Microscopes.paper().depthProfile(),
          800);

  final LeastSquares term;
  final Estimate estimate;
  final Criterion criterion;
  private final double[][] positions;

  Planted(Operator operator, double[]... positions) {
    this.positions = positions;
    double[] signal = new double[operator.layout().size() + Kernels.PADDING];
    Atom atom = operator.newAtom();
    for (int i = 0; i < positions.length; i++) {
      atom.moveTo(positions[i]);
      atom.addTo(signal, 1 + i / 10.0);
    }
    term = new LeastSquares(operator.layout(), Arrays.copyOf(signal, operator.layout().size()));
    estimate = new Estimate(operator, term);
    criterion = new ExactRecovery(term, 5, 0);
  }

  /** Spikes at random in the domain's inner part, over {@code gap} atom widths apart. */
  static Planted scattered(Operator operator, int count, double gap, long seed) {
    Domain domain = operator.domain();
    Random random = new Random(seed);
    List<double[]> placed = new ArrayList<>();
    while (placed.size() < count) {
      double[] next = random.doubles(domain.dimension(), 0.1, 0.9).toArray();
      Arrays.setAll(next, a -> domain.lower(a) + next[a] * (domain.upper(a) - domain.lower(a)));
      if (placed.stream().allMatch(other -> domain.squaredWidths(other, next) > gap * gap)) {
        placed.add(next);
      }
    }
    return new Planted(operator, placed.toArray(new double[0][]));
  }

  StopReason solve(SolverOptions options) {
    return Solvers.create(estimate, criterion, options).solve(state -> true);
  }

  /** Every spike is found once, to a thousandth of an atom's width and of its amplitude. */
  void assertRecovered() {
    assertEquals(positions.length, estimate.spikes.size());
    for (int i = 0; i < positions.length; i++) {
      double[] position = positions[i];
      double amplitude = 1 + i / 10.0;
      assertTrue(
          "spike " + i,
          estimate.spikes.stream()
              .filter(spike -> estimate.domain.squaredWidths(spike.position, position) < 1e-6)
              .anyMatch(spike -> Math.abs(spike.amplitude / amplitude - 1) < 1e-3));
    }
  }
}
