package org.offgrid.measure;

import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;

/** Gaussian peaks on an even level, fitted to values themselves by expectation and maximization. */
final class ProfilePeaks {
  private static final int MOST = 3;
  private static final int ROUNDS = 200;

  /** In order. */
  final double[] means;

  final double[] sigmas;
  final double[] counts;
  private final double span;
  private double even;
  private double likelihood;

  private ProfilePeaks(double[] values, double span, double[] starts, double least) {
    this.span = span;
    means = starts;
    sigmas =
        Matrices.filled(
            starts.length,
            Math.max(least, Quantiles.of(values).spread() / Math.max(1, 2 * starts.length - 1)));
    counts = Matrices.filled(starts.length, values.length / (starts.length + 0.1));
    even = values.length - StatUtils.sum(counts);
    for (int round = 0; round < ROUNDS; round++) {
      improve(values, least);
    }
  }

  /**
   * As many as the values call for, by the Bayesian information criterion. None is narrower than
   * the least sigma.
   */
  static ProfilePeaks of(double[] values, double span, double least) {
    Quantiles sorted = Quantiles.of(values);
    ProfilePeaks best = new ProfilePeaks(values, span, new double[0], least);
    for (int count = 1; count <= MOST && values.length >= 10 * count; count++) {
      int peaks = count;
      ProfilePeaks other =
          new ProfilePeaks(
              values,
              span,
              IntStream.range(0, count)
                  .mapToDouble(i -> sorted.quantile((i + 0.5) / peaks))
                  .toArray(),
              least);
      boolean isBetter =
          other.likelihood - best.likelihood
              > 1.5 * (count - best.means.length) * Math.log(values.length);
      best = isBetter && other.areApart() ? other : best;
    }
    return best;
  }

  /** Two Gaussians with no dip between them are one peak of another shape. */
  private boolean areApart() {
    return IntStream.range(1, means.length)
        .allMatch(i -> means[i] - means[i - 1] > sigmas[i] + sigmas[i - 1]);
  }

  private void improve(double[] values, double least) {
    double[][] sums = new double[means.length][3];
    double inEven = 0;
    likelihood = 0;
    for (double value : values) {
      double density = density(value);
      likelihood += Math.log(density);
      inEven += even / span / density;
      for (int i = 0; i < means.length; i++) {
        Matrices.add(sums[i], peak(i, value) / density, new double[] {1, value, value * value});
      }
    }
    even = Math.max(inEven, 1e-6);
    for (int i = 0; i < means.length; i++) {
      counts[i] = sums[i][0];
      means[i] = sums[i][1] / counts[i];
      sigmas[i] = Math.sqrt(Math.max(least * least, sums[i][2] / counts[i] - means[i] * means[i]));
    }
  }

  private double peak(int index, double value) {
    double distance = (value - means[index]) / sigmas[index];
    return counts[index]
        * Math.exp(-0.5 * distance * distance)
        / (sigmas[index] * Math.sqrt(2 * Math.PI));
  }

  /** In values for each unit. */
  double density(double value) {
    double density = even / span;
    for (int i = 0; i < means.length; i++) {
      density += peak(i, value);
    }
    return density;
  }
}
