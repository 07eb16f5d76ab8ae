package org.offgrid.math;

/** The distribution of a sum of squared normal variables. */
public final class ChiSquare {
  private ChiSquare() {}

  /**
   * The value that chance exceeds as rarely as a normal variable exceeds so many standard
   * deviations, by Wilson and Hilferty's cube.
   */
  public static double limit(int freedom, double deviations) {
    double variance = 2.0 / (9 * Math.max(1, freedom));
    return Math.max(1, freedom) * Math.pow(1 - variance + deviations * Math.sqrt(variance), 3);
  }
}
