package org.offgrid.track;

import org.apache.commons.math3.stat.StatUtils;

/** A spot's counts in each plane on its own, with their variances. */
final class PlaneCounts {
  final double[] counts;
  final double[] variances;

  PlaneCounts(int planes) {
    counts = new double[planes];
    variances = new double[planes];
  }

  double total() {
    return StatUtils.sum(counts);
  }

  /** The spot's signal-to-noise ratio. */
  double strength() {
    double sum = 0;
    for (int plane = 0; plane < counts.length; plane++) {
      sum += counts[plane] * counts[plane] / variances[plane];
    }
    return Math.sqrt(sum);
  }
}
