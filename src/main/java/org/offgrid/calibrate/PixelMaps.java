package org.offgrid.calibrate;

import java.util.Arrays;
import net.imglib2.img.array.ArrayImgs;
import org.offgrid.Progress;
import org.offgrid.image.Plane;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.setup.Settings;

/**
 * The three planes of {@code cameraMaps}. One pixel's variance is too noisy to give its gain, which
 * comes from how its signal compares with its neighbours'.
 */
final class PixelMaps {
  /** In pixels: the light is taken to be even over this distance. */
  private static final double EVEN_OVER = 6;

  /** A pixel with less than this share of its neighbours' signal is dead. */
  private static final double DEAD = 0.2;

  /** A camera's gains differ by a few percent; hardly any pixel is this far off. */
  private static final double UNLIKELY_GAIN = 0.25;

  /** The variance of rounding to whole counts. */
  private static final double LEAST_VARIANCE = 1 / 12.0;

  private final LightLevel dark;

  /** Each pixel's signal summed over all lit frames. */
  private final Plane response;

  PixelMaps(LightLevel dark) {
    this.dark = dark;
    response = new Plane(dark.mean.width, dark.mean.height);
  }

  void add(LightLevel lit) {
    Arrays.setAll(
        response.values,
        i -> response.values[i] + lit.frames() * (lit.mean.values[i] - dark.mean.values[i]));
  }

  /** As three frames. A dead pixel's gain is NaN. */
  Movie around(double cameraOffset, double photonsPerAdu, Progress progress) {
    Plane living = new Plane(response.width, response.height);
    Plane rough = response.blurred(EVEN_OVER);
    Arrays.setAll(
        living.values,
        i -> response.values[i] > DEAD * rough.values[i] ? response.values[i] : Double.NaN);
    Plane light = living.blurred(EVEN_OVER);
    int pixels = response.values.length;
    float[] maps = new float[3 * pixels];
    double unlikely = 0;
    for (int i = 0; i < pixels; i++) {
      double gain = light.values[i] / living.values[i];
      unlikely += Math.abs(gain - 1) < UNLIKELY_GAIN ? 0 : 1.0 / pixels;
      maps[i] = (float) (dark.mean.values[i] - cameraOffset);
      maps[pixels + i] = (float) Math.max(LEAST_VARIANCE, dark.variance.values[i]);
      maps[2 * pixels + i] = (float) (photonsPerAdu * gain);
    }
    if (unlikely > 0.01) {
      progress.warn(
          Calibration.percent(unlikely)
              + " of the pixels differ strongly from their neighbours. The"
              + " light is uneven or too dim, so the gains in cameraMaps are wrong.");
    }
    return Movies.of(ArrayImgs.floats(maps, response.width, response.height, 3), Settings.DEFAULTS);
  }
}
