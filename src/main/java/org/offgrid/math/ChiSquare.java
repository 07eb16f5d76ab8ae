package org.offgrid.math;

/** The distribution of a sum of squared normal variables. */
public final class ChiSquare {
  /** Its median with two degrees of freedom, as of a step in the plane. */
  public static final double MEDIAN_OF_TWO = 2 * Math.log(2);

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
