package org.offgrid.psf.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.offgrid.image.Plane;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;

/** A peak of light in an image of beads. This is the finder of beads for every calibration. */
public final class Blob {
  /** In standard deviations of the filtered image. */
  private static final double THRESHOLD = 7;

  /** A blob is what hangs together above this share of its peak. */
  private static final double LEVEL = 0.3;

  /** The pixel nearest to its centre. */
  public final int x;

  public final int y;

  /** Its peak in the filtered image, in camera counts. */
  public final double height;

  /** Its sum in the filtered image. 0 for the shoulder of a higher blob, such as another lobe. */
  final double light;

  private Blob(int x, int y, double height, double light) {
    this.light = light;
    this.x = x;
    this.y = y;
    this.height = height;
  }

  /** The blobs and shoulders between two scales in pixels, the highest first. */
  public static List<Blob> find(Plane image, double fine, double coarse) {
    Plane band = image.bandPassed(fine, coarse);
    Quantiles steps =
        Quantiles.of(image.values.length - 1, i -> image.values[i + 1] - image.values[i]);
    double noise =
        steps.spread()
            / Math.sqrt(2)
            * Math.sqrt(
                (1 / (fine * fine) + 1 / (coarse * coarse) - 4 / (fine * fine + coarse * coarse))
                    / (4 * Math.PI));
    // The second term stands in for the noise where a simulation has none.
    double highest =
        Arrays.stream(image.values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    int[] owners = new int[band.values.length];
    List<Blob> blobs = new ArrayList<>();
    Arrays.stream(band.peaks(Math.max(THRESHOLD * noise, 1e-5 * highest)))
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -band.values[i]))
        .forEachOrdered(peak -> blobs.add(flood(band, peak, owners)));
    return blobs;
  }

  public double distanceTo(double otherX, double otherY) {
    return Math.hypot(otherX - x, otherY - y);
  }

  private static Blob flood(Plane band, int peak, int[] owners) {
    Blob shoulder = new Blob(peak % band.width, peak / band.width, band.values[peak], 0);
    if (owners[peak] != 0) {
      return shoulder;
    }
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
    int x = (int) Math.round(moments[1] / moments[0]);
    int y = (int) Math.round(moments[2] / moments[0]);
    return isShoulder
        ? shoulder
        : new Blob(x, y, band.values[peak], moments[0] + level * pixels.size());
  }
}
