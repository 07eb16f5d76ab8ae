package org.offgrid.evaluate;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.Refusals;
import org.offgrid.table.Spots;
import org.offgrid.table.Tables;

/** Scores against answers worked out by hand or by trying every matching. */
public class ScoreTest {
  private static final String XYZ = "frame,x,y,z";

  @Test
  public void wholeSweepsAreScoredAgainstSteadyRows() {
    Spots truth = Tables.spots("x,y,z,whole", 0, 0, -100, 1, 900, 0, 50, 0, 2000, 0, 50, 0);
    Score score = Score.of(truth, Tables.spots("x,y,z,unsteady", 0, 0, -110, 0, 900, 0, 400, 1));
    assertEquals(1, score.jaccard(), 0);
    assertEquals(-10, score.bias(2), 0);
    Spots unmarked = Tables.spots("x,y,z,unsteady", 0, 0, -110, 0, 900, 0, 400, 0);
    assertEquals(0.5, Score.of(truth, unmarked).precision(), 0);
  }

  @Test
  public void measuresOfAKnownCase() {
    Score score =
        Score.of(
            Tables.spots(XYZ, 1, 0, 0, 100, 1, 5000, 0, 100, 2, 0, 0, 100),
            Tables.spots(XYZ, 2, 3, 4, 120, 1, 3, -4, 120, 1, 5000, 0, 700, 3, 5000, 0, 100));
    assertEquals(0.4, score.jaccard(), 1e-12);
    assertEquals(0.5, score.precision(), 1e-12);
    assertEquals(2.0 / 3, score.recall(), 1e-12);
    assertEquals(5, score.rmseXy(), 1e-12);
    assertEquals(20, score.rmseZ(), 1e-12);
    assertArrayEquals(
        new double[] {3, 0, 20}, IntStream.range(0, 3).mapToDouble(score::bias).toArray(), 1e-12);
    assertEquals(100 - (Math.hypot(60, 5) + Math.hypot(60, 10)) / 2, score.efficiency(), 1e-12);
  }

  @Test
  public void aLongChainShiftsToMatchOneMore() {
    List<double[]> truth = new ArrayList<>();
    List<double[]> found = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      truth.add(new double[] {240 * i, 0});
      found.add(new double[] {240 * i - 239, 0});
    }
    Collections.shuffle(truth, new Random(1));
    assertEquals(1, Score.of(Tables.spots("x,y", truth), Tables.spots("x,y", found)).jaccard(), 0);
  }

  @Test
  public void theMatchingIsTheLargestAndThenTheClosest() {
    Random random = new Random(3);
    for (int trial = 0; trial < 300; trial++) {
      Spots truth =
          Tables.spots("x,y", random.doubles(2 + 2 * random.nextInt(6), -300, 300).toArray());
      Spots found =
          Tables.spots("x,y", random.doubles(2 + 2 * random.nextInt(6), -300, 300).toArray());
      int[] partners = new Matching(truth, found, 250, Double.NaN, Progress.SILENT).partners();
      double total =
          IntStream.range(0, truth.size())
              .mapToDouble(row -> cost(truth, row, found, partners[row]))
              .sum();
      assertEquals(leastCost(truth, 0, found, 0), total, 1e-6);
    }
  }

  @Test
  public void missingColumnsAndRowsAreNoCrash() {
    Spots truth = Tables.spots(XYZ, 1, 0, 0, 900);
    assertEquals(0, Score.of(truth, Tables.spots(XYZ)).jaccard(), 0);
    assertTrue(Score.of(Tables.spots(XYZ), Tables.spots(XYZ)).toString().contains("jaccard = 0"));
    Refusals.Warnings warnings = new Refusals.Warnings();
    assertEquals(
        100,
        Score.of(truth, Tables.spots("frame,x,y", 1, 0, 0), 250, 500, warnings).efficiency(),
        0);
    warnings.assertOne("no z");
    assertEquals(0, Score.of(truth, Tables.spots(XYZ, 1, 0, 0, 0)).matched());
  }

  private static double leastCost(Spots truth, int row, Spots found, int taken) {
    if (row == truth.size()) {
      return 0;
    }
    double least = cost(truth, row, found, -1) + leastCost(truth, row + 1, found, taken);
    for (int other = 0; other < found.size(); other++) {
      if ((taken >> other & 1) == 0) {
        double rest = leastCost(truth, row + 1, found, taken | 1 << other);
        least = Math.min(least, cost(truth, row, found, other) + rest);
      }
    }
    return least;
  }

  private static double cost(Spots truth, int row, Spots found, int other) {
    if (other < 0) {
      return 1e5;
    }
    double distance = Math.hypot(truth.x(row) - found.x(other), truth.y(row) - found.y(other));
    return distance <= 250 ? distance : Double.POSITIVE_INFINITY;
  }
}
