package org.offgrid.survey;

import java.util.List;
import org.offgrid.Quantiles;
import org.offgrid.Warnings;
import org.offgrid.fit.Instrument;
import org.offgrid.setup.Keys;

/** Warnings about the depth model, where numbers would else be silently wrong. */
public final class Diagnosis {
  private static final int LEAST_SPOTS = 10;

  /** A depth says little once its error is this share of the range: a guess has 0.29. */
  private static final double MOST_DEPTH_ERROR = 0.25;

  /** Plane gains are commonly off by this share, which is no reason to doubt the angles. */
  private static final double PLANE_ERROR = 0.03;

  // Shares of the spots. Half of a sample that lies on the glass rests on the lower bound.
  private static final double MOST_AT_TOP = 0.2;
  private static final double MOST_AT_GLASS = 0.35;

  private Diagnosis() {}

  static void checkDepthModel(SpotCensus census, Instrument instrument, Warnings warnings) {
    List<SpotShape> clear = census.clearSpots();
    if (!instrument.hasDepth || clear.isEmpty()) {
      return;
    }
    String key = instrument.setup.get(Keys.DEPTHS).length > 0 ? "depths" : "angles";
    double maxDepth = instrument.setup.get(Keys.MAX_DEPTH);
    double forward = census.planeMisfit(instrument.depth, maxDepth, PLANE_ERROR);
    double backward = census.planeMisfit(instrument.depth.reversed(), maxDepth, PLANE_ERROR);
    double error = Quantiles.of(clear, spot -> spot.uncertaintyZ).median();
    // A typical misfit is the chi-square of one spot, with about one degree of freedom a plane.
    double usual = instrument.depth.planes();
    if (forward > 2 * backward + 2 + 8.0 / clear.size()) {
      warnings.warn(
          "The spots' brightness across the planes fits the %s in reversed order far better. List"
              + " them in the order of acquisition.",
          key);
    } else if (forward > 4 * usual) {
      warnings.warn(
          "The spots' brightness across the planes fits no depth from 0 to maxDepth. Check %s,"
              + " their order, planeGains, angleAxis and maxDepth.",
          key);
    }
    if (error > MOST_DEPTH_ERROR * maxDepth) {
      warnings.warn(
          "The %s are too alike to give depth at this brightness: even the brighter spots have an"
              + " uncertainty of %.0f nm in z, in a range of %.0f nm.",
          key, error, maxDepth);
    }
  }

  /** Takes the counts of a whole run. */
  public static void checkDepthBounds(long total, long atGlass, long atTop, Warnings warnings) {
    if (atTop >= LEAST_SPOTS / 2 && atTop > MOST_AT_TOP * total) {
      warnings.warn(
          "%.0f%% of the spots rest on the upper bound of z. Raise maxDepth, or check the angles and"
              + " planeGains.",
          100.0 * atTop / total);
    }
    if (atGlass >= LEAST_SPOTS / 2 && atGlass > MOST_AT_GLASS * total) {
      warnings.warn(
          "%.0f%% of the spots rest on the bound z = 0. Unless the sample lies on the coverslip,"
              + " check the angles, their order and planeGains.",
          100.0 * atGlass / total);
    }
  }
}
