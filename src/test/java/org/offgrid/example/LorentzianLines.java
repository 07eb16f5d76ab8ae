package org.offgrid.example;

import org.offgrid.solver.DenseOperator;
import org.offgrid.solver.Domain;

/** A spectrum of 200 channels, whose lines are Lorentzians 3 channels in half-width. */
public final class LorentzianLines extends DenseOperator {
  public LorentzianLines() {
    super(new Domain(new double[] {0}, new double[] {200}, new double[] {3}), 200);
  }

  @Override
  protected void evaluate(double[] position, double[] values, double[][] slopes) {
    for (int channel = 0; channel < values.length; channel++) {
      double offset = (channel - position[0]) / 3;
      values[channel] = 1 / (1 + offset * offset);
      slopes[0][channel] = 2 * offset / 3 * values[channel] * values[channel];
    }
  }
}
