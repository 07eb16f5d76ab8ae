package org.offgrid.background;

import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.math.Smoother;

/**
 * What a scene's frames have shown of one patch's background: its structure, and the smooth surface
 * that is left. A frame's own guess of that surface passes too high among many spots, and this says
 * by how much. Immutable.
 */
public final class LearnedBackground {
  /** Each frame is on its own. */
  public static final LearnedBackground NONE = new LearnedBackground(null);

  /** Another guess may be this many times as far off, by the chance of where its spots lie. */
  private static final double MARGIN = 1.3;

  /** Smooths over about two cells. */
  static final double STIFFNESS = 30;

  /** Null if the background is smooth. */
  public final Structure structure;

  /** By plane and cell. Null if the surface is not known. */
  final double[][] levels;

  /** The same as an image, with its spline's knots. Null unless few spots hide it. */
  float[] surfaces;

  double[][] knots;

  /** Whether spots hide it so well that a guess is far off. */
  boolean isHidden;

  /** How far chance and lumps may lift a cell, in standard deviations of a spot's amplitude. */
  double mostRise;

  /** By plane: how much too high a guess was, on average and at most. */
  private final double[][] overshoots;

  public LearnedBackground(Structure structure) {
    this.structure = structure;
    levels = null;
    overshoots = null;
  }

  LearnedBackground(Structure structure, double[][] guessed, double[][] levels, Smoother smoother) {
    this.structure = structure;
    this.levels = levels;
    overshoots = new double[levels.length][];
    for (int plane = 0; plane < levels.length; plane++) {
      double[] gaps = MathArrays.ebeSubtract(guessed[plane], levels[plane]);
      smoother.smoothEvenly(gaps, STIFFNESS);
      overshoots[plane] =
          new double[] {Math.max(0, StatUtils.mean(gaps)), Math.max(0, StatUtils.max(gaps))};
    }
  }

  /**
   * Lowers a plane's guess towards the surface, but by no more than spots can explain: the light
   * may have risen since, and too low a start would fill up with false spots.
   */
  void lower(int plane, double[] guess, Smoother smoother) {
    double[] gaps = MathArrays.ebeSubtract(guess, levels[plane]);
    double rise = Math.max(0, StatUtils.mean(gaps) - MARGIN * overshoots[plane][0]);
    smoother.smoothEvenly(gaps, STIFFNESS);
    for (int i = 0; i < guess.length; i++) {
      guess[i] =
          Math.min(
              guess[i], levels[plane][i] + Math.max(rise, gaps[i] - MARGIN * overshoots[plane][1]));
    }
  }
}
