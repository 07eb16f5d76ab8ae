package org.offgrid.psf.learn;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.image.Box;
import org.offgrid.solver.Layout;

/** What the pixels of one lone spot say about the PSF, in the terms of the {@link PolarBasis}. */
public final class SpotProfile {
  /** Of its round part, on a level background that is unknown too. */
  final Quadratic rings = new Quadratic(PolarBasis.RINGS);

  final Quadratic[] harmonics = new Quadratic[PolarBasis.HARMONICS];

  /** The chi-square that its best round part explains: its squared signal-to-noise ratio. */
  final double energy;

  /** The same for each harmonic. */
  final double[] harmonicEnergies = new double[PolarBasis.HARMONICS];

  /** The same for all spots that lie within a few widths of one place in the image. */
  final long place;

  /**
   * Measures a spot.
   *
   * @param light summed over the planes, with other spots taken out
   * @param weights one over the variance of that
   * @param centre x and y in pixels of the layout
   * @param width of the core, in pixels
   */
  public SpotProfile(
      Layout layout, double[] light, double[] weights, double[] centre, double width, long place) {
    this.place = place;
    Disc disc = new Disc(layout, weights, centre, width, PolarBasis.RADIUS);
    PolarBasis basis = new PolarBasis();
    double[] withLevel = new double[PolarBasis.RINGS];
    double total = Double.MIN_NORMAL;
    double sum = 0;
    while (disc.next()) {
      double weight = weights[disc.pixel];
      basis.ring(disc.radius);
      rings.add(basis, 1, light[disc.pixel], weight);
      for (int i = 0; i < 3; i++) {
        withLevel[basis.first + i] += weight * basis.values[i];
      }
      total += weight;
      sum += weight * light[disc.pixel];
    }
    eliminateLevel(withLevel, total, sum);
    double[] round = rings.solve();
    energy = rings.along(round);
    double level = (sum - MathArrays.linearCombination(withLevel, round)) / total;
    measureHarmonics(
        new Disc(layout, weights, centre, width, PolarBasis.HARMONIC_RADIUS), light, round, level);
  }

  private void eliminateLevel(double[] withLevel, double total, double sum) {
    for (int i = 0; i < rings.size; i++) {
      rings.target[i] -= withLevel[i] * sum / total;
      for (int j = 0; j < rings.size; j++) {
        rings.matrix[i * rings.size + j] -= withLevel[i] * withLevel[j] / total;
      }
    }
  }

  private void measureHarmonics(Disc disc, double[] light, double[] round, double level) {
    Arrays.setAll(harmonics, unused -> new Quadratic(PolarBasis.HARMONIC_RINGS));
    PolarBasis basis = new PolarBasis();
    double[] angular = new double[harmonics.length];
    while (disc.next()) {
      basis.ring(disc.radius);
      double rest = light[disc.pixel] - level - basis.sum(round);
      basis.harmonicRing(disc.radius);
      PolarBasis.harmonics(disc.x, disc.y, disc.radius, angular);
      for (int i = 0; i < angular.length; i++) {
        harmonics[i].add(basis, angular[i], rest, disc.weights[disc.pixel]);
      }
    }
    Arrays.setAll(harmonicEnergies, i -> harmonics[i].along(harmonics[i].solve()));
  }

  /** Walks the pixels that carry weight within a radius. Lengths are in widths. */
  private static final class Disc {
    final double[] weights;
    int pixel;
    double x;
    double y;
    double radius;

    private final Layout layout;
    private final double[] centre;
    private final double width;
    private final double limit;
    private final Box box;
    private int column;
    private int row;

    Disc(Layout layout, double[] weights, double[] centre, double width, double limit) {
      this.layout = layout;
      this.weights = weights;
      this.centre = centre;
      this.width = width;
      this.limit = limit;
      box = around(layout, centre, limit * width);
      column = box.left - 1;
      row = box.top;
    }

    boolean next() {
      do {
        if (++column == box.right) {
          column = box.left;
          if (++row == box.bottom) {
            return false;
          }
        }
        pixel = row * layout.width + column;
        x = (column + 0.5 - centre[0]) / width;
        y = (row + 0.5 - centre[1]) / width;
        radius = Math.sqrt(x * x + y * y);
      } while (radius >= limit || weights[pixel] == 0);
      return true;
    }
  }

  /** The pixels that a profile reads, for a spot whose core has the given width in pixels. */
  public static Box pixelsOf(Layout layout, double[] centre, double width) {
    return around(layout, centre, PolarBasis.RADIUS * width);
  }

  private static Box around(Layout layout, double[] centre, double reach) {
    return new Box()
        .set(
            (int) Math.max(0, centre[0] - reach),
            (int) Math.max(0, centre[1] - reach),
            (int) Math.min(layout.width, centre[0] + reach + 1),
            (int) Math.min(layout.height, centre[1] + reach + 1));
  }
}
