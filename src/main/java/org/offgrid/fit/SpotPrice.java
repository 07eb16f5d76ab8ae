package org.offgrid.fit;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.background.Background;
import org.offgrid.camera.Exposure;
import org.offgrid.solver.Criterion;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.Spike;

/**
 * The log-likelihood that a spot must gain. It must stand {@code significance} standard deviations
 * above the false light that the background's errors and brighter spots' PSFs may leave there.
 */
public final class SpotPrice implements Criterion {
  /** A spot with a neighbour within this many PSF widths is one of a pair. */
  public static final double PAIR_WIDTHS = 3;

  /**
   * Noise has far fewer places to fake the second spot of a pair than to fake a lone one, so this
   * share of the price keeps false pairs about as rare as false spots.
   */
  private static final double PAIR_SHARE = 0.56;

  /** Depth or shape gives noise one more way to fake a pair. */
  private static final double DEPTH_SURCHARGE = 1.5;

  private static final double LEAST_PAIR_SHARE = 0.25;

  // In PSF widths: between these, the chance of a pair falls with the square of its distance.
  private static final double RARE_PAIR_WIDTHS = 0.8;
  private static final double RAREST_PAIR_WIDTHS = 0.05;

  /** With its core saturated, a fit rests on the flanks, where a PSF is least Gaussian. */
  private static final double SATURATED_SHARE = 0.15;

  /** A hill that is lower than this share of the background is the background's own. */
  private static final double RIPPLE = 0.1;

  /** A bead hides the background out to its second ring, so many widths away. */
  private static final double HIDDEN_WIDTHS = 7;

  /** In standard deviations: a spot whose first Airy ring stands out from the noise. */
  public static final double GLARING_STRENGTH = 300;

  /** The price of a lone spot on an even background. */
  final double base;

  final Population population;

  /** In log-likelihood. It is coarse while the background is still moving. */
  double tolerance;

  private final Estimate estimate;
  final Exposure exposure;
  private final Background background;
  private final Instrument instrument;
  private final double pixelSize;
  private final double perWidth;
  private final List<Spike> nearby = new ArrayList<>();

  SpotPrice(
      Estimate estimate,
      Exposure exposure,
      Background background,
      Instrument instrument,
      double significance) {
    this.estimate = estimate;
    this.exposure = exposure;
    this.background = background;
    this.instrument = instrument;
    pixelSize = instrument.pixelSize();
    perWidth = 1 / instrument.psf.width();
    base = significance * significance / 2;
    population = new Population(exposure.pedestal.length / Math.pow(instrument.widthInPixels(), 2));
  }

  @Override
  public double price() {
    return base;
  }

  @Override
  public double tolerance() {
    return tolerance;
  }

  @Override
  public double price(Spike spike) {
    double norm = spike.atomNorm();
    // A neighbour matters while its false light can be half a standard deviation.
    double reach = instrument.tolerance.reach(0.5 / (norm * estimate.largestAmplitude()));
    estimate.collectNear(spike, reach * instrument.psf.spread(), nearby);
    double visibility = visibility(spike);
    double falseLight = background.falseLightAt(instrument.column(spike), instrument.row(spike));
    // What is wide gathers more of a neighbour's far light.
    double gathering =
        Math.max(1, Math.pow(instrument.widthOf(spike) * pixelSize / instrument.psf.spread(), 2));
    if (estimate.isWide(spike)) {
      falseLight +=
          RIPPLE
              * background.at(instrument.column(spike), instrument.row(spike))
              * 2
              * Math.PI
              * Math.max(0, spike.blur())
              / (pixelSize * pixelSize);
    }
    Spike partner = null;
    double partnerWidths = PAIR_WIDTHS;
    for (int i = 0; i < nearby.size(); i++) {
      Spike other = nearby.get(i);
      double widths = spike.lateralDistance(other) * perWidth;
      if (widths < partnerWidths) {
        partner = other;
        partnerWidths = widths;
      }
      // A dimmer neighbour's errors are small beside this spot's own light.
      if (other.amplitude() * visibility(other) >= spike.amplitude() * visibility) {
        boolean saturated = widths < PAIR_WIDTHS && (isSaturated(other) || isSaturated(spike));
        double share = strayShare(other, widths) + (saturated ? SATURATED_SHARE : 0);
        falseLight += share * other.amplitude() * (widths > PAIR_WIDTHS ? gathering : 1);
      }
    }
    double plain =
        partner == null ? base : inPair(spike.amplitude(), partner.amplitude(), partnerWidths);
    return above(plain * inflation(spike), falseLight * norm / visibility);
  }

  /** The factor by which the background's own error raises the variances of a spike. */
  double inflation(Spike spike) {
    double error =
        background.errorAt(instrument.column(spike), instrument.row(spike)) * spike.atomNorm();
    return 1 + error * error;
  }

  /** A price, raised for false light of so many standard deviations. */
  public static double above(double price, double falseLight) {
    double deviations = Math.sqrt(2 * price) + falseLight;
    return deviations * deviations / 2;
  }

  /** What the second spot of a pair must gain, given both amplitudes and their distance. */
  double inPair(double first, double second, double widths) {
    double price = PAIR_SHARE * base + DEPTH_SURCHARGE * (instrument.dimension() - 2);
    price -= population.favourForPair(first, second);
    price = Math.max(LEAST_PAIR_SHARE * base, Math.min(price, base));
    // In 3D it counts more: one spot taken for two, one above the other, has both far off in z.
    double closeness = Math.max(widths, RAREST_PAIR_WIDTHS) / RARE_PAIR_WIDTHS;
    return price - (instrument.hasZ() ? 3 : 2) * Math.log(Math.min(1, closeness));
  }

  /**
   * Roughly the share of a spot's light that falls inside the patch. A spike beyond the edge needs
   * a large amplitude to show at all, and would else pass for a bright one.
   */
  private double visibility(Spike spike) {
    double width = instrument.widthOf(spike);
    return visibility(instrument.column(spike), exposure.layout.width, width)
        * visibility(instrument.row(spike), exposure.layout.height, width);
  }

  /** A ramp that follows the normal distribution function. All lengths are in pixels. */
  private static double visibility(double position, int pixels, double width) {
    double half = pixels / 2.0;
    double share = 0.5 + 0.3 * (half - Math.abs(position - half)) / width;
    return share >= 1 ? 1 : Math.max(0.1, share);
  }

  private boolean isSaturated(Spike spike) {
    return exposure.hasSaturation()
        && exposure.isIgnored(instrument.column(spike), instrument.row(spike));
  }

  /** The share of a spot's amplitude that may pass for another spot, so many PSF widths away. */
  private double strayShare(Spike spike, double psfWidths) {
    double widths =
        psfWidths
            * instrument.psf.width()
            / Instrument.blurred(instrument.psf.spread(), spike.blur());
    boolean isGlaring =
        spike.amplitude() * spike.atomNorm() > GLARING_STRENGTH || isSaturated(spike);
    if (isGlaring && widths > HIDDEN_WIDTHS && background.hasStructure()) {
      // A bead's outer rings are part of the structure.
      return 0;
    }
    // The survey's spots say little of what is far brighter.
    return instrument.tolerance.shareAt(widths)
        + (isGlaring && !instrument.psf.hasSkirt() ? PsfTolerance.TYPICAL.shareAt(widths) : 0);
  }
}
