package org.offgrid.optics;

/**
 * A Gaussian integrated over each pixel of a short window, as cubics in the sub-pixel phase, so
 * that placing an atom costs no erf. The window fades to zero over its outer pixel: a cut edge
 * would make the loss jump as the window slides, and positions would stick there. Lengths are in
 * pixels.
 */
final class PixelProfile {
  private static final double[] GAUSS_NODES = {
    -0.9061798459386640, -0.5384693101056831, 0, 0.5384693101056831, 0.9061798459386640
  };
  private static final double[] GAUSS_WEIGHTS = {
    0.2369268850561891,
    0.4786286704993665,
    0.5688888888888889,
    0.4786286704993665,
    0.2369268850561891
  };

  private final double sigma;
  private final int taps;
  private final int phases;

  /** For each phase and tap, the four coefficients of a cubic. */
  private final double[] cubics;

  private PixelProfile(double sigma, int taps, int phases) {
    this.sigma = sigma;
    this.taps = taps;
    this.phases = phases;
    // Node n is the pixel whose centre lies taps / 2 - n / phases from the Gaussian's.
    int nodes = taps * phases + 1;
    double[] values = new double[nodes];
    double[] slopes = new double[nodes];
    sample(values, slopes);
    cubics = new double[4 * taps * phases];
    for (int phase = 0; phase < phases; phase++) {
      for (int tap = 0; tap < taps; tap++) {
        int node = (taps - 1 - tap) * phases + phase;
        int at = 4 * (phase * taps + tap);
        double rise = values[node + 1] - values[node];
        cubics[at] = values[node];
        cubics[at + 1] = slopes[node];
        cubics[at + 2] = 3 * rise - 2 * slopes[node] - slopes[node + 1];
        cubics[at + 3] = slopes[node] + slopes[node + 1] - 2 * rise;
      }
    }
  }

  /** Good to 1e-9 of the peak: for noiseless data. */
  static PixelProfile exact(double sigma) {
    return new PixelProfile(sigma, tapsFor(sigma, 6.4), 256);
  }

  /** For noisy data, where the tails past so many widths are lost in the noise. */
  static PixelProfile windowed(double sigma, double widths) {
    return new PixelProfile(sigma, tapsFor(sigma, widths), 16);
  }

  /** The window that reaches the given number of widths before it has faded by half. */
  private static int tapsFor(double sigma, double widths) {
    return (int) Math.ceil(2 * widths * Math.sqrt(sigma * sigma + 1.0 / 12) + 1);
  }

  int taps() {
    return taps;
  }

  /** The first pixel of the window around a centre. Pixel i spans [i, i + 1). */
  int firstPixel(double centre) {
    return (int) Math.floor(centre - 0.5 * (taps - 1));
  }

  /**
   * Writes the taps' values, and their derivatives by the centre times {@code pixelsPerUnit}.
   *
   * @param centre counted from the window's first pixel
   * @param skipped how many of the first taps to leave out
   */
  void evaluate(
      double centre, int skipped, double pixelsPerUnit, double[] values, double[] slopes) {
    double scaled = (centre - 0.5 * (taps - 1)) * phases;
    int phase = Math.min((int) scaled, phases - 1);
    double t = scaled - phase;
    double slopeScale = phases * pixelsPerUnit;
    for (int i = 0, at = 4 * (phase * taps + skipped); i < taps - skipped; i++, at += 4) {
      double cubic = cubics[at + 3] * t;
      double square = cubics[at + 2];
      double linear = cubics[at + 1];
      values[i] = cubics[at] + t * (linear + t * (square + cubic));
      slopes[i] = slopeScale * (linear + t * (2 * square + 3 * cubic));
    }
  }

  /** The same for the second derivatives. */
  void evaluateBends(double centre, int skipped, double pixelsPerUnit, double[] bends) {
    double scaled = (centre - 0.5 * (taps - 1)) * phases;
    int phase = Math.min((int) scaled, phases - 1);
    double t = scaled - phase;
    double scale = phases * pixelsPerUnit * phases * pixelsPerUnit;
    for (int i = 0, at = 4 * (phase * taps + skipped); i < taps - skipped; i++, at += 4) {
      bends[i] = scale * (2 * cubics[at + 2] + 6 * cubics[at + 3] * t);
    }
  }

  /** The faded profile at the nodes, and its slope per node. */
  private void sample(double[] values, double[] slopes) {
    // The integral of the Gaussian up to each pixel edge, by quadrature from node to node.
    double step = 1.0 / phases;
    double firstEdge = -0.5 * taps - 0.5;
    double[] integral = new double[values.length + phases];
    for (int n = 1; n < integral.length; n++) {
      double sum = 0;
      for (int q = 0; q < GAUSS_NODES.length; q++) {
        sum += GAUSS_WEIGHTS[q] * density(firstEdge + (n - 0.5 + GAUSS_NODES[q] / 2) * step);
      }
      integral[n] = integral[n - 1] + sum * step / 2;
    }
    for (int n = 0; n < values.length; n++) {
      double offset = n * step - 0.5 * taps;
      double value = integral[n + phases] - integral[n];
      double slope = density(offset + 0.5) - density(offset - 0.5);
      double inside = Math.min(1, 0.5 * taps - Math.abs(offset));
      double fade = inside * inside * (3 - 2 * inside);
      double fadeSlope = -Math.signum(offset) * 6 * inside * (1 - inside);
      values[n] = value * fade;
      // A steeper cubic would dip under zero in the far tail, and a bright spot's model with it.
      double steepest = 3 * values[n];
      slopes[n] =
          Math.max(-steepest, Math.min((slope * fade + value * fadeSlope) * step, steepest));
    }
  }

  private double density(double offset) {
    return Math.exp(-offset * offset / (2 * sigma * sigma)) / (Math.sqrt(2 * Math.PI) * sigma);
  }
}
