package org.offgrid.optics;

import java.util.Arrays;
import org.offgrid.math.Quantiles;
import org.offgrid.text.Numbers;

/** The share of their light that emitters lose at each exposure, from pairs of sightings. */
public final class BleachingRate {
  public static final int LEAST_PAIRS = 5;

  /** A loss counts from this many standard errors. */
  private static final double DEVIATIONS = 3.5;

  /** Losses further from the median than this many spreads are left out of the mean. */
  private static final double CLIP = 2.5;

  private static final double MOST = 0.5;

  /** The best estimate, which noise can make negative. */
  public final double share;

  /** How far from it the truth may lie. Infinite if the pairs are too few. */
  public final double doubt;

  /**
   * Takes the logarithm of each pair's earlier over its later light, divided by the exposures
   * between them. NaN is passed over.
   *
   * @param noise the standard deviation that they have at least
   */
  public BleachingRate(double[] losses, double noise) {
    Quantiles all = Quantiles.of(losses);
    double median = all.median();
    double spread = Math.max(all.spread(), noise);
    double[] kept =
        Arrays.stream(losses).filter(loss -> Math.abs(loss - median) <= CLIP * spread).toArray();
    share = Math.min(MOST, -Math.expm1(-Arrays.stream(kept).average().orElse(0)));
    doubt =
        kept.length < LEAST_PAIRS
            ? Double.POSITIVE_INFINITY
            : DEVIATIONS * spread / Math.sqrt(kept.length);
  }

  /** The share to three digits, or 0 unless it exceeds the doubt and a least one that matters. */
  public double ifClear(double least) {
    return share > Math.max(doubt, least) ? Numbers.round(share, 3) : 0;
  }
}
