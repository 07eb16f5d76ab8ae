package org.offgrid.simulate;

import org.apache.commons.math3.random.RandomGenerator;
import org.offgrid.localize.Setup;
import org.offgrid.optics.DepthProfile;
import org.offgrid.setup.Keys;

/** What changes from one exposure to the next: bleaching, blinking, motion and the light. */
final class Sweep {
  /**
   * A walk is the sum of its last so many random numbers. It diffuses over shorter times, never
   * leaves the field, and needs no earlier frame.
   */
  private static final int MEMORY = 64;

  /** No source has this id. */
  private static final long STAGE = Long.MIN_VALUE;

  final Lighting lighting;
  private final Scene scene;
  private final DepthProfile profile;
  private final int planes;
  private final double bleaching;

  Sweep(Setup setup, Scene scene, Lighting lighting) {
    this.scene = scene;
    this.lighting = lighting;
    profile = setup.depthProfile();
    planes = setup.planes();
    bleaching = setup.settings().find(Keys.BLEACHING).orElse(0.0);
  }

  /** The share of the light that bleaching leaves after so many exposures. */
  double left(double exposures) {
    return Math.pow(1 - bleaching, exposures);
  }

  /** How far the whole image lies from its place in each plane of a frame: along x, and along y. */
  double[][] sharedShifts(int frame) {
    double[][] shifts = walk(STAGE, frame, scene.shake);
    for (int plane = 0; planes > 1 && plane < planes; plane++) {
      shifts[0][plane] += scene.angleShift * (plane / (planes - 1.0) - 0.5);
    }
    return shifts;
  }

  Appearance appearance(Source source, int frame, double[][] shared) {
    Appearance seen =
        new Appearance(source.emitter, source.diameter, profile.shares(source.emitter.z()));
    double[][] own = walk(source.id, frame, source.isFiducial ? 0 : scene.motion);
    double on = (source.on - frame) * planes;
    double off = (source.off - frame) * planes;
    for (int plane = 0; plane < planes; plane++) {
      seen.move(plane, own[0][plane] + shared[0][plane], own[1][plane] + shared[1][plane]);
      seen.shorten(plane, Math.max(0, Math.min(off, plane + 1) - Math.max(on, plane)));
      seen.scale(plane, source.isFiducial ? 1 : left(Math.max(0, plane - on)));
      seen.scale(plane, lighting.at(plane, seen.x[plane], seen.y[plane]));
    }
    return seen;
  }

  /** The places along x and y in a frame's exposures, for steps of this RMS along each. */
  private double[][] walk(long id, int frame, double step) {
    double[][] places = new double[2][planes];
    if (step == 0) {
      return places;
    }
    long first = (long) frame * planes;
    long seed = RandomStreams.MOTION.stream(scene.seed, id).nextLong();
    for (long block = first / MEMORY; block * MEMORY < first + planes + MEMORY; block++) {
      RandomGenerator random = RandomStreams.MOTION.stream(seed, block);
      for (long time = block * MEMORY; time < (block + 1) * MEMORY; time++) {
        for (double[] axis : places) {
          // A step gains one number and loses one.
          double kick = step / Math.sqrt(2) * random.nextGaussian();
          for (int plane = 0; plane < planes; plane++) {
            axis[plane] += time >= first + plane && time < first + plane + MEMORY ? kick : 0;
          }
        }
      }
    }
    return places;
  }
}
