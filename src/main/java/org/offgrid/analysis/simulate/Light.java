package org.offgrid.analysis.simulate;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.localize.Setup;
import org.offgrid.optics.DepthProfile;

/** The photons expected in each pixel of one frame. It shares no kernel with the solver. */
final class Light {
  private final Scene scene;
  private final DepthProfile profile;
  private final List<Imaging.Spot> spots = new ArrayList<>();
  private final List<double[]> shares = new ArrayList<>();

  Light(Setup setup, Scene scene, Imaging imaging, List<Emitter> emitters) {
    this.scene = setup.noiseless() ? scene.background(0) : scene;
    profile = setup.depthProfile();
    for (Emitter emitter : emitters) {
      spots.add(imaging.spot(emitter.x(), emitter.y(), emitter.z()));
      shares.add(MathArrays.scale(emitter.photons(), profile.shares(emitter.z())));
    }
  }

  /** One plane, row by row. */
  double[] photons(int plane) {
    double[] photons = background(plane);
    for (int i = 0; i < spots.size(); i++) {
      spots.get(i).addTo(photons, shares.get(i)[plane]);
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
}
