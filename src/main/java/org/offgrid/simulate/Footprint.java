package org.offgrid.simulate;

import org.apache.commons.math3.special.Erf;

/** A Gaussian integrated over the pixels of one axis, exact to rounding error. */
public final class Footprint {
  private final int first;
  private final double[] shares;

  /** Covers pixels {@code from} to {@code to - 1}. The centre and the width are in pixels. */
  public Footprint(double centre, double sigma, int from, int to) {
    first = from;
    shares = new double[Math.max(0, to - from)];
    double scale = 1 / (Math.sqrt(2) * sigma);
    double lower = Erf.erf((from - centre) * scale);
    for (int i = 0; i < shares.length; i++) {
      double upper = Erf.erf((from + i + 1 - centre) * scale);
      shares[i] = (upper - lower) / 2;
      lower = upper;
    }
  }

  /** The share of the light that falls on a covered pixel. */
  public double at(int pixel) {
    return shares[pixel - first];
  }

  int from() {
    return first;
  }

  int to() {
    return first + shares.length;
  }
}
