package org.offgrid.kernel;

/** The arrays of a Poisson likelihood, with a value for each measurement. */
public final class Counts {
  /** Up to this square, four terms of atanh's series are good to 1e-6. */
  static final double SERIES_LIMIT = 0.0625;

  static final double ROUNDING = Math.ulp(1.0);
  static final double ROOT_TWO = Math.sqrt(2);
  static final double LOG_TWO = Math.log(2);
  static final long MANTISSA = (1L << 52) - 1;
  static final long ONE = Double.doubleToLongBits(1);

  public final double[] measured;
  public final double[] trust;
  public final double[] model;
  public final double[] pending;
  public final double[] weights;
  public final double[] score;

  public Counts(int size) {
    measured = new double[size];
    trust = new double[size];
    model = new double[size];
    pending = new double[size];
    weights = new double[size];
    score = new double[size];
  }
}
