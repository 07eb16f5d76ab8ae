package org.offgrid.localize;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;

/** What a trial fit of some patches shows about the instrument and the sample. */
final class Findings {
  /** Weaker spots are too noisy to show their shape, and may be noise themselves. */
  private static final double LEAST_STRENGTH = 6.5;

  /** To ask for more would favour close pairs, which are brighter than single spots. */
  private static final double AMPLE_STRENGTH = 15;

  /** A measured tolerance needs this many clear spots. */
  private static final int LEAST_SPOTS = 8;

  private static final double LEAST_CORE = 0.002;

  /** More elongation than this is not the optics' but the sample's: close pairs. */
  private static final double MOST_ELONGATION = 0.1;

  /** So far under zero lies the lower quartile of the excess elongation of round spots. */
  private static final double QUARTILE_OF_NOISE = 0.35;

  private static final double MOST_HALO = 0.1;
  private static final double LEAST_HALO = 0.004;

  /** A spot with two neighbours this near is crowded. */
  private static final double TOUCHING_WIDTHS = 3;

  /** Random points reach this share of crowded spots only at densities past any use. */
  private static final double MOST_CROWDED = 0.7;

  final NoiseCurve noise = new NoiseCurve();

  /** The mean light of each plane of each patch, in standard deviations of one dark pixel. */
  private final Sample light = new Sample();

  private final List<SpotShape> spots = new ArrayList<>();
  private int spotCount;
  private int crowdedCount;

  Findings() {}

  /** Examines the patch that the fitter has just fitted. */
  Findings(NoisyFitter fitter, Instrument instrument) {
    for (Clump clump : Clump.of(fitter.estimate(), instrument.psfSigma)) {
      if (SpotShape.isMeasurable(clump, fitter.exposure, instrument)) {
        spots.add(new SpotShape(clump, fitter, instrument));
      }
    }
    List<Spike> near = new ArrayList<>();
    for (Spike spike : fitter.estimate().spikes()) {
      double touching = TOUCHING_WIDTHS * instrument.psfSigma;
      fitter.estimate().collectNear(spike, touching, near);
      near.removeIf(other -> Clump.distance(spike, other) > touching);
      spotCount++;
      crowdedCount += near.size() > 1 ? 1 : 0;
    }
    PoissonLikelihood term = fitter.exposure.term;
    double[] pedestal = fitter.exposure.pedestal;
    double[] residual = new double[term.counts().length];
    for (int start = 0; start < residual.length; start += pedestal.length) {
      double sum = 0;
      double used = 0;
      for (int i = start; i < start + pedestal.length; i++) {
        residual[i] = term.trust()[i] > 0 ? term.counts()[i] - term.model()[i] : Double.NaN;
        sum += term.trust()[i] * (term.counts()[i] - pedestal[i - start]);
        used += term.trust()[i];
      }
      light.add(sum / used / Math.sqrt(instrument.camera.pedestal()));
    }
    noise.add(fitter.exposure.layout, residual, term.model());
  }

  void addAll(Findings other) {
    spots.addAll(other.spots);
    spotCount += other.spotCount;
    crowdedCount += other.crowdedCount;
    noise.addAll(other.noise);
    light.add(other.light.quantile(0));
  }

  int spotCount() {
    return spotCount;
  }

  double crowdedShare() {
    return (double) crowdedCount / spotCount;
  }

  boolean looksLikePoints() {
    return spotCount < 3 * LEAST_SPOTS || crowdedShare() < MOST_CROWDED;
  }

  /** Negative if a typical patch has a plane that is clearly darker than no light at all. */
  double darkestLight() {
    return light.median() + 0.5;
  }

  /** The separate spots that are strong, or at least the stronger half of them. */
  List<SpotShape> clearSpots() {
    List<SpotShape> clear = new ArrayList<>(spots);
    clear.removeIf(spot -> spot.strength < LEAST_STRENGTH);
    double least = Math.min(AMPLE_STRENGTH, sample(clear, spot -> spot.strength).median());
    clear.removeIf(spot -> spot.strength < least);
    return clear;
  }

  /** The spots' width over the PSF's; NaN if none is clear. Only round spots count, not pairs. */
  double widthRatio() {
    List<SpotShape> round = clearSpots();
    round.sort(Comparator.comparingDouble(SpotShape::excessElongation));
    double swelling =
        sample(round.subList(0, (round.size() + 1) / 2), spot -> spot.swelling).median();
    return Math.sqrt(1 + Math.max(swelling, -0.75));
  }

  /** Whether the width ratio is known to about 3%. */
  boolean isWidthSure() {
    List<SpotShape> clear = clearSpots();
    return sample(clear, spot -> spot.shapeError).median() / Math.sqrt(clear.size()) < 0.05
        && 40 * clear.size() >= spotCount;
  }

  /** What the PSF's departure from the Gaussian calls for, with a margin. */
  PsfTolerance tolerance() {
    List<SpotShape> clear = clearSpots();
    if (clear.size() < LEAST_SPOTS) {
      double swelling = clear.isEmpty() ? 0 : Math.max(0, Math.pow(widthRatio(), 2) - 1);
      return new PsfTolerance(PsfTolerance.TYPICAL.core + swelling, PsfTolerance.TYPICAL.halo);
    }
    // Close pairs and triples add to the upper quantiles of each measure, so the lower ones count,
    // and only by what they exceed their own uncertainty.
    double noise = sample(clear, spot -> spot.shapeError).median();
    double doubt = 2 * noise / Math.sqrt(clear.size());
    Sample narrow = sample(clear, spot -> spot.swelling - spot.excessElongation());
    double spread = narrow.median() - narrow.quantile(0.16) - doubt;
    double variation = spread > noise ? Math.sqrt(spread * spread - noise * noise) : 0;
    double elongation =
        sample(clear, SpotShape::excessElongation).quantile(0.25) + QUARTILE_OF_NOISE * noise;
    double core =
        LEAST_CORE
            + Math.max(0, narrow.median() - doubt + 3 * variation)
            + Math.max(0, Math.min(3 * (elongation - doubt), MOST_ELONGATION));
    double halo = LEAST_HALO + 3 * Math.max(0, sample(clear, spot -> spot.ring).median());
    return new PsfTolerance(Math.min(core, 1), Math.min(halo, MOST_HALO));
  }

  static Sample sample(List<SpotShape> spots, ToDoubleFunction<SpotShape> value) {
    Sample sample = new Sample();
    for (SpotShape spot : spots) {
      sample.add(value.applyAsDouble(spot));
    }
    return sample;
  }
}
