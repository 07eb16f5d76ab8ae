package org.offgrid.fit;

import java.util.function.IntFunction;
import org.offgrid.camera.Exposure;
import org.offgrid.image.Plane;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Patch;
import org.offgrid.movie.Span;
import org.offgrid.solver.Layout;

/**
 * A first look at what stays in a scene, before any spot is fitted: for each pixel, the mean of the
 * frames in which it is about as dark as it gets.
 */
final class LowImage {
  private static final int SAMPLES = 16;
  private static final double LOW_SHARE = 0.15;

  /** A frame counts up to so many standard deviations above that quantile. */
  private static final double DEVIATIONS = 3;

  /** In counts. NaN where no frame has weight. */
  final float[] counts;

  /** So many frames went into a typical pixel. */
  final double frames;

  /** For a PSF whose width is given in pixels. */
  LowImage(Exposure exposure, double sigma, Span span, IntFunction<Patch> patches) {
    Layout layout = exposure.layout;
    int pixels = exposure.pedestal.length;
    int[] samples = span.samples(SAMPLES);
    double[][] blurred = new double[samples.length][];
    double[] levels = new double[samples.length];
    for (int k = 0; k < samples.length; k++) {
      exposure.load(patches.apply(samples[k]));
      blurred[k] = light(exposure).blurred(sigma).values;
    }
    // The laser's level is a frame's typical ratio to the middle one. In the dark it is 1.
    double dark = layout.planes * exposure.typicalPedestal() / (4 * Math.PI * sigma * sigma);
    double[] middle = blurred[samples.length / 2];
    for (int k = 0; k < samples.length; k++) {
      double[] own = blurred[k];
      double ratio =
          Quantiles.sampling(
                  pixels, 1009, i -> (own[i] + Math.sqrt(dark)) / (middle[i] + Math.sqrt(dark)))
              .median();
      levels[k] = ratio > 0 ? ratio : 1;
    }
    double[] limits = new double[pixels];
    for (int i = 0; i < pixels; i++) {
      int pixel = i;
      double low =
          Quantiles.of(samples.length, k -> blurred[k][pixel] / levels[k]).quantile(LOW_SHARE);
      limits[i] =
          low + DEVIATIONS * Math.sqrt(dark + Math.max(0, low) / (4 * Math.PI * sigma * sigma));
    }
    counts = new float[layout.size()];
    float[] weights = new float[layout.size()];
    for (int k = 0; k < samples.length; k++) {
      exposure.load(patches.apply(samples[k]));
      for (int i = 0; i < counts.length; i++) {
        if (exposure.term.trust()[i] > 0
            && blurred[k][i % pixels] <= levels[k] * limits[i % pixels]) {
          counts[i] += (float) (exposure.term.counts()[i] - exposure.pedestal[i % pixels]);
          weights[i] += (float) levels[k];
        }
      }
    }
    for (int i = 0; i < counts.length; i++) {
      counts[i] = counts[i] / weights[i] + (float) exposure.pedestal[i % pixels];
    }
    frames = Quantiles.sampling(weights.length, 1009, i -> weights[i]).median();
  }

  /** Above the pedestal, and summed over the planes. */
  static Plane light(Exposure exposure) {
    Plane light = new Plane(exposure.layout.width, exposure.layout.height);
    int pixels = light.values.length;
    for (int i = 0; i < exposure.layout.size(); i++) {
      double counts = exposure.term.counts()[i] - exposure.pedestal[i % pixels];
      light.values[i % pixels] += exposure.term.trust()[i] > 0 ? counts : Double.NaN;
    }
    return light;
  }
}
