package org.offgrid.background;

import java.util.Arrays;
import org.offgrid.math.ChiSquare;
import org.offgrid.math.Smoother;

/**
 * Smooths the cells of all planes: stiffly at first, then more loosely only where what is left
 * stands out from the noise. An even background so costs no precision, and a hill keeps its top.
 */
final class AdaptiveSmoother {
  private static final double STIFFEST = 3000;

  private static final double[] STIFFNESSES = {30, 1, 0.03, 0.001};

  /** From this rung on, cells are nearly free, and so move only where the rung before did. */
  private static final int FIRST_FINE_RUNG = 2;

  /** How far a correction's mean square must exceed that of noise, in standard deviations. */
  private static final double DEVIATIONS = 3.3;

  /** How far a cell opens the gate of another, by their squared distance. */
  private static final double[] FALL = {1, 1, 1, 2.0 / 3, 0.5, 0.4, 1.0 / 3, 2.0 / 7, 0.25};

  private final int columns;
  private final int rows;
  private final Smoother smoother;
  private final double[][] noiseShares = new double[STIFFNESSES.length][];
  private final double threshold;
  private final double[][] weights;
  private final double[][] corrections;
  private final double[] energy;
  private final double[] gate;

  AdaptiveSmoother(int columns, int rows, int planes, Smoother smoother) {
    this.columns = columns;
    this.rows = rows;
    this.smoother = smoother;
    for (int i = 0; i < noiseShares.length; i++) {
      noiseShares[i] = smoother.noiseShares(STIFFNESSES[i]);
    }
    threshold = ChiSquare.limit(planes, DEVIATIONS) / planes;
    weights = new double[planes][columns * rows];
    corrections = new double[planes][columns * rows];
    energy = new double[columns * rows];
    gate = new double[columns * rows];
  }

  /**
   * Writes the smoothed values of each plane and cell.
   *
   * @param information one over the variance of each observed value
   * @return whether the result is even: it bends only over many cells
   */
  boolean smooth(double[][] observed, double[][] information, double[][] smoothed) {
    for (int plane = 0; plane < observed.length; plane++) {
      normalize(information[plane], weights[plane]);
      System.arraycopy(observed[plane], 0, smoothed[plane], 0, gate.length);
      smoother.smooth(smoothed[plane], weights[plane], STIFFEST);
    }
    boolean opened = true;
    for (int rung = 0; rung < STIFFNESSES.length; rung++) {
      boolean fine = rung >= FIRST_FINE_RUNG;
      if (fine && !opened) {
        return rung == FIRST_FINE_RUNG;
      }
      for (int plane = 0; plane < observed.length; plane++) {
        double[] correction = corrections[plane];
        for (int i = 0; i < correction.length; i++) {
          correction[i] = observed[plane][i] - smoothed[plane][i];
        }
        smoother.smooth(correction, weights[plane], STIFFNESSES[rung]);
      }
      measureEnergy(information, noiseShares[rung]);
      for (int i = 0; fine && i < energy.length; i++) {
        energy[i] *= gate[i];
      }
      opened = openGate();

      for (int plane = 0; opened && plane < observed.length; plane++) {
        for (int i = 0; i < gate.length; i++) {
          smoothed[plane][i] += gate[i] * corrections[plane][i];
        }
      }
    }
    return false;
  }

  /** The corrections' squares over their thresholds: in all planes alike, or in each on its own. */
  private void measureEnergy(double[][] information, double[] noiseShare) {
    for (int i = 0; i < energy.length; i++) {
      double total = Double.MIN_NORMAL;
      double common = 0;
      double squares = 0;
      for (int plane = 0; plane < corrections.length; plane++) {
        double weighted = corrections[plane][i] * information[plane][i];
        total += information[plane][i];
        common += weighted;
        squares += weighted * corrections[plane][i];
      }
      double alike = common * common / (total * DEVIATIONS * DEVIATIONS);
      double each = squares / (corrections.length * threshold);
      energy[i] = (alike > each ? alike : each) / noiseShare[i];
    }
  }

  private static void normalize(double[] information, double[] weights) {
    double total = Double.MIN_NORMAL;
    for (double value : information) {
      total += value;
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] = information[i] / total * weights.length;
    }
  }

  /** Opens the gate by degrees around each cell whose energy exceeds 1. Returns if any does. */
  private boolean openGate() {
    Arrays.fill(gate, 0);
    boolean opened = false;
    for (int i = 0; i < energy.length; i++) {
      if (energy[i] <= 1) {
        continue;
      }
      opened = true;
      int x = i % columns;
      int y = i / columns;
      double size = energy[i] < 2 ? energy[i] - 1 : 1;
      int left = Math.max(0, x - 2);
      int right = Math.min(x + 2, columns - 1);
      for (int row = Math.max(0, y - 2); row <= Math.min(y + 2, rows - 1); row++) {
        for (int column = left, at = row * columns + left; column <= right; column++, at++) {
          double opening = size * FALL[(row - y) * (row - y) + (column - x) * (column - x)];
          gate[at] = opening > gate[at] ? opening : gate[at];
        }
      }
    }
    return opened;
  }
}
