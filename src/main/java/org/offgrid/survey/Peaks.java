package org.offgrid.survey;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.image.HotPixels;
import org.offgrid.image.LocalNoise;
import org.offgrid.image.Plane;
import org.offgrid.math.Matrices;
import org.offgrid.solver.Layout;

/**
 * The peaks of light in a patch, found with no knowledge of the camera or the PSF. Hot pixels,
 * lines, edges and the rings of a brighter peak are not among them.
 */
final class Peaks {
  private static final int MAX_RADIUS = 12;

  // Heights over a pixel's noise. Noise itself reaches the first now and then, but not the second.
  private static final double FAINT = 2;
  private static final double CLEAR = 4;

  /** The variance that the 3 by 3 binomial blur and the pixel itself add, in pixels squared. */
  private static final double ADDED_VARIANCE = 0.5 + 1.0 / 12;

  private static final double HALF_WIDTH_IN_SIGMAS = 1.177;
  private static final double LEAST_SIGMA = 0.6;

  /** Rings stay under this many times a peak's height over the cube of the distance in widths. */
  private static final double RINGS = 3;

  /** From the highest down. */
  final List<Peak> all = new ArrayList<>();

  /** The noise away from bright peaks, whose rings add to their own. */
  final double quietNoise;

  private final int width;
  private final int height;

  /** Takes a patch in camera units. */
  Peaks(double[] adu, Layout layout) {
    width = layout.width;
    height = layout.height;
    float[] image = new float[width * height];
    for (int start = 0; start < adu.length; start += image.length) {
      add(adu, start, image);
    }
    double[] blurred = Matrices.filled(image.length, Double.NaN);
    for (int y = 1; y < height - 1; y++) {
      blurRow(image, y, blurred);
    }
    LocalNoise grain = new LocalNoise(image, width, height);
    quietNoise = grain.quiet();

    List<Peak> found = new ArrayList<>();
    for (int i : new Plane(width, blurred).peaks(Double.NEGATIVE_INFINITY)) {
      Peak peak = measure(blurred, i, grain.at(i % width, i / width));
      if (peak != null
          && !HotPixels.isHot(pixel -> image[pixel], width, height, peak.x, peak.y, peak.noise)) {
        found.add(peak);
      }
    }
    found.sort((a, b) -> Double.compare(b.height, a.height));
    for (Peak peak : found) {
      if (!isRing(peak)) {
        all.add(peak);
      }
    }
  }

  int clearCount() {
    int count = 0;
    for (Peak peak : all) {
      count += peak.isClear() ? 1 : 0;
    }
    return count;
  }

  private static void add(double[] adu, int start, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (float) adu[start + i];
    }
  }

  private void blurRow(float[] image, int y, double[] blurred) {
    int start = y * width;
    float left = 0;
    float middle = 0;
    for (int i = start; i < start + width; i++) {
      float right = image[i - width] + 2 * image[i] + image[i + width];
      if (i >= start + 2) {
        blurred[i - 1] = (left + 2 * middle + right) / 16;
      }
      left = middle;
      middle = right;
    }
  }

  /** Null unless the light falls along both axes. */
  private Peak measure(double[] image, int i, double noise) {
    double base =
        Math.max(
            Math.min(foot(image, i, 1), foot(image, i, -1)),
            Math.min(foot(image, i, width), foot(image, i, -width)));
    if (!(image[i] - base > FAINT * noise)) {
      return null;
    }
    double half = (image[i] + base) / 2;
    double across = reach(image, i, 1, half) + reach(image, i, -1, half);
    double down = reach(image, i, width, half) + reach(image, i, -width, half);
    // A neighbour or a fibre widens one direction, so the narrower one counts.
    double sigma = Math.min(across, down) / 2 / HALF_WIDTH_IN_SIGMAS;
    sigma = Math.max(LEAST_SIGMA, Math.sqrt(Math.max(0, sigma * sigma - ADDED_VARIANCE)));
    return sigma < MAX_RADIUS
        ? new Peak(i % width, i / width, image[i] - base, sigma, noise)
        : null;
  }

  /** The value where the slope from a peak ends. */
  private static double foot(double[] image, int peak, int step) {
    int at = peak;
    for (int count = 0; count < MAX_RADIUS && image[at + step] <= image[at]; count++) {
      at += step;
    }
    return image[at];
  }

  /** The distance at which the slope from a peak crosses a level; infinite if it does not. */
  private static double reach(double[] image, int peak, int step, double level) {
    for (int count = 0, at = peak; count < MAX_RADIUS && image[at + step] <= image[at]; count++) {
      if (image[at + step] < level) {
        return count + (image[at] - level) / (image[at] - image[at + step]);
      }
      at += step;
    }
    return Double.POSITIVE_INFINITY;
  }

  private boolean isRing(Peak peak) {
    for (Peak other : all) {
      if (other.height < 4 * peak.height) {
        break;
      }
      double widths = other.distanceTo(peak.x, peak.y) / other.sigma;
      if (peak.height * widths * widths * widths < RINGS * other.height) {
        return true;
      }
    }
    return false;
  }

  /** One peak, in pixels of its patch and camera units summed over the planes. */
  static final class Peak {
    final int x;
    final int y;
    final double height;

    /** Its width, to about 30%. */
    final double sigma;

    final double noise;

    Peak(int x, int y, double height, double sigma, double noise) {
      this.x = x;
      this.y = y;
      this.height = height;
      this.sigma = sigma;
      this.noise = noise;
    }

    boolean isClear() {
      return height > CLEAR * noise;
    }

    double distanceTo(int otherX, int otherY) {
      return Math.sqrt((otherX - x) * (otherX - x) + (otherY - y) * (otherY - y));
    }
  }
}
