package org.offgrid.psf.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.offgrid.image.Plane;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;

/** A patch of light in the mean of a stack's slices. The lobes of one bead make one blob. */
final class Blob {
  /** In standard deviations of the filtered image. */
  private static final double THRESHOLD = 8;

  /** A blob is what hangs together above this share of its peak. */
  private static final double LEVEL = 0.3;

  /** The pixel nearest to its centre. */
  final int x;

  final int y;

  /** Its peak in the filtered image, in camera counts. */
  final double height;

  /** Its sum in the filtered image. */
  final double light;

  private Blob(int x, int y, double height, double light) {
    this.light = light;
    this.x = x;
    this.y = y;
    this.height = height;
  }

  /** The blobs at a scale in pixels, the highest first. */
  static List<Blob> find(Plane mean, double scale) {
    Plane band = mean.bandPassed(scale, 4 * scale);
    Quantiles steps =
        Quantiles.of(mean.values.length - 1, i -> mean.values[i + 1] - mean.values[i]);
    double noise = steps.spread() / Math.sqrt(8 * Math.PI) / scale;
    // The second term stands in for the noise where a simulation has none.
    double highest = Arrays.stream(mean.values).map(Math::abs).max().orElse(0);
    double threshold = Math.max(THRESHOLD * noise, 1e-5 * highest);
    int[] owners = new int[band.values.length];
    List<Blob> blobs = new ArrayList<>();
    Arrays.stream(band.peaks(threshold))
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -band.values[i]))
        .filter(i -> owners[i] == 0)
        .forEachOrdered(peak -> flood(band, peak, owners, blobs));
    return blobs;
  }

  double distanceTo(double otherX, double otherY) {
    return Math.hypot(otherX - x, otherY - y);
  }

  /** Adds the blob around a peak, unless the peak is only a shoulder of a higher one. */
  private static void flood(Plane band, int peak, int[] owners, List<Blob> blobs) {
    double level = LEVEL * band.values[peak];
    List<Integer> pixels = new ArrayList<>();
    pixels.add(peak);
    owners[peak] = peak + 1;
    boolean isShoulder = false;
    double[] moments = new double[3];
    for (int next = 0; next < pixels.size(); next++) {
      int x = pixels.get(next) % band.width;
      int y = pixels.get(next) / band.width;
      Matrices.add(moments, band.at(x, y) - level, new double[] {1, x, y});
      for (int side = 1; side < 9; side += 2) {
        int i = x + side % 3 - 1;
        int j = y + side / 3 - 1;
        if (band.holds(i, j) && band.at(i, j) > level) {
          int index = j * band.width + i;
          if (owners[index] == 0) {
            owners[index] = peak + 1;
            pixels.add(index);
          }
          isShoulder |= owners[index] != peak + 1;
        }
      }
    }
    if (!isShoulder) {
      int x = (int) Math.round(moments[1] / moments[0]);
      int y = (int) Math.round(moments[2] / moments[0]);
      blobs.add(new Blob(x, y, band.values[peak], moments[0] + level * pixels.size()));
    }
  }
}
