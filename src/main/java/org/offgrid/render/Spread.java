package org.offgrid.render;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** How one spot's unit of signal falls on the pixels of one axis. */
final class Spread {
  /** In standard deviations. */
  static final double REACH = 3.5;

  private static final int STEPS = 1024;

  /** The integral of a Gaussian that is cut at the reach, from exactly 0 to exactly 1. */
  private static final double[] INTEGRAL = new double[STEPS + 1];

  static {
    double end = REACH / Math.sqrt(2);
    Arrays.setAll(INTEGRAL, i -> 0.5 + 0.5 * Erf.erf(end * (2.0 * i / STEPS - 1)) / Erf.erf(end));
  }

  /** The share of each pixel from {@link #first} on. */
  final float[] shares;

  int first;
  int count;

  private final Ruler ruler;

  Spread(Ruler ruler) {
    this.ruler = ruler;
    shares = new float[ruler.count()];
  }

  /** A sigma of 0 puts all in one pixel. */
  void place(double position, double sigma) {
    double centre = (position - ruler.start) / ruler.step;
    double reach = REACH * sigma / ruler.step;
    if (reach == 0) {
      // A spot exactly on a given upper bound belongs to the last pixel.
      first = (int) Math.max(0, Math.min(centre, shares.length - 1));
      count = 1;
      shares[0] = 1;
      return;
    }
    first = (int) Math.max(0, centre - reach);
    count = (int) Math.min(shares.length - 1, centre + reach) - first + 1;
    double below = integral((first - centre) / reach);
    for (int i = 0; i < count; i++) {
      double upTo = integral((first + i + 1 - centre) / reach);
      shares[i] = (float) (upTo - below);
      below = upTo;
    }
  }

  /** Up to an offset from the centre, in reaches. */
  private static double integral(double offset) {
    if (Math.abs(offset) >= 1) {
      return offset < 0 ? 0 : 1;
    }
    double place = (offset + 1) * (STEPS / 2);
    int step = Math.min((int) place, STEPS - 1);
    return INTEGRAL[step] + (place - step) * (INTEGRAL[step + 1] - INTEGRAL[step]);
  }
}
