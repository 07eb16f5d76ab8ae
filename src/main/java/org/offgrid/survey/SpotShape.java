package org.offgrid.survey;

import org.offgrid.camera.Exposure;
import org.offgrid.fit.Clump;
import org.offgrid.fit.Instrument;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.Layout;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;

/** How one fitted spot departs from the model. */
final class SpotShape {
  /** The mean of half the gap between the eigenvalues of pure noise, in its standard deviations. */
  private static final double NOISE_ELONGATION = 0.886;

  // Radii in PSF widths.
  private static final double MOST_RADIUS = 1.6;
  private static final double EDGE = 2.6;
  private static final double RING_INSIDE = 3.2;
  private static final double RING_OUTSIDE = 4.8;

  private static final int SECTORS = 8;

  /** The amplitude in units of its standard error. */
  final double strength;

  /** The relative excess of its variance over the PSF's, averaged over x and y. */
  final double swelling;

  /** How much more than that it has along its long axis. */
  final double elongation;

  /** The standard error of the excess along one axis. */
  final double shapeError;

  /** The sum of the squares of swelling and elongation, relative to the spot's own width. */
  final double departure;

  /** One draw of what noise alone would make that. */
  double departureByChance;

  /** The residual where an Airy ring would be, relative to the peak. */
  final double ring;

  /** Whether the clump is compact and inside the patch, so that it can be one spot. */
  static boolean isMeasurable(Clump clump, Exposure exposure, Instrument instrument) {
    double x = clump.centre(0) / instrument.pixelSize();
    double y = clump.centre(1) / instrument.pixelSize();
    Layout layout = exposure.layout;
    double toEdge = Math.min(Math.min(x, layout.width - x), Math.min(y, layout.height - y));
    return clump.radius() < MOST_RADIUS * instrument.psf.width()
        && toEdge > EDGE * instrument.widthInPixels();
  }

  /** The noise is a score as pure noise would make it, or null if it is not needed. */
  SpotShape(Clump clump, Exposure exposure, Instrument instrument, float[] noise) {
    PoissonLikelihood term = exposure.term;
    Spike spike = clump.brightest();
    double x = clump.centre(0) / instrument.pixelSize();
    double y = clump.centre(1) / instrument.pixelSize();
    strength = clump.strength();

    int dimension = instrument.dimension();
    double[] gram = new double[(dimension + 1) * (dimension + 1)];
    double[] moments = new double[dimension * dimension];
    spike.atom().gram(spike.atom(), term.weights(), gram);
    spike.atom().correlateSecondOrder(term.score(), moments);
    // A wider Gaussian adds half its extra variance times the second derivative, whose part
    // across the atom has the squared norm 2 * slopes^2 / gram[0].
    double slopes = (gram[dimension + 2] + gram[2 * dimension + 4]) / 2;
    double variance = instrument.psf.width() * instrument.psf.width();
    double unit = clump.amplitude * slopes * variance;
    double scale = gram[0] / (slopes * unit);
    double alongX = scale * moments[0] + clump.scatter(0, 0) / variance;
    double alongY = scale * moments[dimension + 1] + clump.scatter(1, 1) / variance;
    double oblique = scale * moments[1] + clump.scatter(0, 1) / variance;
    swelling = (alongX + alongY) / 2;
    elongation = Math.hypot((alongX - alongY) / 2, oblique);
    shapeError = Math.sqrt(2 * gram[0]) / unit;
    double toOwn = variance / (gram[0] / (2 * slopes));
    departure = toOwn * toOwn * ((alongX * alongX + alongY * alongY) / 2 + oblique * oblique);
    if (noise != null) {
      spike.atom().correlateSecondOrder(noise, moments);
      double squares = moments[0] * moments[0] + moments[dimension + 1] * moments[dimension + 1];
      departureByChance = toOwn * toOwn * scale * scale * (squares / 2 + moments[1] * moments[1]);
    }

    ring = measureRing(exposure, x, y, instrument.widthInPixels()) / clump.amplitude;
  }

  /** The elongation that noise does not explain, on average. */
  double excessElongation() {
    return elongation - NOISE_ELONGATION * shapeError;
  }

  /** The residual on the ring, in units of the peak of one photon. */
  private double measureRing(Exposure exposure, double x, double y, double sigma) {
    Layout layout = exposure.layout;
    PoissonLikelihood term = exposure.term;
    double variance = sigma * sigma + 1.0 / 12;
    double peak = 1 / (2 * Math.PI * variance);
    double reach = RING_OUTSIDE * sigma;
    double[] ringSums = new double[SECTORS];
    int[] ringPixels = new int[SECTORS];
    for (int row = (int) Math.max(0, y - reach); row < Math.min(layout.height, y + reach); row++) {
      for (int at = (int) Math.max(0, x - reach); at < Math.min(layout.width, x + reach); at++) {
        double squared = (at + 0.5 - x) * (at + 0.5 - x) + (row + 0.5 - y) * (row + 0.5 - y);
        boolean inCore = squared < RING_INSIDE * RING_INSIDE * sigma * sigma;
        boolean inRing = !inCore && squared < reach * reach;
        double across = at + 0.5 - x;
        double down = row + 0.5 - y;
        int sector =
            (across > 0 ? 4 : 0) + (down > 0 ? 2 : 0) + (across * across > down * down ? 1 : 0);
        ringPixels[sector] += inRing ? 1 : 0;
        for (int plane = 0; plane < layout.planes; plane++) {
          int i = layout.index(at, row, plane);
          ringSums[sector] += inRing ? term.score()[i] * term.model()[i] : 0;
        }
      }
    }
    // A ring goes all around; a dim neighbour does not.
    Quantiles sectors = new Quantiles();
    for (int sector = 0; sector < SECTORS; sector++) {
      sectors.add(ringSums[sector] / ringPixels[sector]);
    }
    return sectors.median() / peak;
  }

  /** The relative excess of variance along the short axis, to which a close pair adds nothing. */
  double narrowSwelling() {
    return swelling - excessElongation();
  }
}
