package org.offgrid.depthmap;

import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.offgrid.Warnings;
import org.offgrid.text.Numbers;

/** Counts the pixels of a run whose heights may be wrong, and tells of them at its end. */
final class MapDiagnosis {
  /** The share of pixels that noise alone takes past the limit of the misfit. */
  private static final double CHANCE = 1e-3;

  private static final double NOTABLE_SHARE = 0.02;

  /** A height so many standard errors past a bound does not just rest on it. */
  private static final double CLEARLY = 3;

  private final double misfitLimit;
  private final float top;
  private long heights;
  private long misfits;
  private long under;
  private long over;

  MapDiagnosis(int planes, double top) {
    this.top = (float) top;
    int freedom = planes - 2;
    misfitLimit =
        freedom < 1
            ? Double.NaN
            : new ChiSquaredDistribution(null, freedom).inverseCumulativeProbability(1 - CHANCE)
                / freedom;
  }

  /** Also holds the heights to their bounds. */
  void examine(DepthMap map) {
    for (int i = 0; i < map.z.length; i++) {
      float z = map.z[i];
      if (!Float.isNaN(z)) {
        heights++;
        misfits += map.misfit[i] > misfitLimit ? 1 : 0;
        under += z < -CLEARLY * map.error[i] ? 1 : 0;
        over += z > top + map.error[i] ? 1 : 0;
        map.z[i] = z < 0 ? 0 : z > top ? top : z;
      }
    }
  }

  /** Pixels with a height so far. */
  long heights() {
    return heights;
  }

  void report(double maxDepth, Warnings warnings) {
    if (Double.isNaN(misfitLimit)) {
      warnings.inform("Any two planes fit one height, so the misfit is not known.");
    }
    if (misfits > NOTABLE_SHARE * heights) {
      warnings.warn(
          "One height does not explain %.0f%% of the sample: its misfit is over %.1f. There z is a"
              + " mean over several layers, or the angles, planeGains, scatterFraction,"
              + " illumination or background are wrong. See the map of the misfit.",
          100.0 * misfits / heights, misfitLimit);
    }
    if (under > NOTABLE_SHARE * heights) {
      warnings.warn(
          "%.0f%% of the sample fits best under the coverslip, and is given z = 0. Check the angles"
              + " and their order, planeGains and bleaching.",
          100.0 * under / heights);
    }
    if (over > NOTABLE_SHARE * heights) {
      warnings.warn(
          "%.0f%% of the sample lies above %s nm, and is given that height. %s",
          100.0 * over / heights,
          Numbers.brief(Math.round(top)),
          top < (float) maxDepth
              ? "Above it, light that is not evanescent hides the height."
              : "Raise maxDepth, or check the angles and their order.");
    }
  }
}
