package org.offgrid.survey;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.Quantiles;
import org.offgrid.movie.Patch;
import org.offgrid.solver.Layout;

/** A first PSF width, to about 30%, from where the brightest peaks fall to half their height. */
final class RoughWidth {
  private static final int MAX_RADIUS = 12;
  private static final int PEAKS = 40;

  /** The variance that the 3 by 3 binomial blur and the pixel itself add, in pixels squared. */
  private static final double ADDED_VARIANCE = 0.5 + 1.0 / 12;

  private static final double LEAST_SIGMA = 0.6;
  private static final double HALF_WIDTH_IN_SIGMAS = 1.177;

  private final int width;
  private final int height;

  /** The height and the half width of each peak. */
  private final List<double[]> peaks = new ArrayList<>();

  private RoughWidth(Layout layout) {
    width = layout.width;
    height = layout.height;
  }

  /** In pixels; NaN if the sample has no peak. */
  static double of(SurveySample sample) {
    RoughWidth rough = new RoughWidth(sample.layout);
    double[] adu = new double[sample.layout.size()];
    for (Patch patch : sample.patches) {
      patch.copyTo(adu);
      rough.measure(rough.blurred(rough.summed(adu)));
    }
    rough.peaks.sort((a, b) -> Double.compare(b[0], a[0]));
    Quantiles halfWidths = new Quantiles();
    for (double[] peak : rough.peaks.subList(0, Math.min(PEAKS, rough.peaks.size()))) {
      // Beside a few bright spots, the rest of the list is noise.
      if (peak[0] > rough.peaks.get(0)[0] / 5) {
        halfWidths.add(peak[1]);
      }
    }
    double sigma = halfWidths.median() / HALF_WIDTH_IN_SIGMAS;
    return Math.max(LEAST_SIGMA, Math.sqrt(Math.max(0, sigma * sigma - ADDED_VARIANCE)));
  }

  private double[] summed(double[] adu) {
    double[] sum = new double[width * height];
    for (int i = 0; i < adu.length; i++) {
      sum[i % sum.length] += adu[i];
    }
    return sum;
  }

  /** The border is NaN, and so is the place of a hot pixel, whose neighbours stay dark. */
  private double[] blurred(double[] image) {
    double[] blurred = new double[image.length];
    for (int i = 0; i < image.length; i++) {
      int x = i % width;
      if (x == 0 || x == width - 1 || i < width || i >= image.length - width) {
        blurred[i] = Double.NaN;
        continue;
      }
      double sides = image[i - 1] + image[i + 1] + image[i - width] + image[i + width];
      double corners =
          image[i - width - 1] + image[i - width + 1] + image[i + width - 1] + image[i + width + 1];
      boolean hot = image[i] - sides / 4 > 8 * Math.abs(sides - corners) / 4;
      blurred[i] = ((hot ? sides : 4 * image[i]) + 2 * sides + corners) / 16;
    }
    return blurred;
  }

  private void measure(double[] image) {
    for (int i = width; i < image.length - width; i++) {
      double value = image[i];
      if (value > image[i - 1]
          && value >= image[i + 1]
          && value > image[i - width]
          && value >= image[i + width]) {
        double base =
            Math.min(
                Math.min(foot(image, i, 1), foot(image, i, -1)),
                Math.min(foot(image, i, width), foot(image, i, -width)));
        double half = (value + base) / 2;
        double across = reach(image, i, 1, half) + reach(image, i, -1, half);
        double down = reach(image, i, width, half) + reach(image, i, -width, half);
        // A neighbour or a fibre widens one direction, so the narrower one counts.
        if (Math.min(across, down) < 2 * MAX_RADIUS) {
          peaks.add(new double[] {value - base, Math.min(across, down) / 2});
        }
      }
    }
  }

  /** The value where the slope from a peak ends. */
  private double foot(double[] image, int peak, int step) {
    int at = peak;
    for (int count = 0; count < MAX_RADIUS && image[at + step] <= image[at]; count++) {
      at += step;
    }
    return image[at];
  }

  /** The distance at which the slope from a peak crosses a level; infinite if it does not. */
  private double reach(double[] image, int peak, int step, double level) {
    for (int count = 0, at = peak; count < MAX_RADIUS && image[at + step] <= image[at]; count++) {
      if (image[at + step] < level) {
        return count + (image[at] - level) / (image[at] - image[at + step]);
      }
      at += step;
    }
    return Double.POSITIVE_INFINITY;
  }
}
