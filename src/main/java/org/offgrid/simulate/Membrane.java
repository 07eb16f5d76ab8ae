package org.offgrid.simulate;

import net.imglib2.img.array.ArrayImgs;
import org.offgrid.InputException;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.optics.DepthProfile;

/** A continuous sample's light in each plane, and its heights as the PSF sees them. */
final class Membrane {
  /**
   * A pixel has a true height if it gets this share of the light of bare membrane at mid height.
   */
  private static final double FAINTEST = 0.05;

  private final Scene scene;
  private final float[][] planes;
  private final float[] photons;
  private final float[] heights;

  Membrane(Scene scene, DepthProfile profile, Space space, Convolution blur) {
    boolean isCell = scene.sample == Scene.Sample.CELL;
    double bare = isCell ? scene.cellPhotons : scene.photons;
    boolean moves = scene.motion != 0 && !isCell || scene.shake != 0 || scene.angleShift != 0;
    if (moves || scene.drift[0] != 0 || scene.drift[1] != 0 || scene.drift[2] != 0) {
      throw new InputException(
          "A membrane keeps still: it takes no drift, "
              + (isCell ? "" : "motion, ")
              + "shake or angleShift.");
    }
    this.scene = scene;
    int pixels = scene.width * scene.height;
    planes = new float[profile.planes()][pixels];
    float[] total = new float[pixels];
    float[] moment = new float[pixels];
    Cell cell = new Cell(scene);
    for (int i = 0; i < pixels; i++) {
      double[] dye =
          cell.at((i % scene.width + 0.5) / scene.width, (i / scene.width + 0.5) / scene.height);
      if (dye != null) {
        double z = space.lowest + dye[1] * (space.highest - space.lowest);
        total[i] = (float) (bare * dye[0] * profile.brightness(z));
        moment[i] = (float) (total[i] * (z - space.lowest));
        double[] shares = profile.shares(z);
        for (int plane = 0; plane < planes.length; plane++) {
          planes[plane][i] = (float) (total[i] * shares[plane]);
        }
      }
    }
    for (int plane = 0; plane < planes.length; plane++) {
      planes[plane] = blur.of(planes[plane], scene.width);
    }
    photons = blur.of(total, scene.width);
    heights = blur.of(moment, scene.width);
    double least = FAINTEST * bare * profile.brightness(space.middle());
    for (int i = 0; i < pixels; i++) {
      heights[i] = photons[i] > least ? (float) space.lowest + heights[i] / photons[i] : Float.NaN;
    }
  }

  void addTo(double[] light, int plane, double factor) {
    for (int i = 0; i < light.length; i++) {
      light[i] += factor * planes[plane][i];
    }
  }

  /** The photon-weighted mean z of each pixel, and its photons over all planes. */
  Movie truth() {
    return Movies.of(
        scene.width,
        scene.height,
        2,
        1,
        (frame, plane) ->
            ArrayImgs.floats((plane == 0 ? heights : photons).clone(), scene.width, scene.height));
  }
}
