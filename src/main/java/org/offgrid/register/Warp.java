package org.offgrid.register;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.offgrid.math.ChiSquare;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;

/**
 * A polynomial from one view's positions to another's, fitted to pairs of beads. Immutable once
 * made.
 */
final class Warp {
  /** An affine map needs three, and as many again to show its error. */
  static final int LEAST_PAIRS = 6;

  private static final int HIGHEST_ORDER = 5;

  /** One pair in 3,000 exceeds this chi-square, which has two degrees of freedom. */
  private static final double OUTLIER = 16;

  final int order;

  /** The pairs that agree with it. */
  final List<BeadPair> kept = new ArrayList<>();

  /** Along each axis: by how much pairs miss it beyond their noise, as a variance. */
  double excess;

  /** For each pair that was given, its squared distance from the map of all the others. */
  private final double[] leftOut;

  private final DoubleSummaryStatistics across;
  private final DoubleSummaryStatistics down;
  private double[][] covariance;
  private double[][] factors;

  Warp(List<BeadPair> pairs, int order) {
    this.order = order;
    across = pairs.stream().mapToDouble(pair -> pair.from.x).summaryStatistics();
    down = pairs.stream().mapToDouble(pair -> pair.from.y).summaryStatistics();
    leftOut = new double[pairs.size()];
    double[][] terms =
        pairs.stream().map(pair -> terms(pair.from.x, pair.from.y)).toArray(double[][]::new);
    double[] weights = Matrices.filled(pairs.size(), 1);
    for (int pass = 0; pass < 6; pass++) {
      solve(pairs, terms, weights);
      double[] squares = new double[pairs.size()];
      for (int i = 0; i < squares.length; i++) {
        // The share of a pair's own error that the fit has not followed.
        double free =
            Math.max(
                1e-6, 1 - weights[i] * Matrices.dot(terms[i], Matrices.mix(terms[i], covariance)));
        squares[i] = Math.pow(miss(pairs.get(i)), 2) / free;
        leftOut[i] = squares[i] / free;
      }
      excess =
          Math.max(
              0,
              Quantiles.of(
                      squares.length,
                      i -> squares[i] / ChiSquare.MEDIAN_OF_TWO - pairs.get(i).variance())
                  .median());
      Arrays.setAll(
          weights,
          i ->
              squares[i] > OUTLIER * (pairs.get(i).variance() + excess)
                  ? 0
                  : 1 / (pairs.get(i).variance() + excess));
    }
    solve(pairs, terms, weights);
    IntStream.range(0, weights.length)
        .filter(i -> weights[i] > 0)
        .forEach(i -> kept.add(pairs.get(i)));
  }

  /** The lowest order that no higher one beats by more than chance, on pairs that were left out. */
  static Warp best(List<BeadPair> pairs) {
    Warp best = new Warp(pairs, 1);
    for (int order = 2;
        order <= HIGHEST_ORDER && pairs.size() >= (order + 1) * (order + 2);
        order++) {
      Warp other = new Warp(pairs, order);
      SummaryStatistics gains = new SummaryStatistics();
      for (int i = 0; i < pairs.size(); i++) {
        // A logarithm, so that wrong pairs decide nothing.
        double noise = 2 * pairs.get(i).variance();
        gains.addValue(Math.log((best.leftOut[i] + noise) / (other.leftOut[i] + noise)));
      }
      best = gains.getMean() > Math.sqrt(gains.getVariance() / gains.getN()) ? other : best;
    }
    return best;
  }

  private void solve(List<BeadPair> pairs, double[][] terms, double[] weights) {
    double[][] weighted = Matrices.scaled(Matrices.transposed(terms), weights);
    double[][] normal = Matrices.times(weighted, terms);
    // Beads in a line leave the map open, and its error then says so.
    IntStream.range(1, normal.length).forEach(i -> normal[i][i] += 1e-9 * normal[0][0]);
    covariance = Matrices.inverse(normal);
    double[][] targets =
        pairs.stream().map(pair -> new double[] {pair.to.x, pair.to.y}).toArray(double[][]::new);
    factors = Matrices.times(covariance, Matrices.times(weighted, targets));
  }

  private double[] terms(double x, double y) {
    double reach =
        Math.max(1, Math.max(across.getMax() - across.getMin(), down.getMax() - down.getMin()) / 2);
    double[] terms = new double[(order + 1) * (order + 2) / 2];
    terms[0] = 1;
    for (int degree = 1, at = 1; degree <= order; at += ++degree) {
      for (int i = 0; i < degree; i++) {
        terms[at + i] = terms[at - degree + i] * (x - across.getAverage()) / reach;
      }
      terms[at + degree] = terms[at - 1] * (y - down.getAverage()) / reach;
    }
    return terms;
  }

  double[] of(double x, double y) {
    return Matrices.mix(terms(x, y), factors);
  }

  double miss(BeadPair pair) {
    return pair.to.distanceTo(pair.to.movedTo(of(pair.from.x, pair.from.y)));
  }

  /** Of a mapped position along each axis. It grows fast beyond the beads. */
  double variance(double x, double y) {
    double[] terms = terms(x, y);
    return excess + Matrices.dot(terms, Matrices.mix(terms, covariance));
  }

  /** The median distance of a pair from the map of the others. */
  double typicalMiss() {
    return Math.sqrt(Quantiles.of(leftOut).median());
  }

  boolean mirrors() {
    return factors[1][0] * factors[2][1] < factors[1][1] * factors[2][0];
  }
}
