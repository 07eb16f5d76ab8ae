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

  /** A measured tolerance needs this many clear spots. */
  private static final int LEAST_SPOTS = 8;

  private static final double LEAST_CORE = 0.015;

  /** More elongation than this is not the optics' but the sample's: close pairs. */
  private static final double MOST_ELONGATION = 0.1;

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

  /** The stronger half of the spots that stand alone. */
  List<SpotShape> clearSpots() {
    List<SpotShape> clear = new ArrayList<>(spots);
    clear.removeIf(spot -> spot.strength < LEAST_STRENGTH);
    clear.sort(Comparator.comparingDouble(spot -> -spot.strength));
    return clear.subList(0, Math.min(clear.size(), Math.max(2 * LEAST_SPOTS, clear.size() / 2)));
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
    // The short axis is blind to unresolved pairs, and so shows how far the PSF's width varies.
    Sample narrow = sample(clear, spot -> spot.swelling - spot.excessElongation());
    double noiseSpread = sample(clear, spot -> spot.shapeError).median();
    double spread = (narrow.quantile(0.75) - narrow.quantile(0.25)) / 1.35;
    double variation = Math.sqrt(Math.max(0, spread * spread - noiseSpread * noiseSpread));
    // A low quantile, since close pairs add to the high ones. For noise alone it is negative.
    double elongation =
        sample(clear, SpotShape::excessElongation).quantile(0.25) + 0.2 * noiseSpread;
    double core =
        LEAST_CORE
            + Math.max(0, narrow.median() + 2 * variation)
            + Math.max(0, Math.min(2 * elongation, MOST_ELONGATION));
    double halo = LEAST_HALO + 3 * Math.max(0, sample(clear, spot -> spot.ring).median());
    return new PsfTolerance(Math.min(core, 1), Math.min(halo, PsfTolerance.FOR_SURVEY.halo));
  }

  static Sample sample(List<SpotShape> spots, ToDoubleFunction<SpotShape> value) {
    Sample sample = new Sample();
    for (SpotShape spot : spots) {
      sample.add(value.applyAsDouble(spot));
    }
    return sample;
  }
}
