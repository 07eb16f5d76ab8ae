package org.offgrid.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.optics.DepthProfile;
import org.offgrid.text.Numbers;

/**
 * What a simulated microscope looks at. Immutable: each method returns a changed copy. Lengths are
 * in nm.
 */
public final class Scene implements Cloneable {
  private static final int MOST_PIXELS_A_SIDE = 16_384;
  private static final int MOST_SPOTS = 1_000_000;
  private static final double MOST_PHOTONS = 1e9;

  /** The background glows from this height in nm, which sets its share in each plane. */
  private static final double BACKGROUND_HEIGHT = 60;

  /** Where the spots are. Molecules blink; beads stay on, and are dimmer the higher they lie. */
  public enum Sample {
    /** Molecules anywhere. */
    RANDOM,
    /** Molecules along curved filaments that rise and fall. */
    FILAMENTS,
    /** Beads on the coverslip. */
    BEADS,
    /** Beads at random heights. */
    RAISED,
    /** Beads on a sphere that touches the coverslip near the middle of the field. */
    SPHERE,
    /** Spots at random heights that stay on, and are as bright at any height. */
    VESICLES,
    /** No spots, but a cell's lower membrane with adhesions and fibres. */
    MEMBRANE,
    /**
     * Vesicles of several sizes that come and go, over that membrane and among blurred organelles.
     */
    CELL;

    public boolean isBeads() {
      return this == BEADS || this == RAISED || this == SPHERE;
    }
  }

  Sample sample = Sample.RANDOM;
  int width = 64;
  int height = 64;
  int frames = 1;
  int spots = 10;
  double photons = 4000;
  double photonSpread = 0.35;
  boolean paperAmplitudes;
  double background = 10;
  boolean unevenBackground;
  double depthShare = 0.75;
  double zMin = Double.NaN;
  double zMax = Double.NaN;
  double spacing;
  double onFrames = 1;
  boolean blinkInSweep;
  double fringes;
  double motion;
  double shake;
  double angleShift;
  int fiducials;
  double cellPhotons = 400;
  double creep = 4;
  double flicker;
  double descent;
  double[] drift = new double[3];
  double sphereRadius = 100_000;
  List<TrueEmitter> placed = Collections.emptyList();
  long seed = 1;

  /** The paper's signals: 50 spikes over 400 nm apart, with amplitudes from 1 to 2. */
  public static Scene paper() {
    return new Scene()
        .frames(10)
        .spots(50)
        .spacing(400)
        .background(0)
        .depthShare(1)
        .with(scene -> scene.paperAmplitudes = true);
  }

  /** The background in each plane, given its average over the planes. */
  public static double[] backgrounds(DepthProfile profile, double background) {
    return MathArrays.scale(background * profile.planes(), profile.shares(BACKGROUND_HEIGHT));
  }

  public Scene sample(Sample sample) {
    return with(scene -> scene.sample = sample);
  }

  /** The field in pixels. */
  public Scene size(int width, int height) {
    Numbers.within("width", width, 1, MOST_PIXELS_A_SIDE);
    Numbers.within("height", height, 1, MOST_PIXELS_A_SIDE);
    return with(scene -> scene.width = width).with(scene -> scene.height = height);
  }

  public Scene frames(int frames) {
    Numbers.within("frames", frames, 1, 10_000_000);
    return with(scene -> scene.frames = frames);
  }

  /** Spots in a frame: exactly so many, or on average if molecules stay on for several frames. */
  public Scene spots(int spots) {
    Numbers.within("spots", spots, 0, MOST_SPOTS);
    return with(scene -> scene.spots = spots);
  }

  /**
   * A spot's median photons in a frame over all planes; for beads, of one on the coverslip; for a
   * membrane, of a pixel of it there.
   */
  public Scene photons(double photons) {
    Numbers.within("photons", photons, 0, MOST_PHOTONS);
    return with(scene -> scene.photons = photons).with(scene -> scene.paperAmplitudes = false);
  }

  /** The standard deviation of the logarithm of the spots' photons. */
  public Scene photonSpread(double photonSpread) {
    Numbers.within("photonSpread", photonSpread, 0, 2);
    return with(scene -> scene.photonSpread = photonSpread);
  }

  /** Background photons in a pixel, averaged over the planes. */
  public Scene background(double background) {
    Numbers.within("background", background, 0, MOST_PHOTONS);
    return with(scene -> scene.background = background);
  }

  /** Whether the background has a slope, and a hill about three times its level. */
  public Scene unevenBackground(boolean uneven) {
    return with(scene -> scene.unevenBackground = uneven);
  }

  /** The share of the setup's {@code maxDepth} that the sample fills. */
  public Scene depthShare(double depthShare) {
    Numbers.within("depthShare", depthShare, 0, 10);
    return with(scene -> scene.depthShare = depthShare);
  }

  /**
   * The lowest z of the sample: from the coverslip with angles, else from the focal plane. If not
   * given it is 0, or -400 where only the PSF tells z.
   */
  public Scene zMin(double zMin) {
    return with(scene -> scene.zMin = Numbers.within("zMin", zMin, -1e5, 1e5));
  }

  /**
   * The highest z, in place of {@link #depthShare}. Without angles it defaults as -{@link #zMin}.
   */
  public Scene zMax(double zMax) {
    return with(scene -> scene.zMax = Numbers.within("zMax", zMax, -1e5, 1e5));
  }

  /** The least distance in 3D between beads, or between molecules that switch on together. */
  public Scene spacing(double spacing) {
    Numbers.within("spacing", spacing, 0, 1e6);
    return with(scene -> scene.spacing = spacing);
  }

  /** The mean number of consecutive frames for which a molecule stays on. */
  public Scene onFrames(double onFrames) {
    Numbers.within("blinkLength", onFrames, 1, 100);
    return with(scene -> scene.onFrames = onFrames);
  }

  /** Whether molecules switch on and off at any moment, and not only between sweeps. */
  public Scene blinkInSweep(boolean blinkInSweep) {
    return with(scene -> scene.blinkInSweep = blinkInSweep);
  }

  /** The standard deviation over the mean of the light, whose pattern differs in each plane. */
  public Scene fringes(double contrast) {
    return with(scene -> scene.fringes = Numbers.within("fringes", contrast, 0, 0.4));
  }

  /** Each emitter's own RMS step along x and along y between exposures. Fiducials keep still. */
  public Scene motion(double step) {
    return with(scene -> scene.motion = Numbers.within("motion", step, 0, 1000));
  }

  /** Like {@link #motion}, for a step that all emitters share. */
  public Scene shake(double step) {
    return with(scene -> scene.shake = Numbers.within("shake", step, 0, 1000));
  }

  /** How far the image moves along x from the first plane of each sweep to the last. */
  public Scene angleShift(double shift) {
    return with(scene -> scene.angleShift = Numbers.within("angleShift", shift, -5000, 5000));
  }

  /** Beads on the coverslip beside the sample, five times as bright as its spots. */
  public Scene fiducials(int fiducials) {
    Numbers.within("fiducials", fiducials, 0, 1000);
    return with(scene -> scene.fiducials = fiducials);
  }

  /** How far everything moves from the first frame to the last, at a steady speed. */
  public Scene drift(double x, double y, double z) {
    double[] drift = {x, y, z};
    for (double distance : drift) {
      Numbers.within("drift", distance, -1e6, 1e6);
    }
    return with(scene -> scene.drift = drift);
  }

  public Scene sphereRadius(double sphereRadius) {
    Numbers.within("sphereRadius", sphereRadius, 500, 1e10);
    return with(scene -> scene.sphereRadius = sphereRadius);
  }

  /** These emitters in every frame, beside the sample's {@link #spots}. */
  public Scene place(List<TrueEmitter> emitters) {
    return with(scene -> scene.placed = new ArrayList<>(emitters));
  }

  public Scene seed(long seed) {
    return with(scene -> scene.seed = seed);
  }

  private Scene with(Consumer<Scene> change) {
    try {
      Scene copy = (Scene) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /**
   * In a {@link Sample#CELL}: the photons of a pixel of bare membrane, were it on the coverslip.
   */
  public Scene cellPhotons(double photons) {
    return with(scene -> scene.cellPhotons = Numbers.within("membrane", photons, 0, MOST_PHOTONS));
  }

  /** In a {@link Sample#CELL}: the organelles' RMS speed along x and along y, in nm a frame. */
  public Scene creep(double speed) {
    return with(scene -> scene.creep = Numbers.within("creep", speed, 0, 1000));
  }

  /** The standard deviation of the logarithm of an emitter's photons from frame to frame. */
  public Scene flicker(double spread) {
    return with(scene -> scene.flicker = Numbers.within("flicker", spread, 0, 2));
  }

  /** How many nm an emitter sinks in each frame of its life, until it reaches the coverslip. */
  public Scene descent(double speed) {
    return with(scene -> scene.descent = Numbers.within("descent", speed, 0, 1000));
  }
}
