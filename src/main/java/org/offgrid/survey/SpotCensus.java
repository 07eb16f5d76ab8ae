package org.offgrid.survey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.offgrid.camera.NoiseCurve;
import org.offgrid.fit.Clump;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;

/** What a trial fit of some patches shows about the instrument and the sample. */
final class SpotCensus {
  /** Weaker spots are too noisy to show their shape, and may be noise themselves. */
  private static final double LEAST_STRENGTH = 6.5;

  /** To ask for more would favour close pairs, which are brighter than single spots. */
  private static final double AMPLE_STRENGTH = 15;

  // In PSF widths: a spot is alone with no neighbour this near, and crowded with two this near.
  private static final double ALONE_WIDTHS = 6;
  private static final double TOUCHING_WIDTHS = 3;

  /** Random points are this often alone at about 0.4 a square micron. */
  private static final double LEAST_ALONE = 0.45;

  /** Random points reach this share of crowded spots only at densities past any use. */
  private static final double MOST_CROWDED = 0.7;

  private static final double PACKED = 0.78;

  // A fibre is fitted by a string of spots. Of random points, at most one in five seems strung.
  private static final double STRUNG_WIDTHS = 4;
  private static final double STRAIGHTNESS = 0.96;
  private static final double MOST_STRUNG = 0.45;

  private static final int LEAST_SPOTS_TO_JUDGE = 24;

  final NoiseCurve noise = new NoiseCurve();
  final LobePairs lobes = new LobePairs();

  /** The mean light of each plane of each patch, in standard deviations of one dark pixel. */
  private final Quantiles light = new Quantiles();

  private final List<SpotShape> spots = new ArrayList<>();
  private int spotCount;
  private int aloneCount;
  private int touchingCount;
  private int crowdedCount;
  private int strungCount;

  SpotCensus() {}

  /** Examines the patch that the fitter has just fitted. */
  SpotCensus(NoisyFitter fitter, Instrument instrument) {
    float[] chance = instrument.psf.hasSkirt() ? pureNoise(fitter.exposure.term) : null;
    List<Clump> clumps = Clump.of(fitter.estimate(), instrument.psf.width());
    lobes.add(clumps, instrument.psf.width());
    for (Clump clump : clumps) {
      if (SpotShape.isMeasurable(clump, fitter.exposure, instrument)) {
        spots.add(new SpotShape(clump, fitter.exposure, instrument, chance));
      }
    }
    List<Spike> near = new ArrayList<>();
    for (Spike spike : fitter.estimate().spikes()) {
      fitter.estimate().collectNear(spike, ALONE_WIDTHS * instrument.psf.spread(), near);
      near.removeIf(other -> spike.lateralDistance(other) > ALONE_WIDTHS * instrument.psf.spread());
      aloneCount += near.isEmpty() ? 1 : 0;
      strungCount += isStrung(spike, near, instrument.psf.width()) ? 1 : 0;
      near.removeIf(
          other -> spike.lateralDistance(other) > TOUCHING_WIDTHS * instrument.psf.width());
      touchingCount += near.isEmpty() ? 0 : 1;
      crowdedCount += near.size() > 1 ? 1 : 0;
      spotCount++;
    }
    PoissonLikelihood term = fitter.exposure.term;
    double[] pedestal = fitter.exposure.pedestal;
    float[] residual = new float[fitter.exposure.layout.size()];
    for (int start = 0; start < residual.length; start += pedestal.length) {
      double sum = 0;
      double used = 0;
      for (int i = start; i < start + pedestal.length; i++) {
        residual[i] = term.trust()[i] > 0 ? term.counts()[i] - term.model()[i] : Float.NaN;
        sum += term.trust()[i] * (term.counts()[i] - pedestal[i - start]);
        used += term.trust()[i];
      }
      light.add(sum / used / Math.sqrt(instrument.camera.pedestal()));
    }
    noise.add(fitter.exposure.layout, residual, term.model(), instrument.camera.padding());
  }

  /** A score with the variance of the term's own. */
  private static float[] pureNoise(PoissonLikelihood term) {
    SplittableRandom random = new SplittableRandom(1);
    float[] score = new float[term.weights().length];
    for (int i = 0; i < score.length; i++) {
      score[i] = (random.nextBoolean() ? 1 : -1) * (float) Math.sqrt(term.weights()[i]);
    }
    return score;
  }

  /** Whether its two nearest neighbours are close and on opposite sides. Sorts the neighbours. */
  private static boolean isStrung(Spike spike, List<Spike> near, double sigma) {
    if (near.size() < 2) {
      return false;
    }
    near.sort(Comparator.comparingDouble(other -> spike.lateralDistance(other)));
    double second = spike.lateralDistance(near.get(1));
    double detour = spike.lateralDistance(near.get(0)) + second;
    return second < STRUNG_WIDTHS * sigma
        && near.get(0).lateralDistance(near.get(1)) > STRAIGHTNESS * detour;
  }

  void addAll(SpotCensus other) {
    spots.addAll(other.spots);
    spotCount += other.spotCount;
    aloneCount += other.aloneCount;
    strungCount += other.strungCount;
    touchingCount += other.touchingCount;
    crowdedCount += other.crowdedCount;
    noise.addAll(other.noise);
    lobes.addAll(other.lobes);
    light.add(other.light.quantile(0));
  }

  int spotCount() {
    return spotCount;
  }

  /** Whether spots overlap so rarely that a patch of light is as a rule one emitter. */
  boolean isSparse() {
    return aloneCount >= LEAST_ALONE * spotCount;
  }

  boolean looksLikePoints() {
    return spotCount < LEAST_SPOTS_TO_JUDGE
        || crowdedCount < MOST_CROWDED * spotCount && strungCount < MOST_STRUNG * spotCount;
  }

  /** Whether spots are so packed that resolving them finely would be slow and mean nothing. */
  boolean isPacked() {
    return crowdedCount > PACKED * spotCount;
  }

  /** Whether a typical patch has a plane that is clearly darker than no light at all. */
  boolean isUnderOffset() {
    return light.median() < -0.5;
  }

  /** The separate spots that are strong, or at least the stronger half of them. */
  List<SpotShape> clearSpots() {
    List<SpotShape> clear = new ArrayList<>(spots);
    clear.removeIf(spot -> spot.strength < LEAST_STRENGTH);
    double least = Math.min(AMPLE_STRENGTH, Quantiles.of(clear, spot -> spot.strength).median());
    clear.removeIf(spot -> spot.strength < least);
    return clear;
  }

  /** The spots' width over the PSF's; NaN if none is clear. Only round spots count, not pairs. */
  double widthRatio() {
    List<SpotShape> round = clearSpots();
    round.sort(Comparator.comparingDouble(SpotShape::excessElongation));
    double swelling =
        Quantiles.of(round.subList(0, (round.size() + 1) / 2), spot -> spot.swelling).median();
    return Math.sqrt(1 + Math.max(swelling, -0.75));
  }

  /** Whether the width ratio is known to about 3%. */
  boolean isWidthSure() {
    List<SpotShape> clear = clearSpots();
    return Quantiles.of(clear, spot -> spot.shapeError).median() / Math.sqrt(clear.size()) < 0.05
        && 40 * clear.size() >= spotCount;
  }

  /** Whether their cores touch as rarely as in a sparse field, however far their lobes reach. */
  boolean hasFewPairs() {
    return spotCount - touchingCount
        >= Math.pow(LEAST_ALONE, Math.pow(TOUCHING_WIDTHS / ALONE_WIDTHS, 2)) * spotCount;
  }
}
