package org.offgrid.track;

import org.offgrid.optics.DepthProfile;

/** Finds the height that best explains the ratios of a spot's planes. Immutable. */
final class HeightFit {
  private static final int STEPS = 60;

  // In nm: any height that a spot can have or seem to have, whatever maxDepth says.
  private static final double LOWEST = -100;
  private static final double HIGHEST = 1000;

  private final DepthProfile depth;
  private final double lowest;
  private final double spacing;
  private final double[][] shares = new double[STEPS + 1][];

  HeightFit(DepthProfile depth, double lowest, double highest) {
    this.depth = depth;
    this.lowest = lowest;
    spacing = (highest - lowest) / STEPS;
    for (int i = 0; i <= STEPS; i++) {
      shares[i] = depth.shares(lowest + i * spacing);
    }
  }

  /** For a misfit that a range of z which is too narrow cannot cause. */
  static HeightFit unbounded(DepthProfile depth, double maxDepth) {
    return new HeightFit(depth, LOWEST, Math.max(HIGHEST, maxDepth));
  }

  /**
   * Fits a height and a brightness.
   *
   * @param light the relative excitation of each plane
   * @param allowance the relative error that a plane may have on top of its noise
   */
  Fit fit(PlaneCounts planes, double[] light, double allowance) {
    double[] weights = new double[light.length];
    for (int k = 0; k < light.length; k++) {
      weights[k] = 1 / (planes.variances[k] + Math.pow(allowance * planes.counts[k], 2));
    }
    double[] misfits = new double[STEPS + 1];
    int best = 0;
    for (int i = 0; i <= STEPS; i++) {
      misfits[i] = new Fit(0, shares[i], light, planes.counts, weights).misfit;
      best = misfits[i] < misfits[best] ? i : best;
    }
    int middle = Math.max(1, Math.min(best, STEPS - 1));
    double bend = misfits[middle - 1] - 2 * misfits[middle] + misfits[middle + 1];
    double at = bend > 0 ? middle + (misfits[middle - 1] - misfits[middle + 1]) / (2 * bend) : best;
    double z = lowest + spacing * Math.max(0, Math.min(at, STEPS));
    return new Fit(z, depth.shares(z), light, planes.counts, weights);
  }

  /** The standard error in nm that noise leaves in the height, and at most the whole range. */
  double error(PlaneCounts planes, double[] light) {
    Fit fit = fit(planes, light, 0);
    double[] slopes = new double[light.length];
    depth.shares(fit.z, new double[light.length], slopes);
    double level = 0;
    double cross = 0;
    double tilt = 0;
    for (int k = 0; k < light.length; k++) {
      double slope = fit.amplitude * slopes[k] * light[k];
      level += fit.unit(k) * fit.unit(k) / planes.variances[k];
      cross += fit.unit(k) * slope / planes.variances[k];
      tilt += slope * slope / planes.variances[k];
    }
    return 1 / Math.sqrt(tilt - cross * cross / level + Math.pow(STEPS * spacing, -2));
  }

  /** The best brightness at one height. */
  static final class Fit {
    final double z;

    /** The counts in all planes under even light. */
    final double amplitude;

    /** A chi-square. */
    final double misfit;

    private final double[] shares;
    private final double[] light;

    private Fit(double z, double[] shares, double[] light, double[] counts, double[] weights) {
      this.z = z;
      this.shares = shares;
      this.light = light;
      double data = 0;
      double cross = 0;
      double model = 0;
      for (int k = 0; k < counts.length; k++) {
        double unit = shares[k] * light[k];
        data += weights[k] * counts[k] * counts[k];
        cross += weights[k] * counts[k] * unit;
        model += weights[k] * unit * unit;
      }
      amplitude = cross / model;
      misfit = data - cross * amplitude;
    }

    /** The counts of a plane for an amplitude of one. */
    double unit(int plane) {
      return shares[plane] * light[plane];
    }

    /** The amplitude at which the planes add up to the given counts. */
    double amplitudeFor(double total) {
      double sum = 0;
      for (int plane = 0; plane < shares.length; plane++) {
        sum += unit(plane);
      }
      return total / sum;
    }
  }
}
