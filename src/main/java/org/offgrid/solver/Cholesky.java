package org.offgrid.solver;

/** Solves small symmetric positive definite systems without allocating. */
public final class Cholesky {
  private double[] factor = new double[0];
  private double[] column = new double[0];
  private int size;

  /**
   * Factors {@code matrix + diag(extra)}, reading the lower triangle of the row-major matrix.
   *
   * @return false if that sum is not positive definite
   */
  public boolean factor(double[] matrix, double[] extra, int size) {
    this.size = size;
    if (column.length < size) {
      factor = new double[size * size];
      column = new double[size];
    }
    // The diagonal holds reciprocals, so that substitution needs no division.
    for (int i = 0; i < size; i++) {
      int row = i * size;
      for (int j = 0; j < i; j++) {
        factor[row + j] = (matrix[row + j] - dot(row, factor, j * size, j)) * factor[j * size + j];
      }
      double pivot = matrix[row + i] + extra[i] - dot(row, factor, row, i);
      if (!(pivot > 0)) {
        return false;
      }
      factor[row + i] = 1 / Math.sqrt(pivot);
    }
    return true;
  }

  /** Replaces a right-hand side by the solution. */
  public void solve(double[] vector) {
    for (int i = 0; i < size; i++) {
      vector[i] = (vector[i] - dot(i * size, vector, 0, i)) * factor[i * size + i];
    }
    for (int i = size - 1; i >= 0; i--) {
      double value = vector[i] * factor[i * size + i];
      vector[i] = value;
      for (int j = 0; j < i; j++) {
        vector[j] -= factor[i * size + j] * value;
      }
    }
  }

  /** One diagonal entry of the inverse. */
  double inverseDiagonal(int index) {
    column[index] = factor[index * size + index];
    double sum = column[index] * column[index];
    for (int i = index + 1; i < size; i++) {
      column[i] = -dot(i * size + index, column, index, i - index) * factor[i * size + i];
      sum += column[i] * column[i];
    }
    return sum;
  }

  private double dot(int start, double[] other, int otherStart, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += factor[start + k] * other[otherStart + k];
    }
    return sum;
  }
}
