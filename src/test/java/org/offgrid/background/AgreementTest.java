package org.offgrid.background;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.Test;

/** On a grid whose sides are no powers of two, with noise of one unit. */
public class AgreementTest {
  private static final int COLUMNS = 13;
  private static final int ROWS = 10;
  private static final int PLANES = 4;

  private static boolean holds(long seed, double excess, IntBinaryOperator inPlaneAndCell) {
    Random random = new Random(seed * 7919);
    double[][] observed = new double[PLANES][COLUMNS * ROWS];
    double[][] information = new double[PLANES][COLUMNS * ROWS];
    for (int plane = 0; plane < PLANES; plane++) {
      Arrays.fill(information[plane], 1);
      for (int i = 0; i < COLUMNS * ROWS; i++) {
        observed[plane][i] = random.nextGaussian() + excess * inPlaneAndCell.applyAsInt(plane, i);
      }
    }
    return new Agreement(COLUMNS, ROWS)
        .holds(observed, information, new double[PLANES][COLUMNS * ROWS]);
  }

  @Test
  public void noiseAloneSeldomFails() {
    assertTrue(
        IntStream.range(0, 200).filter(seed -> holds(seed, 0, (plane, cell) -> 0)).count() > 180);
  }

  @Test
  public void oneCellFailsItWhereverItLies() {
    for (int cell = 0; cell < COLUMNS * ROWS; cell++) {
      int odd = cell;
      assertFalse(holds(cell, -8, (plane, i) -> plane == odd % PLANES && i == odd ? 1 : 0));
    }
  }

  @Test
  public void soDoesWhatShowsOnlyInASum() {
    for (int seed = 0; seed < 20; seed++) {
      assertFalse(holds(seed, 0.7, (plane, cell) -> plane == 2 ? 1 : 0));
      assertFalse(holds(seed, 0.35, (plane, cell) -> 1));
    }
  }
}
