package org.offgrid.math;

/** The normal equations of a Gauss-Newton step, some of whose unknowns may rest on a bound. */
public final class NormalEquations {
  /** Times its own curvature, this keeps an unknown where it is. */
  private static final double HOLDING = 1e12;

  public final int size;

  /** By rows. Only the lower triangle counts. */
  public final double[] matrix;

  /** Minus the gradient of the loss. */
  public final double[] descent;

  public final boolean[] held;

  private final Cholesky cholesky = new Cholesky();
  private boolean undamped;
  private boolean regular;

  public NormalEquations(int size) {
    this.size = size;
    matrix = new double[size * size];
    descent = new double[size];
    held = new boolean[size];
  }

  /** The step with Marquardt's damping. Zero if the equations are singular. */
  public double[] step(double damping) {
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
  public double promise(double[] step) {
    return Matrices.dot(descent, step) / 2;
  }

  /** The variance of a function of the unknowns. Vast if the equations are singular. */
  public double variance(double[] gradient) {
    if (!undamped) {
      regular = cholesky.factor(matrix, new double[size], size);
      undamped = true;
    }
    if (!regular) {
      return Float.MAX_VALUE;
    }
    double[] solved = gradient.clone();
    cholesky.solve(solved);
    return Matrices.dot(gradient, solved);
  }
}
