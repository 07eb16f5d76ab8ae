package org.offgrid.kernel;

/** The arrays of a Poisson likelihood, with a value for each measurement. */
public final class Counts {
  static final double ROUNDING = Math.ulp(1.0);
  static final double LOG_TWO = Math.log(2);

  /** The bits of a double that follow its exponent. */
  static final int MANTISSA_BITS = 52;

  /** Added to the difference of two doubles' bits, it rounds that to whole powers of two. */
  static final long HALF_OCTAVE = 1L << (MANTISSA_BITS - 1);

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
