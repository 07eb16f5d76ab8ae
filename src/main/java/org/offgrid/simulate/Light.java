package org.offgrid.simulate;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.localize.Setup;
import org.offgrid.optics.DepthProfile;

/** The photons expected in each pixel of one frame. It shares no kernel with the solver. */
final class Light {
  private final Scene scene;
  private final DepthProfile profile;
  private final List<Appearance> emitters;

  /** Each emitter's spot in each plane. */
  private final List<Imaging.Spot[]> spots = new ArrayList<>();

  Light(Setup setup, Scene scene, Imaging imaging, List<Appearance> emitters) {
    this.scene = setup.noiseless() ? scene.background(0) : scene;
    this.emitters = emitters;
    profile = setup.depthProfile();
    for (Appearance seen : emitters) {
      Imaging.Spot[] inPlanes = new Imaging.Spot[profile.planes()];
      for (int k = 0; k < inPlanes.length; k++) {
        boolean stays = k > 0 && seen.x[k] == seen.x[0] && seen.y[k] == seen.y[0];
        inPlanes[k] =
            stays ? inPlanes[0] : imaging.sphere(seen.x[k], seen.y[k], seen.z(), seen.diameter);
      }
      spots.add(inPlanes);
    }
  }

  void addSpots(int plane, double[] photons) {
    for (int i = 0; i < spots.size(); i++) {
      spots.get(i)[plane].addTo(photons, emitters.get(i).photons[plane]);
    }
  }

  /** One plane, row by row. */
  double[] background(int plane) {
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
}
