package org.offgrid.solver;

import java.util.List;
import org.offgrid.math.Cholesky;

/** The Gauss-Newton matrix of a block. For photon counts it is the Fisher information. */
final class BlockSystem {
  /** Keeps a singular block solvable: far above rounding error, far below any real curvature. */
  private static final double JITTER = 1e-12;

  /** The same for sums in floats. */
  private static final double NOISY_JITTER = 1e-6;

  /** A diagonal entry this many times too large holds its parameter still. */
  private static final double STIFF = 1e12;

  private final Estimate estimate;
  private final Cholesky cholesky = new Cholesky();
  private final double[] products;
  private final double jitter;
  private double[] matrix = new double[0];
  private double[] extra = new double[0];
  private boolean[] held = new boolean[0];
  private int size;

  BlockSystem(Estimate estimate) {
    this.estimate = estimate;
    jitter = estimate.term.isNoisy() ? NOISY_JITTER : JITTER;
    products = new double[estimate.parameters * estimate.parameters];
  }

  /** Builds the matrix at the block's present parameters, none of them held. */
  void assemble(List<Spike> block) {
    int parameters = estimate.parameters;
    size = block.size() * parameters;
    if (extra.length < size) {
      matrix = new double[size * size];
      extra = new double[size];
      held = new boolean[size];
    }

    for (int a = 0; a < block.size(); a++) {
      Spike first = block.get(a);
      for (int b = 0; b <= a; b++) {
        Spike second = block.get(b);
        double[] gram = a == b ? first.gram : products;
        estimate.term.gram(first.atom, second.atom, gram);
        for (int i = 0; i < parameters; i++) {
          double left = i == 0 ? 1 : first.amplitude;
          int at = (a * parameters + i) * size + b * parameters;
          matrix[at] = left * gram[i * parameters];
          for (int j = 1; j < parameters; j++) {
            matrix[at + j] = left * second.amplitude * gram[i * parameters + j];
          }
          held[a * parameters + i] = false;
        }
      }
    }
  }

  void hold(int parameter) {
    held[parameter] = true;
  }

  /**
   * Factors the matrix with its diagonal raised.
   *
   * @param damping the share by which each diagonal entry grows
   * @param stiffness what a move of one atom width costs on top, times two
   */
  boolean factor(double damping, double stiffness) {
    for (int i = 0, parameter = 0; i < size; i++) {
      double diagonal = matrix[i * size + i];
      double added = (damping + jitter) * diagonal + Double.MIN_NORMAL;
      if (parameter > 0) {
        double perUnit = estimate.domain.perUnit(parameter - 1);
        added += stiffness * perUnit * perUnit;
      }
      extra[i] = held[i] ? STIFF * (diagonal + added) : added;
      parameter = parameter + 1 == estimate.parameters ? 0 : parameter + 1;
    }
    return cholesky.factor(matrix, extra, size);
  }

  /** Replaces a descent direction by the step, which leaves held parameters where they are. */
  void solve(double[] vector) {
    cholesky.solve(vector);
    for (int i = 0; i < size; i++) {
      vector[i] = held[i] ? 0 : vector[i];
    }
  }

  double variance(int parameter) {
    return cholesky.inverseDiagonal(parameter);
  }
}
