package org.offgrid.simulate;

import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.apache.commons.math3.random.RandomGenerator;
import org.offgrid.InputException;
import org.offgrid.movie.Movie;

/** How strongly each plane's excitation lights each place, relative to that plane's mean. */
final class Lighting {
  /** Each plane's fringes are so many crossing waves, with periods in this range in nm. */
  private static final int WAVES = 3;

  private static final double SHORTEST = 2000;
  private static final double LONGEST = 6000;

  private final int width;
  private final int height;
  private final double pixel;

  /** Each plane row by row; null if the light is even. */
  private final float[][] planes;

  /** The flat field, in counts over the offset, is null unless the user has one. */
  Lighting(Scene scene, int count, double pixel, Movie flat, double offset) {
    width = scene.width;
    height = scene.height;
    this.pixel = pixel;
    if (flat != null
        && (flat.width() != width || flat.height() != height || flat.planes() != count)) {
      throw new InputException(
          String.format(
              "illumination must be %s planes of %s x %s pixels, like a frame of the stack.",
              count, width, height));
    }
    planes = flat == null && scene.fringes == 0 ? null : new float[count][];
    for (int plane = 0; planes != null && plane < count; plane++) {
      float[] light = fringes(scene.fringes, RandomStreams.FRINGES.stream(scene.seed, plane));
      if (flat != null) {
        int i = 0;
        for (RealType<?> counts : Views.flatIterable(flat.plane(0, plane))) {
          light[i++] *= (float) Math.max(0, counts.getRealDouble() - offset);
        }
      }
      planes[plane] = relativeToMean(light);
    }
  }

  /** At a place in nm, between the pixels' centres. */
  double at(int plane, double x, double y) {
    if (planes == null) {
      return 1;
    }
    double u = Math.max(0, Math.min(width - 1, x / pixel - 0.5));
    double v = Math.max(0, Math.min(height - 1, y / pixel - 0.5));
    int row = (int) v;
    double upper = inRow(planes[plane], row, u);
    return upper + (v - row) * (inRow(planes[plane], Math.min(height - 1, row + 1), u) - upper);
  }

  /** Multiplies a plane's photons, which lie row by row. */
  void shade(int plane, double[] photons) {
    for (int i = 0; planes != null && i < photons.length; i++) {
      photons[i] *= planes[plane][i];
    }
  }

  private double inRow(float[] light, int row, double u) {
    int column = (int) u;
    double left = light[row * width + column];
    return left + (u - column) * (light[row * width + Math.min(width - 1, column + 1)] - left);
  }

  /** The contrast is the standard deviation over the mean. */
  private float[] fringes(double contrast, RandomGenerator random) {
    float[] light = new float[width * height];
    for (int wave = 0; wave < WAVES; wave++) {
      double rate = 2 * Math.PI * pixel / (SHORTEST + (LONGEST - SHORTEST) * random.nextDouble());
      double direction = Math.PI * (wave + random.nextDouble() / 2) / WAVES;
      double alongX = rate * Math.cos(direction);
      double alongY = rate * Math.sin(direction);
      double phase = 2 * Math.PI * random.nextDouble();
      for (int i = 0; i < light.length; i++) {
        double swing = Math.cos(alongX * (i % width) + alongY * (i / width) + phase);
        light[i] += (float) (1.0 / WAVES + contrast * Math.sqrt(2.0 / WAVES) * swing);
      }
    }
    return light;
  }

  private static float[] relativeToMean(float[] light) {
    double sum = 0;
    for (float value : light) {
      sum += value;
    }
    if (!(sum > 0 && Double.isFinite(sum))) {
      throw new InputException(
          "illumination has a plane that is no brighter than cameraOffset, or is not finite.");
    }
    for (int i = 0; i < light.length; i++) {
      light[i] *= (float) (light.length / sum);
    }
    return light;
  }
}
