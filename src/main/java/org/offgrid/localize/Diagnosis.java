package org.offgrid.localize;

import java.util.List;
import org.offgrid.optics.DepthProfile;

/** Warnings about the sample and the depth model, where numbers would else be silently wrong. */
final class Diagnosis {
  private static final int LEAST_SPOTS = 10;

  /** A depth says little once its error is this share of the range: a guess has 0.29. */
  private static final double MOST_DEPTH_ERROR = 0.25;

  /** Plane gains are commonly off by this share, which is no reason to doubt the angles. */
  private static final double PLANE_ERROR = 0.03;

  private static final int DEPTH_STEPS = 100;

  // Shares of the spots. Half of a sample that lies on the glass rests on the lower bound.
  private static final double MOST_AT_TOP = 0.2;
  private static final double MOST_AT_GLASS = 0.35;

  private Diagnosis() {}

  static void checkSample(Findings findings, Notes notes) {
    if (!findings.looksLikePoints()) {
      notes.warn(
          "The sample does not look like separate point emitters, so the model does not fit it:"
              + " spots are strung along fibres or packed over areas, and are not molecules.");
    }
  }

  static void checkDepthModel(Findings findings, Instrument instrument, Notes notes) {
    List<SpotShape> clear = findings.clearSpots();
    if (!instrument.hasDepth || clear.isEmpty()) {
      return;
    }
    String key = instrument.setup.depths().length > 0 ? "depths" : "angles";
    double maxDepth = instrument.setup.maxDepth();
    double forward = typicalMisfit(clear, instrument.depth, maxDepth);
    double backward = typicalMisfit(clear, instrument.depth.reversed(), maxDepth);
    double error = Findings.sample(clear, spot -> spot.uncertaintyZ).median();
    // A typical misfit is the chi-square of one spot, with about one degree of freedom a plane.
    double usual = instrument.depth.planes();
    if (forward > 2 * backward + 2 + 8.0 / clear.size()) {
      notes.warn(
          "The spots' brightness across the planes fits the %s in reversed order far better. List"
              + " them in the order of acquisition.",
          key);
    } else if (forward > 4 * usual) {
      notes.warn(
          "The spots' brightness across the planes fits no depth from 0 to maxDepth. Check %s,"
              + " their order, planeGains, angleAxis and maxDepth.",
          key);
    }
    if (error > MOST_DEPTH_ERROR * maxDepth) {
      notes.warn(
          "The %s are too alike to give depth at this brightness: even the brighter spots have an"
              + " uncertainty of %.0f nm in z, in a range of %.0f nm.",
          key, error, maxDepth);
    }
  }

  /** The median over spots of the least chi-square that any depth leaves in their planes. */
  private static double typicalMisfit(List<SpotShape> spots, DepthProfile depth, double maxDepth) {
    double[][] shares = new double[DEPTH_STEPS + 1][];
    for (int step = 0; step <= DEPTH_STEPS; step++) {
      shares[step] = depth.shares(maxDepth * step / DEPTH_STEPS);
    }
    return Findings.sample(spots, spot -> leastMisfit(spot, shares)).median();
  }

  private static double leastMisfit(SpotShape spot, double[][] sharesByDepth) {
    double least = Double.POSITIVE_INFINITY;
    for (double[] shares : sharesByDepth) {
      double data = 0;
      double cross = 0;
      double model = 0;
      for (int plane = 0; plane < shares.length; plane++) {
        double counts = spot.planeCounts[plane];
        double weight =
            1 / (1 / spot.planeWeights[plane] + PLANE_ERROR * PLANE_ERROR * counts * counts);
        data += weight * counts * counts;
        cross += weight * counts * shares[plane];
        model += weight * shares[plane] * shares[plane];
      }
      least = Math.min(least, data - cross * cross / model);
    }
    return least;
  }

  /** Takes the counts of a whole run. */
  static void checkDepthBounds(long total, long atGlass, long atTop, Notes notes) {
    if (atTop >= LEAST_SPOTS / 2 && atTop > MOST_AT_TOP * total) {
      notes.warn(
          "%.0f%% of the spots rest on the upper bound of z. Raise maxDepth, or check the angles and"
              + " planeGains.",
          100.0 * atTop / total);
    }
    if (atGlass >= LEAST_SPOTS / 2 && atGlass > MOST_AT_GLASS * total) {
      notes.warn(
          "%.0f%% of the spots rest on the bound z = 0. Unless the sample lies on the coverslip,"
              + " check the angles, their order and planeGains.",
          100.0 * atGlass / total);
    }
  }
}
