package org.offgrid.localize;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.solver.Criterion;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.Spike;

/**
 * The criterion for camera data: a spot must stand {@code significance} standard deviations above
 * the background and above what the PSFs of brighter spots may leave in the residual.
 */
final class PhotonNoise implements Criterion {
  /** In log-likelihood: the parameters are left within a tenth of their standard error. */
  private static final double TOLERANCE = 0.005;

  /**
   * Noise has far fewer places to fake the second spot of a close pair than to fake a lone one, so
   * this share of the significance keeps false pairs as rare as false spots.
   */
  private static final double PAIR_SHARE = 0.75;

  private static final double LEAST_PRICE_SHARE = 0.25;
  private static final double LEAST_PAIR_WIDTHS = 0.05;
  private static final double RARE_PAIR_WIDTHS = 0.8;
  private static final double DEPTH_PRICE = 1.5;
  private static final double PAIR_WIDTHS = 3;

  // Changes of the background, in standard deviations of a spot's amplitude.
  private static final double SLIGHT_SHIFT = 0.25;
  private static final double LARGE_SHIFT = 1.5;

  private static final int MAX_REVISIONS = 12;

  private final Estimate estimate;
  private final Exposure exposure;
  private final Background background;
  private final Outliers outliers;
  private final Instrument instrument;
  private final double significance;
  private final List<Spike> nearby = new ArrayList<>();
  private final Population population;
  private int revisions;

  PhotonNoise(
      Estimate estimate,
      Exposure exposure,
      Background background,
      Outliers outliers,
      Instrument instrument,
      double significance) {
    this.estimate = estimate;
    this.exposure = exposure;
    this.background = background;
    this.outliers = outliers;
    this.instrument = instrument;
    this.significance = significance;
    population = new Population(exposure.pedestal.length / Math.pow(instrument.sigmaInPixels(), 2));
  }

  /** Call before each new patch. */
  void reset() {
    revisions = 0;
    population.forget();
  }

  @Override
  public double price() {
    return significance * significance / 2;
  }

  @Override
  public double price(Spike spike) {
    double sigma = instrument.psfSigma;
    double norm = spike.atomNorm();
    // A neighbour matters while its false light can be half a standard deviation.
    double reach = instrument.tolerance.reach(0.5 / (norm * estimate.largestAmplitude()));
    estimate.collectNear(spike, reach * sigma, nearby);
    double falseLightSquared = 0;
    Spike partner = null;
    double partnerWidths = PAIR_WIDTHS;
    for (int i = 0; i < nearby.size(); i++) {
      Spike other = nearby.get(i);
      double dx = other.position(0) - spike.position(0);
      double dy = other.position(1) - spike.position(1);
      double widths = Math.sqrt(dx * dx + dy * dy) / sigma;
      double share = instrument.tolerance.shareAt(widths);
      if (widths < partnerWidths) {
        partner = other;
        partnerWidths = widths;
      }
      // A dimmer neighbour's errors are small beside this spot's own light.
      double light = other.amplitude() >= spike.amplitude() ? share * other.amplitude() : 0;
      falseLightSquared += light * light;
    }
    double deviations =
        (partner == null ? significance : inPair(spike, partner, partnerWidths))
            + Math.sqrt(falseLightSquared) * norm;
    return deviations * deviations / 2;
  }

  /** The standard deviations that a spike needs as one of a close pair. */
  private double inPair(Spike spike, Spike partner, double widths) {
    if (partner.amplitude() >= spike.amplitude() && (isClipped(partner) || isClipped(spike))) {
      // With the core unseen, two spots cannot be told from one that is not quite Gaussian.
      return Double.POSITIVE_INFINITY;
    }
    double price = PAIR_SHARE * PAIR_SHARE * price() + (instrument.hasDepth ? DEPTH_PRICE : 0);
    price -= population.favourForPair(spike.amplitude(), partner.amplitude());
    price = Math.max(LEAST_PRICE_SHARE * price(), Math.min(price, price()));
    // The chance of two spots lying this close falls with the square of their distance.
    double closeness = Math.max(widths, LEAST_PAIR_WIDTHS) / RARE_PAIR_WIDTHS;
    return Math.sqrt(2 * (price - 2 * Math.log(Math.min(1, closeness))));
  }

  private boolean isClipped(Spike spike) {
    double pixelSize = instrument.pixelSize();
    return exposure.hasSaturation()
        && exposure.isIgnored(spike.position(0) / pixelSize, spike.position(1) / pixelSize);
  }

  @Override
  public double tolerance() {
    return TOLERANCE;
  }

  @Override
  public Revision revise() {
    if (++revisions > MAX_REVISIONS) {
      return Revision.NONE;
    }
    population.learn(estimate.spikes());
    boolean masked = revisions <= 2 && outliers.mask(true);
    double shift = background.refit(SLIGHT_SHIFT);
    if (masked || shift > LARGE_SHIFT) {
      return Revision.LARGE;
    }
    return shift >= SLIGHT_SHIFT ? Revision.SLIGHT : Revision.NONE;
  }
}
