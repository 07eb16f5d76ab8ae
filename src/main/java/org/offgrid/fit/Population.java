package org.offgrid.fit;

import java.util.List;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.Spike;

/**
 * How dense and how bright the spots of a patch are, which says how likely a close pair is before
 * its pixels are looked at. It only tips doubtful cases, and never moves a fitted value.
 */
final class Population {
  private static final int LEAST_SPOTS = 12;

  /** Spots in a square of one PSF width at which a pair gets no favour: 0.2 a square micron. */
  private static final double SPARSE_DENSITY = 0.0035;

  /** The least standard deviation of the logarithm of brightness. */
  private static final double LEAST_SPREAD = 0.2;

  /** The share of spots that may have any brightness at all. */
  private static final double STRAY_SHARE = 0.03;

  /** In log-likelihood, for or against. */
  private static final double MOST_FAVOUR = 5;

  /** Where spots are too few to learn from, pairs are rare too. */
  private static final double UNKNOWN_FAVOUR = -2.5;

  /** Under 1, since a crowded fit is also more easily fooled. */
  private static final double DENSITY_WEIGHT = 0.5;

  private final double area;
  private final Quantiles amplitudes = new Quantiles();
  private boolean known;
  private double densityOdds;
  private double typical;
  private double spread;

  /** For a patch whose area is given in squares of one PSF width. */
  Population(double area) {
    this.area = area;
  }

  void forget() {
    known = false;
  }

  void learn(List<Spike> spikes) {
    known = spikes.size() >= LEAST_SPOTS;
    if (known) {
      amplitudes.clear();
      for (int i = 0; i < spikes.size(); i++) {
        amplitudes.add(spikes.get(i).amplitude());
      }
      typical = amplitudes.median();
      // From the dim side, which unresolved pairs do not reach.
      spread = Math.max(LEAST_SPREAD, Math.log(typical / amplitudes.quantile(0.16)));
      double odds = Math.log(spikes.size() / area / SPARSE_DENSITY);
      densityOdds = odds > 0 ? DENSITY_WEIGHT * odds : Math.max(odds, UNKNOWN_FAVOUR);
    }
  }

  /** The logarithm of the odds of two spots with these amplitudes against one with their sum. */
  double favourForPair(double first, double second) {
    if (!known) {
      return UNKNOWN_FAVOUR;
    }
    double odds = Math.log(commonness(first) * commonness(second) / commonness(first + second));
    return Math.max(-MOST_FAVOUR, Math.min(densityOdds + odds, MOST_FAVOUR));
  }

  /** A log-normal density on a floor, about 1 for a typical spot. */
  private double commonness(double amplitude) {
    double deviations = Math.log(amplitude / typical) / spread;
    return STRAY_SHARE + Math.exp(-deviations * deviations / 2);
  }
}
