package org.offgrid.solver;

import static org.junit.Assert.assertEquals;

import java.util.Random;
import org.junit.Test;

/** The in-place update against the likelihood written out. */
public class PoissonLikelihoodTest {
  @Test
  public void appliesSmallAndLargeChangesAlike() {
    Random random = new Random(2);
    Layout layout = new Layout(9, 7, 2);
    PoissonLikelihood term = new PoissonLikelihood(layout);
    for (int i = 0; i < layout.size(); i++) {
      term.counts()[i] = random.nextInt(200) - 5;
      term.trust()[i] = i % 11 == 0 ? 0 : 1;
      term.model()[i] = 1 + 100 * random.nextFloat();
    }
    term.refresh(0, layout.size());
    for (double size : new double[] {1e-4, 0.3, 4}) {
      double before = loss(term, layout);
      for (int i = 0; i < layout.size(); i++) {
        term.pending()[i] =
            term.model()[i] * (float) Math.expm1(size * (random.nextDouble() - 0.5));
      }
      double change = term.apply(layout.whole());
      assertEquals(loss(term, layout) - before, change, 5e-3);
      for (int i = 0; i < layout.size(); i++) {
        double weight = term.trust()[i] / term.model()[i];
        assertEquals(0, term.pending()[i], 0);
        assertEquals(weight, term.weights()[i], 1e-7);
        assertEquals(weight * (term.counts()[i] - term.model()[i]), term.score()[i], 1e-4);
      }
    }
  }

  private static double loss(PoissonLikelihood term, Layout layout) {
    double sum = 0;
    for (int i = 0; i < layout.size(); i++) {
      sum += term.trust()[i] * (term.model()[i] - term.counts()[i] * Math.log(term.model()[i]));
    }
    return sum;
  }
}
