package org.offgrid.track;

/** A spot's counts in each plane on its own, with their variances. */
final class PlaneCounts {
  final double[] counts;
  final double[] variances;

  PlaneCounts(int planes) {
    counts = new double[planes];
    variances = new double[planes];
  }

  double total() {
    double sum = 0;
    for (double count : counts) {
      sum += count;
    }
    return sum;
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
