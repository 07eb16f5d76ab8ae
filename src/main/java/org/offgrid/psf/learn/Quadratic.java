package org.offgrid.psf.learn;

import java.util.Arrays;
import org.offgrid.math.Cholesky;

/** The normal equations of a small linear fit: chi-square is c'Ac - 2b'c, plus a constant. */
final class Quadratic {
  /** Keeps a coefficient that no pixel tells at zero. */
  private static final double RIDGE = 1e-7;

  final int size;

  /** A, row by row. */
  final double[] matrix;

  /** b. */
  final double[] target;

  Quadratic(int size) {
    this.size = size;
    matrix = new double[size * size];
    target = new double[size];
  }

  /** Adds a measurement of the splines that were last evaluated, times a factor. */
  void add(PolarBasis basis, double factor, double value, double weight) {
    double[] values = basis.values;
    for (int i = 0, at = basis.first * (size + 1); i < 3; i++, at += size) {
      double weighted = weight * factor * values[i];
      target[basis.first + i] += weighted * value;
      matrix[at] += weighted * factor * values[0];
      matrix[at + 1] += weighted * factor * values[1];
      matrix[at + 2] += weighted * factor * values[2];
    }
  }

  /** Adds a fit whose coefficients are the sum of this one's blocks, each times its factor. */
  void addBlocks(Quadratic part, double[] factors, double weight) {
    int count = part.size;
    for (int row = 0; row < size; row++) {
      double left = weight * factors[row / count];
      target[row] += left * part.target[row % count];
      for (int block = 0; block <= row / count; block++) {
        double both = left * factors[block];
        for (int i = 0, to = row * size + block * count, from = row % count * count;
            i < count;
            i++) {
          matrix[to + i] += both * part.matrix[from + i];
        }
      }
    }
  }

  /** The best coefficients. Only the matrix's lower triangle is read. */
  double[] solve() {
    double largest = Double.MIN_NORMAL;
    for (int i = 0; i < size; i++) {
      largest = Math.max(largest, matrix[i * (size + 1)]);
    }
    double[] ridge = new double[size];
    Arrays.fill(ridge, RIDGE * largest);
    Cholesky cholesky = new Cholesky();
    if (!cholesky.factor(matrix, ridge, size)) {
      return new double[size];
    }
    double[] solution = target.clone();
    cholesky.solve(solution);
    return solution;
  }

  /** b'c. */
  double along(double[] coefficients) {
    return dot(target, 0, coefficients);
  }

  /** c'Ad. */
  double product(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += first[i] * dot(matrix, i * size, second);
    }
    return sum;
  }

  /** By how much these coefficients lower the chi-square, when they are best scaled. */
  double gainOfShape(double[] coefficients) {
    double along = Math.max(0, along(coefficients));
    return along * along / (product(coefficients, coefficients) + Double.MIN_NORMAL);
  }

  private static double dot(double[] values, int start, double[] other) {
    double sum = 0;
    for (int i = 0; i < other.length; i++) {
      sum += values[start + i] * other[i];
    }
    return sum;
  }
}
