package org.offgrid.kernel;

import java.util.Arrays;

/**
 * The arrays of a Poisson likelihood, with a value for each measurement and then {@link
 * Kernels#PADDING}. The model must be {@link #LEAST} or more, and weights and score must fit it,
 * whenever a kernel runs on them.
 */
public final class Counts {
  /** No model is lower, so that the square of a score stays within what a float holds. */
  public static final float LEAST = 1e-3f;

  static final float ROUNDING = Math.ulp(1f);
  static final float LOG_TWO = (float) Math.log(2);

  /** The bits of a float that follow its exponent. */
  static final int MANTISSA_BITS = 23;

  /** Added to the difference of two floats' bits, it rounds that to whole powers of two. */
  static final int HALF_OCTAVE = 1 << (MANTISSA_BITS - 1);

  public final float[] measured;
  public final float[] trust;
  public final float[] model;
  public final float[] pending;
  public final float[] weights;
  public final float[] score;

  public Counts(int size) {
    measured = Kernels.padded(size);
    trust = Kernels.padded(size);
    model = Kernels.padded(size);
    pending = Kernels.padded(size);
    weights = Kernels.padded(size);
    score = Kernels.padded(size);
    Arrays.fill(model, 1);
  }
}
