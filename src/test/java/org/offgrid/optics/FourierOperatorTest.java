package org.offgrid.optics;

import static org.junit.Assert.assertEquals;

import org.junit.Test;
import org.offgrid.solver.ExactAtom;
import org.offgrid.solver.Operator;

/** The law of the frequencies, seen through the atoms' overlaps. */
public class FourierOperatorTest {
  @Test
  public void atomsHaveUnitNormAndOverlapAsGaussiansOfTheGivenWidth() {
    double width = 0.05;
    Operator operator = new FourierOperator(2, 20_000, width, 1);
    ExactAtom fixed = (ExactAtom) operator.newAtom();
    fixed.moveTo(new double[] {0.3, 0.4});
    ExactAtom moving = (ExactAtom) operator.newAtom();
    double[] products = new double[9];
    for (int widths = 0; widths < 6; widths++) {
      moving.moveTo(new double[] {0.3 + 0.6 * widths * width, 0.4 - 0.8 * widths * width});
      fixed.gram(moving, products);
      assertEquals(Math.exp(-widths * widths / 4.0), products[0], widths == 0 ? 1e-12 : 0.02);
    }
  }
}
