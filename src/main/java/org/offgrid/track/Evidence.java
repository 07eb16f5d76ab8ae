package org.offgrid.track;

import java.util.List;
import org.offgrid.camera.Illumination;
import org.offgrid.fit.Instrument;
import org.offgrid.math.Quantiles;
import org.offgrid.optics.DepthProfile;
import org.offgrid.setup.Keys;

/** What the sightings of a sample say about a movie's sweeps, and about its depth model. */
public final class Evidence {
  /** Plane gains are commonly off by this share, which is no reason to doubt the angles. */
  private static final double PLANE_ERROR = 0.03;

  private static final int AMPLE_SPOTS = 16;

  /** A beam that walks with the angle changes the ratios as height does, and shows no misfit. */
  private static final double UNSEEN_SCATTER = 1.2;

  /** An error of the flat field under this share is not worth a parameter for each plane. */
  private static final double NEGLIGIBLE_SCATTER = 0.003;

  /** The bleaching of the setup, if it gives one, and else the estimate. */
  public final Conditions conditions;

  /** The share lost at each exposure, whatever the setup says. 0 if the sample cannot tell. */
  public final double bleaching;

  /** Whether the planes fit the angles in the opposite order far better. */
  public final boolean reversed;

  private final Sightings sample;
  private final DepthProfile depth;
  private final double maxDepth;
  private final Conditions known;
  private final Blinking blinking;
  private final List<Sighting> steady;
  private final double scatter;

  public Evidence(Sightings sample, Instrument instrument, Illumination illumination) {
    this.sample = sample;
    depth = instrument.depth;
    maxDepth = instrument.setup.get(Keys.MAX_DEPTH);
    int planes = depth.planes();
    LastingSpots fading = new LastingSpots(sample.earlier, planes);
    bleaching = fading.share;
    known =
        Conditions.STEADY
            .withIllumination(illumination)
            .withBleaching(instrument.setup.find(Keys.BLEACHING).orElse(bleaching));
    Sightings lit = sample.without(spot -> illumination.isDark(spot.x, spot.y));
    HeightFit ratios = new HeightFit(depth, 0, maxDepth);
    blinking = new Blinking(lit, ratios, known);
    steady = lit.all();
    double forward = misfit(ratios);
    reversed =
        forward
            > 2 * misfit(new HeightFit(depth.reversed(), 0, maxDepth)) + 2 + 8.0 / steady.size();
    boolean blinks = blinking.isFound() && !reversed;
    if (blinks) {
      steady.retainAll(fading.lasting);
    }
    scatter = new Scatter(steady, HeightFit.unbounded(depth, maxDepth), known, planes).size();
    double flatError = 0;
    for (int plane = 0; plane < planes; plane++) {
      flatError += illumination.error(plane) / planes;
    }
    double allowed = illumination.isEven() ? UNSEEN_SCATTER * scatter : scatter;
    // Two emitters that take turns at one place seem to be one that moves.
    Motion motion = new Motion(blinks ? steady : lit.all(), planes);
    Conditions found =
        known
            .withScatter(Math.max(allowed, flatError > NEGLIGIBLE_SCATTER ? flatError : 0))
            .withMotion(motion.step, motion.shifts);
    if (motion.step > 0) {
      found = found.withHeightChange(Motion.heightChange(lit.earlier, ratios, known));
    }
    conditions =
        blinks ? found.withBlinking(blinking.isOftenStarting(), blinking.isOftenEnding()) : found;
  }

  private double misfit(HeightFit ratios) {
    return new Scatter(steady, ratios, known, depth.planes()).misfit(PLANE_ERROR);
  }

  /** Whether the sample suffices to call the movie steady. */
  public boolean showsNoChange() {
    boolean ample = sample.all().size() >= AMPLE_SPOTS || sample.spotCount() >= 6 * AMPLE_SPOTS;
    return ample && bleaching == 0 && scatter == 0 && !conditions.hasMotion() && !blinking.isOpen();
  }

  /** Whether a typical steady spot is far from every height in the range. */
  public boolean fitsNoDepth() {
    // A typical misfit is the chi-square of one spot, with about one degree of freedom a plane.
    return misfit(new HeightFit(depth, 0, maxDepth)) > 4 * depth.planes();
  }

  /** The relative error of a plane's light that the spots show. 0 if noise explains them. */
  public double scatter() {
    return scatter;
  }

  /** The part of that which differs from spot to spot. */
  public double localScatter() {
    if (scatter == 0) {
      return 0;
    }
    Scatter local =
        new Scatter(steady, HeightFit.unbounded(depth, maxDepth), known, depth.planes());
    local.removeSharedPart(scatter);
    local.removeSharedPart(scatter);
    return local.size();
  }

  /** The standard error in nm of the z of the brighter spots. NaN if there are none. */
  public double depthError() {
    HeightFit ratios = new HeightFit(depth, 0, maxDepth);
    return Quantiles.of(steady, spot -> ratios.error(spot.planes, spot.light(known)))
        .quantile(0.35);
  }

  /** Whether spots are about as bright where the flat field is dark as where it is not. */
  public boolean showsLightInTheDark() {
    Illumination light = known.illumination();
    List<Sighting> dark = sample.without(spot -> !light.isDark(spot.x, spot.y)).all();
    return dark.size() >= 4
        && Quantiles.of(dark, spot -> spot.planes.total()).median()
            > 0.6 * Quantiles.of(steady, spot -> spot.planes.total()).median();
  }
}
