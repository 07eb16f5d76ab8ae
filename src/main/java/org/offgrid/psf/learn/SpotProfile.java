package org.offgrid.psf.learn;

import java.util.Arrays;
import org.offgrid.math.Matrices;
import org.offgrid.movie.Movie;
import org.offgrid.psf.pupil.Cutout;

/** What the pixels of one lone spot say about the PSF, in the terms of the {@link PolarBasis}. */
public final class SpotProfile {
  /** Spots this many widths apart count as lying at different places of the image. */
  private static final double PLACE_WIDTHS = 6;

  /** Of its round part, on a level background that is unknown too. */
  final Quadratic rings = new Quadratic(PolarBasis.RINGS);

  final Quadratic[] harmonics = new Quadratic[PolarBasis.HARMONICS];

  /** The chi-square that its best round part explains: its squared signal-to-noise ratio. */
  final double energy;

  /** The same for each harmonic. */
  final double[] harmonicEnergies = new double[PolarBasis.HARMONICS];

  /** The same for all spots that lie within a few widths of one place in the image. */
  final long place;

  /** Measures a molecule of a movie, for a core whose width is given in pixels. */
  public SpotProfile(Cutout spot, double width, Movie movie) {
    double places = 2 * PLACE_WIDTHS * width;
    place =
        (long) ((spot.v + 1) * movie.height() / places) << 32
            | (long) ((spot.u + 1) * movie.width() / places);
    double[] light = spot.images.get(0);
    double[] weights = spot.weights.get(0);
    PolarBasis basis = new PolarBasis();
    double[] withLevel = new double[PolarBasis.RINGS];
    double total = Double.MIN_NORMAL;
    double sum = 0;
    for (int pixel = 0; pixel < light.length; pixel++) {
      double x = spot.offset(pixel, 0) / width;
      double y = spot.offset(pixel, 1) / width;
      double radius = Math.sqrt(x * x + y * y);
      if (radius < PolarBasis.RADIUS) {
        basis.ring(radius);
        rings.add(basis, 1, light[pixel], weights[pixel]);
        for (int i = 0; i < 3; i++) {
          withLevel[basis.first + i] += weights[pixel] * basis.values[i];
        }
        total += weights[pixel];
        sum += weights[pixel] * light[pixel];
      }
    }
    eliminateLevel(withLevel, total, sum);
    double[] round = rings.solve();
    energy = rings.along(round);
    measureHarmonics(spot, width, round, (sum - Matrices.dot(withLevel, round)) / total);
  }

  /** Of the window that a profile reads. Both are in pixels. */
  public static int radius(double width) {
    return (int) Math.ceil(PolarBasis.RADIUS * width);
  }

  private void eliminateLevel(double[] withLevel, double total, double sum) {
    for (int i = 0; i < rings.size; i++) {
      rings.target[i] -= withLevel[i] * sum / total;
      for (int j = 0; j < rings.size; j++) {
        rings.matrix[i * rings.size + j] -= withLevel[i] * withLevel[j] / total;
      }
    }
  }

  private void measureHarmonics(Cutout spot, double width, double[] round, double level) {
    Arrays.setAll(harmonics, unused -> new Quadratic(PolarBasis.HARMONIC_RINGS));
    PolarBasis basis = new PolarBasis();
    double[] angular = new double[harmonics.length];
    double[] light = spot.images.get(0);
    for (int pixel = 0; pixel < light.length; pixel++) {
      double x = spot.offset(pixel, 0) / width;
      double y = spot.offset(pixel, 1) / width;
      double radius = Math.sqrt(x * x + y * y);
      if (radius < PolarBasis.HARMONIC_RADIUS) {
        basis.ring(radius);
        double rest = light[pixel] - level - basis.sum(round);
        basis.harmonicRing(radius);
        PolarBasis.harmonics(x, y, radius, angular);
        for (int i = 0; i < angular.length; i++) {
          harmonics[i].add(basis, angular[i], rest, spot.weights.get(0)[pixel]);
        }
      }
    }
    Arrays.setAll(harmonicEnergies, i -> harmonics[i].along(harmonics[i].solve()));
  }
}
