package org.offgrid.analysis.simulate;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.localize.Setup;
import org.offgrid.optics.DepthProfile;

/** The photons expected in each pixel of one frame. It shares no kernel with the solver. */
final class Light {
  private final Scene scene;
  private final DepthProfile profile;
  private final List<Spot> spots = new ArrayList<>();

  Light(Setup setup, Scene scene, List<Emitter> emitters) {
    this.scene = setup.noiseless() ? scene.background(0) : scene;
    profile = setup.depthProfile();
    double pixel = setup.pixelSize().getAsDouble();
    double sigma = setup.psfSigma().getAsDouble() / pixel;
    double reach = (setup.noiseless() ? 8 : 5) * sigma;
    for (Emitter emitter : emitters) {
      spots.add(
          new Spot(
              footprint(emitter.x() / pixel, sigma, reach, scene.width),
              footprint(emitter.y() / pixel, sigma, reach, scene.height),
              emitter.photons(),
              profile.shares(emitter.z())));
    }
  }

  /** One plane, row by row. */
  double[] photons(int plane) {
    double[] photons = background(plane);
    for (Spot spot : spots) {
      for (int y = spot.down.from(); y < spot.down.to(); y++) {
        double row = spot.photons * spot.shares[plane] * spot.down.at(y);
        for (int x = spot.across.from(); x < spot.across.to(); x++) {
          photons[y * scene.width + x] += row * spot.across.at(x);
        }
      }
    }
    return photons;
  }

  private double[] background(int plane) {
    double level = Scene.backgrounds(profile, scene.background)[plane];
    double[] photons = new double[scene.width * scene.height];
    for (int i = 0; i < photons.length; i++) {
      photons[i] =
          scene.unevenBackground ? level * relief(i % scene.width, i / scene.width) : level;
    }
    return photons;
  }

  private double relief(double x, double y) {
    double u = x / scene.width;
    double v = y / scene.height;
    double fromHill = (u - 0.6) * (u - 0.6) + (v - 0.45) * (v - 0.45);
    return 0.5 + 0.4 * v + 2.3 * Math.exp(-fromHill / 0.05);
  }

  private static Footprint footprint(double centre, double sigma, double reach, int size) {
    int from = (int) Math.max(0, Math.min(size, centre - reach));
    return new Footprint(
        centre, sigma, from, (int) Math.max(0, Math.min(size, centre + reach + 1)));
  }

  private static final class Spot {
    final Footprint across;
    final Footprint down;
    final double photons;
    final double[] shares;

    Spot(Footprint across, Footprint down, double photons, double[] shares) {
      this.across = across;
      this.down = down;
      this.photons = photons;
      this.shares = shares;
    }
  }
}
