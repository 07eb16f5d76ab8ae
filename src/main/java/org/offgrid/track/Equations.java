package org.offgrid.track;

import org.offgrid.math.Cholesky;

/** The normal equations of a Gauss-Newton step, some of whose unknowns may rest on a bound. */
final class Equations {
  /** Times its own curvature, this keeps an unknown where it is. */
  private static final double HOLDING = 1e12;

  final int size;

  /** By rows. Only the lower triangle counts. */
  final double[] matrix;

  /** Minus the gradient of the loss. */
  final double[] descent;

  final boolean[] held;

  private final Cholesky cholesky = new Cholesky();
  private boolean undamped;
  private boolean regular;

  Equations(int size) {
    this.size = size;
    matrix = new double[size * size];
    descent = new double[size];
    held = new boolean[size];
  }

  /** The step with Marquardt's damping. Zero if the equations are singular. */
  double[] step(double damping) {
    double[] extra = new double[size];
    double[] step = new double[size];
    for (int i = 0; i < size; i++) {
      extra[i] = (held[i] ? HOLDING : damping) * matrix[i * (size + 1)];
      step[i] = held[i] ? 0 : descent[i];
    }
    undamped = false;
    if (!cholesky.factor(matrix, extra, size)) {
      return new double[size];
    }
    cholesky.solve(step);
    for (int i = 0; i < size; i++) {
      step[i] = held[i] ? 0 : step[i];
    }
    return step;
  }

  /** About what the loss gains by a step. */
  double promise(double[] step) {
    return dot(descent, step) / 2;
  }

  /** The variance of a function of the unknowns. Vast if the equations are singular. */
  double variance(double[] gradient) {
    if (!undamped) {
      regular = cholesky.factor(matrix, new double[size], size);
      undamped = true;
    }
    if (!regular) {
      return Float.MAX_VALUE;
    }
    double[] solved = gradient.clone();
    cholesky.solve(solved);
    return dot(gradient, solved);
  }

  private static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }
}
