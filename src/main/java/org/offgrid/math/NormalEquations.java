package org.offgrid.math;

import java.util.Arrays;

/**
 * The normal equations of a Gauss-Newton step, some of whose unknowns may rest on a bound. Each row
 * is zero up to some column, and so is its Cholesky factor: with the unknowns of each frame first
 * and the shared ones last, the work grows only in proportion to the frames.
 */
public final class NormalEquations {
  /** Times its own curvature, this keeps an unknown where it is. */
  private static final double HOLDING = 1e12;

  public final int size;

  /** Minus the gradient of the loss. */
  public final double[] descent;

  /** Unknowns that take no step, but whose errors still count in a variance. */
  public final boolean[] held;

  /** The lower triangle. Row i holds column j at {@code offsets[i] + j}. */
  private final double[] matrix;

  private final double[] factor;
  private final int[] starts;
  private final int[] offsets;

  /** The steps that are known. NaN for the others. */
  private final double[] pinned;

  /** Whether the factor is that of the variances: without damping, and with nothing held. */
  private boolean undamped;

  private boolean regular;

  /** For a full matrix. */
  public NormalEquations(int size) {
    this(new int[size]);
  }

  /** Takes the first column of each row that may be other than zero. */
  public NormalEquations(int[] starts) {
    this.starts = starts;
    size = starts.length;
    offsets = new int[size];
    int length = 0;
    for (int i = 0; i < size; i++) {
      offsets[i] = length - starts[i];
      length += i + 1 - starts[i];
    }
    matrix = new double[length];
    factor = new double[length];
    descent = new double[size];
    held = new boolean[size];
    pinned = new double[size];
    Arrays.fill(pinned, Double.NaN);
  }

  /** Adds to an entry and its mirror image. */
  public void add(int row, int column, double value) {
    matrix[offsets[Math.max(row, column)] + Math.min(row, column)] += value;
  }

  /** Makes an unknown known: it takes this step, without error. */
  public void pin(int unknown, double step) {
    pinned[unknown] = step;
    undamped = false;
  }

  /** The step with Marquardt's damping. Zero if the equations are singular. */
  public double[] step(double damping) {
    double[] step = new double[size];
    undamped = damping == 0;
    for (int i = 0; i < size; i++) {
      undamped &= !held[i] || isPinned(i);
    }
    regular = factor(damping, true);
    if (!regular) {
      return step;
    }
    for (int i = 0; i < size; i++) {
      step[i] =
          isPinned(i) ? HOLDING * matrix[offsets[i] + i] * pinned[i] : held[i] ? 0 : descent[i];
    }
    substitute(step);
    for (int i = size - 1; i >= 0; i--) {
      step[i] *= factor[offsets[i] + i];
      for (int j = starts[i]; j < i; j++) {
        step[j] -= factor[offsets[i] + j] * step[i];
      }
      step[i] = isPinned(i) ? pinned[i] : held[i] ? 0 : step[i];
    }
    return step;
  }

  /** About what the loss gains by a step. */
  public double promise(double[] step) {
    return Matrices.dot(descent, step) / 2;
  }

  /** The variance of a function of the unknowns. Vast if the equations are singular. */
  public double variance(double[] gradient) {
    if (!undamped) {
      regular = factor(0, false);
      undamped = true;
    }
    if (!regular) {
      return Float.MAX_VALUE;
    }
    double[] solved = gradient.clone();
    substitute(solved);
    return Matrices.dot(solved, solved);
  }

  private boolean isPinned(int unknown) {
    return !Double.isNaN(pinned[unknown]);
  }

  /** The factor's diagonal holds reciprocals. */
  private boolean factor(double damping, boolean holds) {
    double[] f = factor;
    for (int i = 0; i < size; i++) {
      int row = offsets[i];
      double pivot = matrix[row + i] * (1 + (isPinned(i) || holds && held[i] ? HOLDING : damping));
      for (int j = starts[i]; j < i; j++) {
        double sum = matrix[row + j];
        int other = offsets[j];
        for (int k = Math.max(starts[i], starts[j]); k < j; k++) {
          sum -= f[row + k] * f[other + k];
        }
        sum *= f[other + j];
        f[row + j] = sum;
        pivot -= sum * sum;
      }
      if (!(pivot > 0)) {
        return false;
      }
      f[row + i] = 1 / Math.sqrt(pivot);
    }
    return true;
  }

  private void substitute(double[] vector) {
    int first = 0;
    while (first < size && vector[first] == 0) {
      first++;
    }
    for (int i = first; i < size; i++) {
      double sum = vector[i];
      for (int j = Math.max(first, starts[i]); j < i; j++) {
        sum -= factor[offsets[i] + j] * vector[j];
      }
      vector[i] = sum * factor[offsets[i] + i];
    }
  }
}
