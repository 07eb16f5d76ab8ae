package org.offgrid.solver;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;
import org.junit.runners.Parameterized.Parameters;
import org.offgrid.optics.FourierOperator;
import org.offgrid.solver.SolverOptions.Method;
import org.offgrid.solver.SolverOptions.Selection;
import org.offgrid.solver.SolverOptions.Update;

/** What every combination of method, update and selection must do with noiseless data. */
@RunWith(Parameterized.class)
public class EveryMethodTest {
  private static final Operator[] FOURIER = {
    new FourierOperator(1, 100, 0.015, 1),
    new FourierOperator(2, 120, 0.05, 2),
    new FourierOperator(3, 120, 0.1, 3)
  };

  private final SolverOptions options;

  public EveryMethodTest(Method method, Update update, Selection selection) {
    options = SolverOptions.DEFAULTS.with(method).with(update).with(selection);
  }

  @Parameters(name = "{0} {1} {2}")
  public static List<Object[]> combinations() {
    List<Object[]> all = new ArrayList<>();
    for (Method method : Method.values()) {
      for (Update update : Update.values()) {
        for (Selection selection : Selection.values()) {
          all.add(new Object[] {method, update, selection});
        }
      }
    }
    return all;
  }

  @Test
  public void recoversSpikesThroughTheMicroscope() {
    assertSolves(Planted.scattered(Planted.MICROSCOPE, 8, 2, 1));
  }

  @Test
  public void recoversSpikesFromFourierMeasurements() {
    for (Operator operator : FOURIER) {
      assertSolves(Planted.scattered(operator, 5, 4, 2));
    }
  }

  @Test
  public void findsNothingInNothing() {
    Planted blank = new Planted(Planted.MICROSCOPE);
    blank.solve(options);
    blank.assertRecovered();
  }

  @Test
  public void stopsAtTheTolerance() {
    Planted problem = Planted.scattered(Planted.MICROSCOPE, 8, 2, 1);
    Criterion rough = new ExactRecovery(problem.term, 5, 1e-5);
    StopReason reason = Solvers.create(problem.estimate, rough, options).solve(state -> true);
    assertEquals(StopReason.TOLERANCE, reason);
    assertTrue(problem.term.squaredResidual() <= 1e-5);
  }

  @Test
  public void stopsWhenTheMonitorSaysSo() {
    for (int allowed : new int[] {0, 3, 8}) {
      Planted problem = Planted.scattered(Planted.MICROSCOPE, 8, 2, 1);
      List<Long> gradients = new ArrayList<>();
      StopReason reason =
          Solvers.create(problem.estimate, problem.criterion, options)
              .solve(state -> gradients.add(state.gradientCount()) && gradients.size() <= allowed);
      assertEquals(StopReason.CANCELED, reason);
      // At most one projection follows.
      assertTrue(problem.estimate.gradientCount() - gradients.get(allowed) < 100);
      assertTrue(gradients.size() <= allowed + 5);
    }
  }

  private void assertSolves(Planted problem) {
    assertEquals(StopReason.CONVERGED, problem.solve(options));
    problem.assertRecovered();
  }
}
