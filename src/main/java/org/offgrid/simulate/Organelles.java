package org.offgrid.simulate;

import org.apache.commons.math3.random.RandomGenerator;
import org.offgrid.optics.DepthProfile;

/** Blurred blobs high in a cell, each of which creeps in a straight line. */
final class Organelles {
  /** In nm²: a field has one for each such area. */
  private static final double AREA = 6.5e6;

  // Their widths as a sigma, in nm.
  private static final double NARROWEST = 400;
  private static final double WIDEST = 700;

  /** Their peak, as a share of the photons of bare membrane on the coverslip. */
  private static final double PEAK = 0.25;

  private final Scene scene;
  private final double[] shares;

  /** Of each: x, y, their speeds and the width, in pixels. */
  private final double[][] blobs;

  Organelles(Scene scene, DepthProfile profile, double pixel, double z) {
    this.scene = scene;
    shares = profile.shares(z);
    Cell cell = new Cell(scene);
    RandomGenerator random = RandomStreams.STRUCTURE.stream(scene.seed, 2);
    blobs = new double[(int) Math.ceil(pixel * scene.width * pixel * scene.height / AREA)][];
    for (int i = 0; i < blobs.length; i++) {
      double[] place = cell.draw(random);
      blobs[i] =
          new double[] {
            place[0] * scene.width,
            place[1] * scene.height,
            scene.creep * random.nextGaussian() / pixel,
            scene.creep * random.nextGaussian() / pixel,
            (NARROWEST + (WIDEST - NARROWEST) * random.nextDouble()) / pixel
          };
    }
  }

  /** Adds their photons in one exposure, of which bleaching has left a share. */
  void addTo(double[] light, int frame, int plane, double left) {
    for (double[] blob : blobs) {
      double photons = PEAK * scene.cellPhotons * 2 * Math.PI * blob[4] * blob[4];
      new GaussianImaging(1, blob[4], 5, scene.width, scene.height)
          .spot(blob[0] + frame * blob[2], blob[1] + frame * blob[3], 0)
          .addTo(light, left * shares[plane] * photons);
    }
  }
}
