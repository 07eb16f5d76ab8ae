package org.offgrid.background;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.math.Smoother;

/**
 * The background that the fit of one frame ended on, from which the same patch of later frames
 * starts. A first guess passes too high among many spots, and this says by how much. Immutable.
 */
public final class Baseline {
  /** A later guess may be this many times as far off, by the chance of where its spots lie. */
  private static final double MARGIN = 1.3;

  /** In standard deviations of a spot's amplitude. Chance lifts one patch in thirty so far. */
  private static final double MOST_RISE = 2.4;

  /** Smooths over about two cells. */
  static final double STIFFNESS = 30;

  /** Over what gaps are averaged. */
  private enum Scale {
    PATCH,
    FEW_CELLS,
    CELL
  }

  final Start start;

  /** How high its lumps are, in standard deviations of a spot's amplitude. */
  private final double lumps;

  /** By plane and cell. */
  final double[][] levels;

  /** By plane: the spline's. */
  final double[][] knots;

  /** The same as an image. Null unless the start is sparse. */
  final float[] surfaces;

  /** By plane and scale: the most by which the first guess was too high. */
  private final double[][] overshoots;

  Baseline(
      Start start,
      double lumps,
      double[][] guessed,
      double[][] fitted,
      double[][] knots,
      float[] surfaces,
      Smoother smoother) {
    this.lumps = lumps;
    this.start = start;
    this.knots = copy(knots);
    this.surfaces = surfaces;
    levels = copy(fitted);
    overshoots = new double[fitted.length][Scale.values().length];
    for (int plane = 0; plane < levels.length; plane++) {

      for (Scale scale : Scale.values()) {
        double[] gaps = gaps(guessed[plane], levels[plane], scale, smoother);
        overshoots[plane][scale.ordinal()] = Math.max(0, StatUtils.max(gaps));
      }
    }
  }

  static double[][] copy(double[][] values) {
    return Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
  }

  /** Whether chance or its lumps can lift a cell by so many deviations of a spot's amplitude. */
  boolean allows(double rise) {
    return rise < MOST_RISE + 2 * lumps;
  }

  /**
   * Lowers a plane's first guess towards this background, but by no more than spots can explain:
   * the light may have risen since, and too low a start would fill up with false spots.
   *
   * @param ofSpots by cell, the most that the sharp spots in it can have added
   */
  void lower(int plane, double[] guess, double[] ofSpots, Smoother smoother) {
    double[] least = levels[plane].clone();
    double[] seen = overshoots[plane];
    if (start.crowded) {
      raise(least, gaps(guess, least, Scale.PATCH, smoother), seen[Scale.PATCH.ordinal()]);
      raise(least, gaps(guess, least, Scale.FEW_CELLS, smoother), seen[Scale.FEW_CELLS.ordinal()]);
    }
    double[] gaps = gaps(guess, least, Scale.CELL, smoother);
    if (start == Start.BLURRED) {
      raise(least, gaps, seen[Scale.CELL.ordinal()]);
    } else {
      gaps = MathArrays.ebeSubtract(gaps, ofSpots);
      raise(least, gaps, seen[Scale.PATCH.ordinal()]);
    }
    for (int i = 0; i < least.length; i++) {
      guess[i] = Math.min(guess[i], least[i]);
    }
  }

  private static void raise(double[] levels, double[] gaps, double overshoot) {
    for (int i = 0; i < levels.length; i++) {
      levels[i] += Math.max(0, gaps[i] - MARGIN * overshoot);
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
