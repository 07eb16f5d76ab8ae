package org.offgrid.solver;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.Test;
import org.offgrid.optics.FourierOperator;
import org.offgrid.solver.SolverOptions.Method;
import org.offgrid.solver.SolverOptions.Update;

/** The steps that make each method what its name says. */
public class PaperStepsTest {
  private static final SolverOptions FISTA = SolverOptions.DEFAULTS.with(Update.FISTA);
  private static final Operator LINE = new FourierOperator(1, 200, 0.02, 1);

  @Test
  public void opCompLeavesMoreSpikesThanThereAreWithLeastSquaresAmplitudes() {
    Planted problem = Planted.scattered(Planted.MICROSCOPE, 12, 2, 1);
    double before = problem.term.squaredResidual();
    Solvers.opComp(problem.estimate, problem.criterion).solve(state -> true);
    assertTrue(problem.estimate.spikes.size() > 15);
    assertTrue(problem.term.squaredResidual() < 0.02 * before);
    for (Spike spike : problem.estimate.spikes) {
      problem.estimate.computeGradient(spike);
      assertTrue(spike.amplitude > 0);
      assertEquals(0, spike.descent[0] / spike.gram[0], 1e-3);
    }
  }

  @Test
  public void fistaLowersTheLossAtEveryIterationAndResolvesAPair() {
    Planted problem = new Planted(LINE, new double[] {0.5}, new double[] {0.52});
    Estimate estimate = problem.estimate;
    estimate.add(1.5, new double[] {0.495});
    estimate.add(0.5, new double[] {0.53});
    List<Double> residuals = new ArrayList<>();
    Fista fista = new Fista(estimate, problem.criterion, new Separation(estimate, 0));
    for (int block = 0; block < 8; block++) {
      fista.descend(estimate.spikes, 0, state -> residuals.add(problem.term.squaredResidual()));
    }
    for (int i = 1; i < residuals.size(); i++) {
      assertTrue(residuals.get(i) <= residuals.get(i - 1));
    }
    problem.assertRecovered();
  }

  @Test
  public void separationMergesIntoTheWeightedMean() {
    Estimate estimate = new Planted(LINE).estimate;
    estimate.add(3, new double[] {0.5});
    estimate.add(1, new double[] {0.8});
    estimate.add(1, new double[] {0.54});
    assertTrue(!new Separation(estimate, 0.039).project());
    assertTrue(new Separation(estimate, 0.041).project());
    assertEquals(2, estimate.spikes.size());
    assertEquals(4, estimate.spikes.get(0).amplitude, 1e-12);
    assertEquals(0.51, estimate.spikes.get(0).position[0], 1e-12);
  }

  @Test
  public void epsilonNarrowsToAClosePairUnlessItIsGiven() {
    double[][] pair = {{0.5}, {0.514}};
    Planted free = new Planted(LINE, pair);
    free.solve(FISTA);
    free.assertRecovered();

    Planted held = new Planted(LINE, pair);
    held.solve(FISTA.withSeparation(0.02));
    assertFalse(held.estimate.spikes.isEmpty());
    for (Spike spike : held.estimate.spikes) {
      assertEquals(null, new Separation(held.estimate, 0.02).tooClose(spike));
    }
    assertTrue(held.term.squaredResidual() > 1e-5);
  }

  @Test
  public void aGivenLambdaShrinksAUnitAtomByItselfAndDropsWhatIsWeaker() {
    for (Update update : Update.values()) {
      SolverOptions sfw = SolverOptions.DEFAULTS.with(Method.SFW).with(update);
      Planted strong = new Planted(LINE, new double[] {0.3});
      strong.solve(sfw.withLambda(OptionalDouble.of(0.25)));
      assertEquals(1, strong.estimate.spikes.size());
      assertEquals(0.75, strong.estimate.spikes.get(0).amplitude, 1e-3);

      Planted weak = new Planted(LINE, new double[] {0.3});
      weak.solve(sfw.withLambda(OptionalDouble.of(1.05)));
      assertEquals(0, weak.estimate.spikes.size());
    }
  }

  @Test
  public void aBlockMovesTheSameWithAndWithoutItsOwnImage() {
    for (int count : new int[] {1, 9}) {
      Planted problem = Planted.scattered(Planted.MICROSCOPE, count, 2, 3);
      Planted truth = Planted.scattered(Planted.MICROSCOPE, count, 2, 3);
      truth.solve(SolverOptions.DEFAULTS);
      double[] parameters = new double[4 * count];
      for (int i = 0; i < count; i++) {
        problem.estimate.add(1, new double[] {1000 + 100 * i, 1600, 300});
        parameters[4 * i] = truth.estimate.spikes.get(i).amplitude;
        System.arraycopy(truth.estimate.spikes.get(i).position, 0, parameters, 4 * i + 1, 3);
      }
      double before = problem.term.squaredResidual();
      BlockMover mover = new BlockMover(problem.estimate);
      mover.begin(problem.estimate.spikes);
      assertEquals(-before / 2, mover.moveTo(parameters), 1e-9);
      assertEquals(0, problem.term.squaredResidual(), 1e-9);
    }
  }
}
