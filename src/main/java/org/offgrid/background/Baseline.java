package org.offgrid.background;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * The background that the fit of one frame ended on, from which the same patch of later frames
 * starts. A first guess passes too high among many spots, and this says by how much. Immutable.
 */
public final class Baseline {
  /** A later guess may be this many times as far off, by the chance of where its spots lie. */
  private static final double MARGIN = 1.3;

  /** Smooths over about two cells. */
  private static final double STIFFNESS = 30;

  /** Over what gaps are averaged. */
  private enum Scale {
    PATCH,
    FEW_CELLS,
    CELL
  }

  /** How far the fit moved from the first guess, in standard deviations of a spot's amplitude. */
  public final double shift;

  /** By plane and cell. */
  private final double[][] levels;

  /** By plane and scale: the most by which the first guess was too high. */
  private final double[][] overshoots;

  private final boolean blurredSpots;

  Baseline(
      double[][] guessed,
      double[][] fitted,
      double shift,
      boolean blurredSpots,
      Smoother smoother) {
    this.shift = shift;
    this.blurredSpots = blurredSpots;
    levels = new double[fitted.length][];
    overshoots = new double[fitted.length][Scale.values().length];
    for (int plane = 0; plane < levels.length; plane++) {
      levels[plane] = fitted[plane].clone();
      for (Scale scale : Scale.values()) {
        double[] gaps = gaps(guessed[plane], levels[plane], scale, smoother);
        overshoots[plane][scale.ordinal()] = Math.max(0, StatUtils.max(gaps));
      }
    }
  }

  /**
   * Lowers a plane's first guess towards this background, but not by much more than was right
   * before: the light may have risen since, and too low a start would fill up with spots. A lump in
   * the guess stays, unless blurred spots made such lumps.
   */
  void lower(int plane, double[] guess, Smoother smoother) {
    double[] start = levels[plane].clone();
    if (blurredSpots) {
      for (Scale scale : Scale.values()) {
        raise(start, gaps(guess, start, scale, smoother), overshoots[plane][scale.ordinal()]);
      }
    } else {
      raise(
          start,
          gaps(guess, start, Scale.CELL, smoother),
          overshoots[plane][Scale.PATCH.ordinal()]);
    }
    for (int i = 0; i < start.length; i++) {
      guess[i] = Math.min(guess[i], start[i]);
    }
  }

  private static void raise(double[] start, double[] gaps, double overshoot) {
    for (int i = 0; i < start.length; i++) {
      start[i] += Math.max(0, gaps[i] - MARGIN * overshoot);
    }
  }

  private static double[] gaps(double[] upper, double[] lower, Scale scale, Smoother smoother) {
    double[] gaps = MathArrays.ebeSubtract(upper, lower);
    if (scale == Scale.PATCH) {
      Arrays.fill(gaps, StatUtils.mean(gaps));
    } else if (scale == Scale.FEW_CELLS) {
      smoother.smoothEvenly(gaps, STIFFNESS);
    }
    return gaps;
  }
}
