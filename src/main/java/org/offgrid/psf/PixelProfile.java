package org.offgrid.psf;

import org.offgrid.kernel.Kernels;

/**
 * A Gaussian integrated over each pixel of a short window, as cubics in the sub-pixel phase, so
 * that placing an atom costs no erf. The window fades to zero over its outer pixel: a cut edge
 * would make the loss jump as the window slides, and positions would stick there. Lengths are in
 * pixels.
 */
final class PixelProfile {
  private static final double EXACT_WIDTHS = 6.4;

  /** In widths: the rim of a window, which holds under 1% of what a spot tells. */
  private static final double RIM_WIDTHS = 0.7;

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

  /** Those of the window without its rim. */
  final int heartTaps;

  /** The intervals of a pixel, each with its own cubics. */
  final int phases;

  /** For each phase, four rows of coefficients with one for each tap, the constant ones first. */
  final double[] cubics;

  final float[] roughCubics;

  private PixelProfile(double sigma, double widths, int phases) {
    this.sigma = sigma;
    taps = tapsFor(sigma, widths);
    heartTaps = tapsFor(sigma, widths - RIM_WIDTHS);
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
        int at = 4 * phase * taps + tap;
        double rise = values[node + 1] - values[node];
        cubics[at] = values[node];
        cubics[at + taps] = slopes[node];
        cubics[at + 2 * taps] = 3 * rise - 2 * slopes[node] - slopes[node + 1];
        cubics[at + 3 * taps] = slopes[node] + slopes[node + 1] - 2 * rise;
      }
    }
    roughCubics = Kernels.padded(cubics.length);
    for (int i = 0; i < cubics.length; i++) {
      roughCubics[i] = (float) cubics[i];
    }
  }

  /** Good to 1e-9 of the peak: for noiseless data. */
  static PixelProfile exact(double sigma) {
    return new PixelProfile(sigma, EXACT_WIDTHS, 256);
  }

  /** Of the window for noiseless data, which is the widest. */
  static int mostTaps(double sigma) {
    return tapsFor(sigma, EXACT_WIDTHS);
  }

  /** For noisy data, where the tails past so many widths are lost in the noise. */
  static PixelProfile windowed(double sigma, double widths) {
    return new PixelProfile(sigma, widths, 16);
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

  /** From 0 to {@link #phases}, for a centre counted from the window's first pixel. */
  double phase(double centre) {
    return (centre - 0.5 * (taps - 1)) * phases;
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
