package org.offgrid.psf.learn;

/**
 * The functions from which a PSF is built: quadratic B-splines in the radius, for its round part
 * and for each of a few harmonics of the angle. Radii are in widths of the spots' core.
 */
final class PolarBasis {
  /** The PSF is taken to be zero from here on. An NA 1.49 objective has 7% of its light beyond. */
  static final double RADIUS = 15;

  static final int RINGS = 13;

  /** A cosine and a sine of each order: coma, astigmatism, trefoil, and the square pixel. */
  static final int HARMONICS = 8;

  static final int HARMONIC_RINGS = 5;

  private static final double HARMONIC_SPACING = 0.8;

  /** Harmonics are zero from here on. */
  static final double HARMONIC_RADIUS = (HARMONIC_RINGS + 2) * HARMONIC_SPACING;

  /** Up to here, knots are half a width apart, which resolves rings. Beyond, they spread fast. */
  private static final double EVEN_RADIUS = 5;

  private static final double EVEN_KNOTS = 2 * EVEN_RADIUS;
  private static final double OUTER_KNOTS =
      (RINGS - EVEN_KNOTS + 1) / (1 - EVEN_RADIUS * EVEN_RADIUS / (RADIUS * RADIUS));

  /** The values of the three splines from {@link #first} on, after a call to a method below. */
  final double[] values = new double[3];

  int first;

  /** Evaluates the round part at a radius under {@link #RADIUS}. */
  void ring(double radius) {
    double ratio = EVEN_RADIUS / radius;
    weigh(ratio > 1 ? 2 * radius : EVEN_KNOTS + OUTER_KNOTS * (1 - ratio * ratio));
    first--;
    if (first < 0) {
      // Mirrored, so that the top is flat.
      values[0] += values[1];
      values[1] = values[2];
      values[2] = 0;
      first = 0;
    }
    keepWithin(RINGS);
  }

  /** Evaluates a harmonic's radial part under {@link #HARMONIC_RADIUS}. It is 0 at the centre. */
  void harmonicRing(double radius) {
    weigh(radius / HARMONIC_SPACING);
    for (first -= 2; first < 0; first++) {
      values[0] = values[1];
      values[1] = values[2];
      values[2] = 0;
    }
    keepWithin(HARMONIC_RINGS);
  }

  private void weigh(double knots) {
    first = (int) knots;
    double t = knots - first;
    values[0] = (1 - t) * (1 - t) / 2;
    values[2] = t * t / 2;
    values[1] = 1 - values[0] - values[2];
  }

  private void keepWithin(int count) {
    for (; first > count - 3; first--) {
      values[2] = values[1];
      values[1] = values[0];
      values[0] = 0;
    }
  }

  /** The function with these coefficients, where the splines were last evaluated. */
  double sum(double[] coefficients) {
    return values[0] * coefficients[first]
        + values[1] * coefficients[first + 1]
        + values[2] * coefficients[first + 2];
  }

  /** Writes the harmonics in the direction of an offset. */
  static void harmonics(double x, double y, double radius, double[] target) {
    double cos = radius > 0 ? x / radius : 0;
    double sin = radius > 0 ? y / radius : 0;
    target[0] = cos;
    target[1] = sin;
    for (int i = 2; i < HARMONICS; i += 2) {
      target[i] = target[i - 2] * cos - target[i - 1] * sin;
      target[i + 1] = target[i - 2] * sin + target[i - 1] * cos;
    }
  }

  /** The coefficients of a Gaussian of the given width and unit height. */
  static double[] gaussian(double width) {
    PolarBasis basis = new PolarBasis();
    Quadratic fit = new Quadratic(RINGS);
    for (double radius = 0.05; radius < RADIUS; radius += 0.05 + 0.02 * radius) {
      basis.ring(radius);
      fit.add(basis, 1, Math.exp(-radius * radius / (2 * width * width)), 1);
    }
    return fit.solve();
  }
}
