package org.offgrid.math;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.MathArrays;
import org.junit.Test;

/** Each small tool against a slow way to the same answer. */
public class ToolsTest {
  private final Random random = new Random(1);

  @Test
  public void quantilesPassOverNanAndRankInfinity() {
    Quantiles sample = Quantiles.of(4, Double.NaN, 1, Double.POSITIVE_INFINITY, 2);
    assertEquals(4, sample.size());
    assertEquals(3, sample.median(), 0);
    assertEquals(4, sample.quantile(2.0 / 3), 0);
    assertEquals(Double.POSITIVE_INFINITY, sample.quantile(1), 0);
    assertTrue(Double.isNaN(new Quantiles().median()));
  }

  @Test
  public void quantilesAreThoseOfCommonsMathAndSpreadIsRobust() {
    double[] values = random.doubles(5001).map(any -> 3 * random.nextGaussian()).toArray();
    Percentile reference = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    for (double share : new double[] {0.01, 0.3, 0.5, 0.987}) {
      assertEquals(
          reference.evaluate(values, 100 * share), Quantiles.of(values).quantile(share), 1e-12);
    }
    Arrays.fill(values, 0, 50, 1e9);
    assertEquals(3, Quantiles.of(values).spread(), 0.15);
    assertEquals(500, Quantiles.sampling(1000, 101, i -> i).median(), 6);
  }

  @Test
  public void ranksAreThoseOfASortWhateverTheOrderAndTheTies() {
    for (int size = 1; size < 60; size++) {
      double[] values = random.ints(size, 0, 1 + size / 3).asDoubleStream().toArray();
      Quantiles sample = Quantiles.of(values);
      Arrays.sort(values);
      for (int rank : random.ints(size, 0, size).toArray()) {
        assertEquals(values[rank], sample.ranked(rank), 0);
      }
    }
  }

  @Test
  public void chiSquareLimitsHaveTheNormalTailsChance() {
    for (int freedom : new int[] {2, 5, 40}) {
      double exact =
          new ChiSquaredDistribution(null, freedom).inverseCumulativeProbability(0.99865);
      assertEquals(1, ChiSquare.limit(freedom, 3) / exact, 0.03);
    }
  }

  @Test
  public void aWeightCountsAsRepeatedPoints() {
    WeightedLine line = new WeightedLine();
    SimpleRegression reference = new SimpleRegression();
    for (int i = 0; i < 20; i++) {
      double y = 2 * i + random.nextGaussian();
      line.add(i, y, 1 + i % 3);
      for (int repeat = 0; repeat <= i % 3; repeat++) {
        reference.addData(i, y);
      }
    }
    assertEquals(reference.predict(7), line.at(7), 1e-10);
    assertEquals(1 / reference.getXSumSquares(), line.slopeVariance(), 1e-12);
  }

  @Test
  public void anIndexFindsExactlyThePointsWithinItsRadius() {
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      points.add(random.doubles(2, -50, 50).toArray());
    }
    PointIndex<double[]> index = new PointIndex<>(points, point -> point[0], point -> point[1], 7);
    for (double[] centre : points) {
      List<double[]> expected = new ArrayList<>(points);
      expected.removeIf(point -> MathArrays.distance(point, centre) > 7);
      assertEquals(expected, index.near(centre));
    }
  }

  @Test
  public void aCurveIsRecoveredWithItsErrorsAndAHeldParameterStays() {
    UnaryOperator<double[]> residuals =
        p ->
            IntStream.range(0, 25)
                .mapToDouble(i -> p[0] * Math.exp(-p[1] * i) + p[2] - 5 * Math.exp(-0.2 * i) - 1)
                .toArray();
    CurveFit fit = CurveFit.of(residuals, new double[] {1, 0.5, 1}, new double[] {1, 0.1, 0}).get();
    assertArrayEquals(new double[] {5, 0.2, 1}, fit.parameters(), 1e-5);
    CurveFit mean =
        CurveFit.of(p -> new double[] {p[0], p[0], p[0], p[0] - 4}, new double[1], new double[] {1})
            .get();
    assertEquals(0.5, mean.errors()[0], 1e-5);
  }

  @Test
  public void normalEquationsLeaveAHeldUnknown() {
    NormalEquations equations = new NormalEquations(2);
    equations.add(0, 0, 2);
    equations.add(0, 1, 1);
    equations.add(1, 1, 2);
    Arrays.fill(equations.descent, 3);
    assertArrayEquals(new double[] {1, 1}, equations.step(0), 1e-12);
    assertEquals(2.0 / 3, equations.variance(new double[] {1, 0}), 1e-12);
    equations.held[1] = true;
    assertArrayEquals(new double[] {1.5, 0}, equations.step(0), 1e-9);
    equations.pin(1, -1);
    assertArrayEquals(new double[] {2, -1}, equations.step(0), 1e-9);
    assertEquals(0.5, equations.variance(new double[] {1, 0}), 1e-9);
  }

  @Test
  public void anAssignmentGivesWayToMatchMore() {
    Assignment assignment =
        new Assignment(
            2,
            2,
            30,
            (row, visitor) -> {
              visitor.edge(0, 1 + row);
              if (row == 0) {
                visitor.edge(1, 9);
              }
            });
    assignment.add(0);
    assertEquals(0, assignment.columnOf(0));
    assignment.add(1);
    assertEquals(1, assignment.columnOf(0));
    assertEquals(0, assignment.columnOf(1));
  }

  @Test
  public void theSmootherKeepsASlopeAndBridgesAHole() {
    double[] values = IntStream.range(0, 81).mapToDouble(i -> 2 * (i % 9) - i / 9).toArray();
    double[] expected = values.clone();
    double[] weights = Matrices.filled(81, 1);
    values[40] = 100;
    weights[40] = 0;
    new Smoother(9, 9).smooth(values, weights, 3);
    assertArrayEquals(expected, values, 1e-3);
  }
}
