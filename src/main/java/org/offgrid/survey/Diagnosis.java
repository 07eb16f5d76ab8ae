package org.offgrid.survey;

import java.util.Locale;
import java.util.function.BooleanSupplier;
import org.offgrid.InputException;
import org.offgrid.Warnings;
import org.offgrid.fit.Instrument;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.text.Numbers;
import org.offgrid.track.Conditions;
import org.offgrid.track.Evidence;

/** Warnings about the depth model, where numbers would else be silently wrong. */
public final class Diagnosis {
  private static final int LEAST_SPOTS = 10;

  /** A depth says little once its error is this share of the range: a guess has 0.29. */
  private static final double MOST_DEPTH_ERROR = 0.25;

  /** Shifts z by about 3 nm. */
  private static final double MOST_BLEACHING_ERROR = 0.01;

  /** So much of the field, missing from a flat field's means, can shift z by about a nm. */
  private static final double MOST_WRONGLY_DARK = 0.04;

  /** The relative error of a plane's light from spot to spot that is worth a flat field. */
  private static final double NOTICED_SCATTER = 0.012;

  /** If more of the scatter differs from spot to spot, the light is to blame and not the setup. */
  private static final double MOSTLY_LOCAL = 0.7;

  // Shares of the rows that may be unsteady: at all, and where the survey saw no blinking.
  private static final double MOST_UNSTEADY = 0.5;
  private static final double MOST_UNFOLLOWED = 0.01;

  // Shares of the spots. Half of a sample that lies on the glass rests on the lower bound.
  private static final double MOST_AT_TOP = 0.2;
  private static final double MOST_AT_GLASS = 0.35;

  private Diagnosis() {}

  /**
   * Says what changes within the sweeps, and what the depth model then leaves unexplained.
   *
   * @param underOffset whether light is missing under the camera's offset; slow
   */
  static void checkSweeps(
      Evidence evidence, Instrument instrument, BooleanSupplier underOffset, Warnings warnings) {
    checkFlatField(evidence, warnings);
    describe(evidence, instrument.setup, warnings);
    String key = instrument.setup.get(Keys.DEPTHS).length > 0 ? "depths" : "angles";
    String fault = faultOfPlanes(evidence, key);
    if (fault != null && !underOffset.getAsBoolean()) {
      warnings.warn("%s", fault);
    }
    double maxDepth = instrument.setup.get(Keys.MAX_DEPTH);
    double error = evidence.depthError();
    if (error > MOST_DEPTH_ERROR * maxDepth) {
      warnings.warn(
          "The %s are too alike to give depth at this brightness: even the brighter spots have an"
              + " uncertainty of %.0f nm in z, in a range of %.0f nm.",
          key, error, maxDepth);
    }
  }

  private static void checkFlatField(Evidence evidence, Warnings warnings) {
    double dark = evidence.conditions.illumination().darkShare();
    if (dark > MOST_WRONGLY_DARK && evidence.showsLightInTheDark()) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "illumination is dark in %.0f%% of the field, where the stack has bright spots. The"
                  + " planes' mean light is then unknown, and with it every height. Record a layer"
                  + " of dye that covers the field, or crop both stacks to where it does.",
              100 * dark));
    }
    if (dark > 0) {
      warnings.warn(
          "illumination is too dark to give heights in %s%% of the field, which gets no rows.",
          Numbers.brief(Numbers.round(100 * dark, 2)));
    }
  }

  private static void describe(Evidence evidence, Settings setup, Warnings warnings) {
    Conditions conditions = evidence.conditions;
    if (!setup.find(Keys.BLEACHING).isPresent() && conditions.bleaching() > 0) {
      warnings.inform(
          "Estimated bleaching = %s at each exposure, from emitters that last over sweeps.",
          Numbers.brief(conditions.bleaching()));
    } else if (evidence.bleaching > 0
        && Math.abs(evidence.bleaching - conditions.bleaching()) > MOST_BLEACHING_ERROR) {
      warnings.warn(
          "Emitters lose %s of their light at each exposure, but bleaching = %s, which shifts every"
              + " z. Leave bleaching out to have it estimated.",
          Numbers.brief(evidence.bleaching), Numbers.brief(conditions.bleaching()));
    }
    if (conditions.largestShift() > 0) {
      warnings.inform(
          "All spots shift by up to %.0f nm between the planes, which the fit follows.",
          conditions.largestShift());
    }
    if (conditions.step() > 0) {
      warnings.inform(
          "Spots move by about %.0f nm along each axis between exposures. Each row is a spot's mean"
              + " position in its sweep.",
          conditions.step());
    }
  }

  /** Null if the planes' ratios are as they should be. */
  private static String faultOfPlanes(Evidence evidence, String key) {
    if (evidence.reversed) {
      return "The spots' brightness across the planes fits the "
          + key
          + " in reversed order far better. List them in the order of acquisition.";
    }
    double local = evidence.localScatter();
    if (evidence.fitsNoDepth() && local <= MOSTLY_LOCAL * evidence.scatter()) {
      return "The spots' brightness across the planes fits no depth from 0 to maxDepth. Check "
          + key
          + ", their order, planeGains, angleAxis and maxDepth.";
    }
    if (local < NOTICED_SCATTER) {
      return null;
    }
    String cure =
        evidence.conditions.illumination().isEven()
            ? "Each angle probably lights the field differently: give a sweep of dye as illumination"
            : "illumination does not show the light of this movie: record it anew";
    return String.format(
        Locale.ROOT,
        "The planes' ratios scatter by %.0f%% more than noise allows, so uncertainty_z has been"
            + " widened. %s. Else check %s and planeGains.",
        100 * local,
        cure,
        key);
  }

  /** Takes the counts of a whole run, and whether its emitters were followed through the sweeps. */
  public static void checkUnsteady(long total, long unsteady, boolean followed, Warnings warnings) {
    double percent = 100.0 * unsteady / total;
    if (followed && unsteady >= LEAST_SPOTS && unsteady > MOST_UNSTEADY * total) {
      warnings.warn(
          "%.0f%% of the rows are marked unsteady: the sweep is too slow for this dye, whose"
              + " emitters seldom stay on for all of it. Use shorter exposures, fewer angles or"
              + " longer bursts.",
          percent);
    } else if (!followed && unsteady >= LEAST_SPOTS && unsteady > MOST_UNFOLLOWED * total) {
      warnings.warn(
          "%.1f%% of the rows are marked unsteady, since their planes fit no height. If emitters"
              + " turn on or off within sweeps, about as many again have a wrong z and no mark.",
          percent);
    } else if (followed && unsteady > 0) {
      warnings.inform(
          "Emitters turn on and off within sweeps: %.0f%% of the rows are marked unsteady, and"
              + " their z is in doubt.",
          percent);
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

  /** Takes the counts of a whole run whose z comes from the PSF. */
  public static void checkPsfRange(long total, long atEnds, Warnings warnings) {
    if (atEnds >= LEAST_SPOTS / 2 && atEnds > MOST_AT_TOP * total) {
      warnings.warn(
          "%.0f%% of the spots rest on an end of the PSF's range, and their z is only a bound. Record the beads over a longer range, or focus on the molecules.",
          100.0 * atEnds / total);
    }
  }
}
