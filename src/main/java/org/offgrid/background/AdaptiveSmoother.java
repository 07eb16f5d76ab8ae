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

  /** In cells. */
  private static final int REACH = 2;

  /** A gate opens in so many steps: whole numbers are compared without a branch. */
  private static final int STEPS = 1 << 16;

  private final int columns;
  private final int rows;
  private final Smoother smoother;
  private final double[][] noiseShares = new double[STIFFNESSES.length][];
  private final double threshold;
  private final double[][] weights;
  private final double[][] corrections;
  private final double[] energy;
  private final double[] gate;

  /** The gate in steps, with a margin of its reach. */
  private final int[] openings;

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
    openings = new int[(columns + 2 * REACH) * (rows + 2 * REACH)];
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
    double perAlike = 1 / (DEVIATIONS * DEVIATIONS);
    double perEach = 1 / (corrections.length * threshold);
    for (int i = 0; i < energy.length; i++) {
      double total = Float.MIN_NORMAL;
      double common = 0;
      double squares = 0;
      for (int plane = 0; plane < corrections.length; plane++) {
        double weighted = corrections[plane][i] * information[plane][i];
        total += information[plane][i];
        common += weighted;
        squares += weighted * corrections[plane][i];
      }
      energy[i] =
          Math.max(common * common * perAlike, squares * perEach * total) / (total * noiseShare[i]);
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
    int stride = columns + 2 * REACH;
    Arrays.fill(openings, 0);
    boolean opened = false;
    for (int row = 0, i = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++, i++) {
        if (energy[i] > 1) {
          opened = true;
          open(
              (row + REACH) * stride + column + REACH,
              stride,
              STEPS * (energy[i] < 2 ? energy[i] - 1 : 1));
        }
      }
    }
    for (int row = 0, i = 0; row < rows; row++) {
      for (int at = (row + REACH) * stride + REACH, end = i + columns; i < end; i++, at++) {
        gate[i] = openings[at] * (1.0 / STEPS);
      }
    }
    return opened;
  }

  private void open(int centre, int stride, double size) {
    int[] gates = openings;
    for (int row = -REACH; row <= REACH; row++) {
      int at = centre + row * stride;
      int middle = (int) (size * FALL[row * row]);
      int near = (int) (size * FALL[row * row + 1]);
      int far = (int) (size * FALL[row * row + 4]);
      gates[at - 2] = Math.max(gates[at - 2], far);
      gates[at - 1] = Math.max(gates[at - 1], near);
      gates[at] = Math.max(gates[at], middle);
      gates[at + 1] = Math.max(gates[at + 1], near);
      gates[at + 2] = Math.max(gates[at + 2], far);
    }
  }
}
