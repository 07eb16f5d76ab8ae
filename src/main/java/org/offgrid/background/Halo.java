package org.offgrid.background;

import java.util.Arrays;
import org.offgrid.camera.Exposure;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.Layout;

/**
 * The rings around one very bright emitter, beyond what the PSF holds: at each distance, the median
 * of the light all around. A molecule lies on one side only, and so stays out of it.
 */
final class Halo {
  /** In PSF widths. The core is the spot's own, so that it keeps its photons. */
  private static final double INNER_WIDTHS = 2.6;

  /** Pixels are sorted by distance in steps of this many pixels. */
  private static final double STEP = 0.1;

  /** A ring holds at least so many pixels, and at least as many as it is pixels from the centre. */
  private static final int LEAST_PIXELS = 8;

  /** The light beyond this share of the reach is background. */
  private static final double OUTER_SHARE = 0.85;

  /** The median of the square of a standard normal variable, raised by what chance may add. */
  private static final double MEDIAN_SQUARE = Quantiles.MEDIAN_SQUARE * 1.4;

  /** In PSF widths. */
  private static final double LEAST_ARC = 32;

  /**
   * Times the peak over the cube of the distance in widths: half of an Airy pattern's light there.
   */
  private static final double LEAST_ERROR = 0.28;

  private static final int DIRECTIONS = 48;

  final double x;
  final double y;

  private final Exposure exposure;
  private final int planeSize;
  private final double sigma;
  private final double reach;
  private final double peak;

  // The pixels from the inside out, their distances, and where each ring of them starts.
  private final int[] pixels;
  private final double[] distances;
  private final int[] rings;

  /** What this halo has added to the model, by plane and place in {@link #pixels}. */
  private final double[][] light;

  /** For each PSF width of distance, the RMS of the light that is not the same all around. */
  private final double[] lopsidedness;

  /** For each pixel of a plane, the light that the rings do not explain. */
  private double[] leftover;

  /** All lengths are in pixels, and the emitter's peak is in counts. */
  Halo(Exposure exposure, double x, double y, double sigma, double reach, double peak) {
    this.peak = peak;
    this.exposure = exposure;
    this.x = x;
    this.y = y;
    this.sigma = sigma;
    this.reach = withinPatch(reach);
    planeSize = exposure.pedestal.length;
    pixels = pixelsByDistance(exposure.layout);
    distances = new double[pixels.length];
    int[] starts = new int[pixels.length / LEAST_PIXELS + 2];
    int count = 0;
    for (int i = 0; i < pixels.length; i++) {
      distances[i] = distanceTo(pixels[i]);
      if (i - starts[count] >= Math.max(LEAST_PIXELS, distances[i])
          && pixels.length - i >= LEAST_PIXELS
          && (int) (distances[i] / STEP) > (int) (distances[i - 1] / STEP)) {
        starts[++count] = i;
      }
    }
    starts[++count] = pixels.length;
    rings = Arrays.copyOf(starts, count + 1);
    light = new double[exposure.layout.planes][pixels.length];
    lopsidedness = new double[(int) (this.reach / sigma) + 1];
  }

  /** Where little of a ring lies in the patch, its median could be a molecule's light. */
  private double withinPatch(double wanted) {
    double radius = wanted;
    while (radius > LEAST_ARC * sigma / 2 && arcInPatch(radius) < LEAST_ARC * sigma) {
      radius--;
    }
    return radius;
  }

  private double arcInPatch(double radius) {
    int inside = 0;
    for (int k = 0; k < DIRECTIONS; k++) {
      double column = x + radius * Math.cos(2 * Math.PI * k / DIRECTIONS);
      double row = y + radius * Math.sin(2 * Math.PI * k / DIRECTIONS);
      Layout layout = exposure.layout;
      inside += column >= 0 && row >= 0 && column < layout.width && row < layout.height ? 1 : 0;
    }
    return 2 * Math.PI * radius * inside / DIRECTIONS;
  }

  private int[] pixelsByDistance(Layout layout) {
    int[] ends = new int[(int) (reach / STEP) + 2];
    int[] sorted = null;
    // A counting sort: the first pass counts, and the second places.
    for (int pass = 0; pass < 2; pass++) {
      for (int row = (int) Math.max(0, y - reach); row < layout.height && row < y + reach; row++) {
        for (int at = (int) Math.max(0, x - reach); at < layout.width && at < x + reach; at++) {
          double distance = distanceTo(at + 0.5, row + 0.5);
          if (distance < INNER_WIDTHS * sigma || distance >= reach) {
            continue;
          }
          if (pass == 0) {
            ends[(int) (distance / STEP) + 1]++;
          } else {
            sorted[ends[(int) (distance / STEP)]++] = row * layout.width + at;
          }
        }
      }
      if (pass == 0) {
        for (int i = 1; i < ends.length; i++) {
          ends[i] += ends[i - 1];
        }
        sorted = new int[ends[ends.length - 1]];
      }
    }
    return sorted;
  }

  private double distanceTo(int pixel) {
    int width = exposure.layout.width;
    return distanceTo(pixel % width + 0.5, pixel / width + 0.5);
  }

  double distanceTo(double otherX, double otherY) {
    return Math.sqrt((otherX - x) * (otherX - x) + (otherY - y) * (otherY - y));
  }

  /**
   * Fits one plane to what the model leaves, and updates the model. The caller refreshes the term.
   *
   * @param rivals the parts of that model that may have taken some of the halo: the smooth
   *     background and the dimmer spots
   */
  void fit(int plane, float[] rivals) {
    float[] model = exposure.term.model();
    float[] counts = exposure.term.counts();
    float[] trust = exposure.term.trust();
    double[] radii = new double[rings.length];
    double[] levels = new double[rings.length];
    double[] values = new double[pixels.length];
    int known = 0;
    for (int ring = 0; ring + 1 < rings.length; ring++) {
      int count = 0;
      for (int k = rings[ring]; k < rings[ring + 1]; k++) {
        int i = plane * planeSize + pixels[k];
        if (trust[i] > 0) {
          values[count++] = counts[i] - model[i] + rivals[i] + light[plane][k];
        }
      }
      if (count >= LEAST_PIXELS / 2) {
        radii[known] = distances[(rings[ring] + rings[ring + 1]) / 2];
        levels[known++] = median(values, count);
      }
    }
    if (known < 2) {
      return;
    }
    int outer = (int) (OUTER_SHARE * known);
    double base = median(Arrays.copyOfRange(levels, outer, known), known - outer);
    for (int k = 0, ring = 0; k < pixels.length; k++) {
      while (ring < known - 2 && distances[k] > radii[ring + 1]) {
        ring++;
      }
      double t = (distances[k] - radii[ring]) / (radii[ring + 1] - radii[ring]);
      double level = levels[ring] + Math.max(0, Math.min(t, 1)) * (levels[ring + 1] - levels[ring]);
      set(plane, k, Math.max(0, level - base));
    }
  }

  /**
   * Notes what the rings leave of the light, once all planes are fitted.
   *
   * @param rivals as for {@link #fit}
   */
  void noteLeftover(float[] rivals) {
    leftover = new double[planeSize];
    float[] model = exposure.term.model();
    for (int pixel : pixels) {
      for (int i = pixel; i < exposure.layout.size(); i += planeSize) {
        leftover[pixel] +=
            exposure.term.trust()[i] * (exposure.term.counts()[i] - model[i] + rivals[i]);
      }
    }
    double[] values = new double[pixels.length];
    for (int ring = 0; ring + 1 < rings.length; ring++) {
      int count = rings[ring + 1] - rings[ring];
      for (int k = 0; k < count; k++) {
        values[k] = leftover[pixels[rings[ring] + k]];
      }
      double level = count == 0 ? 0 : median(values, count);
      for (int k = rings[ring]; k < rings[ring + 1]; k++) {
        leftover[pixels[k]] -= level;
      }
    }
  }

  /** Takes this halo out of the model. The caller refreshes the term. */
  void remove() {
    for (int plane = 0; plane < light.length; plane++) {
      for (int k = 0; k < pixels.length; k++) {
        set(plane, k, 0);
      }
    }
  }

  private void set(int plane, int k, double value) {
    exposure.term.shift(plane * planeSize + pixels[k], value - light[plane][k]);
    light[plane][k] = value;
  }

  /** Measures how far the residual exceeds its noise at each distance. */
  void measureLopsidedness() {
    float[] model = exposure.term.model();
    float[] score = exposure.term.score();
    double[] squares = new double[pixels.length];
    for (int band = 0, k = 0; band < lopsidedness.length; band++) {
      int count = 0;
      double variance = 0;
      for (; k < pixels.length && distances[k] < (band + 1) * sigma; k++) {
        double residual = 0;
        for (int i = pixels[k]; i < exposure.layout.size(); i += planeSize) {
          residual += score[i] * model[i];
          variance += model[i];
        }
        squares[count++] = residual * residual;
      }
      double excess = count == 0 ? 0 : median(squares, count) / MEDIAN_SQUARE - variance / count;
      lopsidedness[band] = Math.sqrt(Math.max(0, excess));
    }
  }

  /** In counts a pixel, summed over the planes. */
  double lopsidednessAt(double otherX, double otherY) {
    double widths = distanceTo(otherX, otherY) / sigma;
    // The emitter does not pay for its own halo.
    if (widths < INNER_WIDTHS || widths >= lopsidedness.length) {
      return 0;
    }
    int band = (int) widths;
    double least = LEAST_ERROR * peak / (widths * widths * widths);
    return Math.max(least, Math.max(lopsidedness[band], lopsidedness[band - 1]))
        + echoAt(otherX - x, otherY - y);
  }

  /** Square pixels and a square PSF window leave errors that return at each quarter turn. */
  private double echoAt(double dx, double dy) {
    double[] echoes = {leftoverAt(-dy, dx), leftoverAt(-dx, -dy), leftoverAt(dy, -dx)};
    return Math.max(0, median(echoes, echoes.length));
  }

  /** The mean of nine pixels at an offset from the emitter; 0 outside the patch. */
  private double leftoverAt(double dx, double dy) {
    int column = (int) Math.floor(x + dx);
    int row = (int) Math.floor(y + dy);
    int width = exposure.layout.width;
    if (column < 1 || row < 1 || column >= width - 1 || row >= exposure.layout.height - 1) {
      return 0;
    }
    double sum = 0;
    for (int k = 0; k < 9; k++) {
      sum += leftover[(row + k / 3 - 1) * width + column + k % 3 - 1];
    }
    return sum / 9;
  }

  private static double median(double[] values, int count) {
    return Quantiles.of(count, i -> values[i]).median();
  }
}
