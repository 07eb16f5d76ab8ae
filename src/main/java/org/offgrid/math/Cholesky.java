package org.offgrid.math;

import java.util.Arrays;

/**
 * Solves small symmetric positive definite systems without allocating. It works on tiles of three
 * by three, since a loop over a few values costs more to start than to run.
 */
public final class Cholesky {
  private static final int TILE = 3;

  /** Row by row. The diagonal holds reciprocals, so that substitution needs no division. */
  private double[] factor = new double[0];

  private double[] column = new double[0];
  private int size;

  /** The size, filled up to whole tiles by a unit matrix. */
  private int stride;

  /**
   * Factors {@code matrix + diag(extra)}, reading the lower triangle of the row-major matrix.
   *
   * @return false if that sum is not positive definite
   */
  public boolean factor(double[] matrix, double[] extra, int size) {
    this.size = size;
    stride = (size + TILE - 1) / TILE * TILE;
    if (column.length < stride) {
      factor = new double[stride * stride];
      column = new double[stride];
    }
    for (int i = 0; i < size; i++) {
      System.arraycopy(matrix, i * size, factor, i * stride, i);
      factor[i * stride + i] = matrix[i * size + i] + extra[i];
    }
    for (int i = size; i < stride; i++) {
      Arrays.fill(factor, i * stride, i * stride + i, 0);
      factor[i * stride + i] = 1;
    }
    for (int row = 0; row < stride; row += TILE) {
      for (int left = 0; left < row; left += TILE) {
        eliminate(row, left);
        divide(row, left);
      }
      eliminate(row, row);
      if (!factorTile(row * stride + row)) {
        return false;
      }
    }
    return true;
  }

  /** Takes from a tile the products of the rows' parts that lie left of it. */
  private void eliminate(int row, int left) {
    double[] f = factor;
    int a = row * stride;
    int b = a + stride;
    int c = b + stride;
    int u = left * stride;
    int v = u + stride;
    int w = v + stride;
    double au = 0;
    double av = 0;
    double aw = 0;
    double bu = 0;
    double bv = 0;
    double bw = 0;
    double cu = 0;
    double cv = 0;
    double cw = 0;
    for (int k = 0; k < left; k++) {
      au += f[a + k] * f[u + k];
      av += f[a + k] * f[v + k];
      aw += f[a + k] * f[w + k];
      bu += f[b + k] * f[u + k];
      bv += f[b + k] * f[v + k];
      bw += f[b + k] * f[w + k];
      cu += f[c + k] * f[u + k];
      cv += f[c + k] * f[v + k];
      cw += f[c + k] * f[w + k];
    }
    f[a + left] -= au;
    f[a + left + 1] -= av;
    f[a + left + 2] -= aw;
    f[b + left] -= bu;
    f[b + left + 1] -= bv;
    f[b + left + 2] -= bw;
    f[c + left] -= cu;
    f[c + left + 1] -= cv;
    f[c + left + 2] -= cw;
  }

  /** Divides a tile by the factored one on the diagonal above it. */
  private void divide(int row, int left) {
    int at = row * stride + left;
    substitute(left, factor, at);
    substitute(left, factor, at + stride);
    substitute(left, factor, at + 2 * stride);
  }

  /** Solves for three values with the diagonal tile that starts at an index. */
  private void substitute(int index, double[] values, int at) {
    double[] f = factor;
    int upper = index * stride + index;
    int middle = upper + stride;
    int lower = middle + stride;
    double first = values[at] * f[upper];
    double second = (values[at + 1] - first * f[middle]) * f[middle + 1];
    values[at + 2] = (values[at + 2] - first * f[lower] - second * f[lower + 1]) * f[lower + 2];
    values[at + 1] = second;
    values[at] = first;
  }

  /** All three pivots come before any root, so that the roots need not wait for each other. */
  private boolean factorTile(int upper) {
    double[] f = factor;
    int middle = upper + stride;
    int lower = middle + stride;
    double inverse = 1 / f[upper];
    double pivot = f[middle + 1] - f[middle] * f[middle] * inverse;
    double cross = f[lower + 1] - f[lower] * f[middle] * inverse;
    double nextInverse = 1 / pivot;
    double last = f[lower + 2] - f[lower] * f[lower] * inverse - cross * cross * nextInverse;
    if (!(f[upper] > 0 && pivot > 0 && last > 0)) {
      return false;
    }
    f[upper] = Math.sqrt(inverse);
    f[middle] *= f[upper];
    f[lower] *= f[upper];
    f[middle + 1] = Math.sqrt(nextInverse);
    f[lower + 1] = cross * f[middle + 1];
    f[lower + 2] = 1 / Math.sqrt(last);
    return true;
  }

  /** Replaces a right-hand side by the solution. */
  public void solve(double[] vector) {
    System.arraycopy(vector, 0, column, 0, size);
    for (int i = size; i < stride; i++) {
      column[i] = 0;
    }
    forward(0);
    double[] f = factor;
    double[] x = column;
    for (int row = stride - TILE; row >= 0; row -= TILE) {
      int a = row * stride;
      int b = a + stride;
      int c = b + stride;
      double third = x[row + 2] * f[c + row + 2];
      double second = (x[row + 1] - third * f[c + row + 1]) * f[b + row + 1];
      double first = (x[row] - third * f[c + row] - second * f[b + row]) * f[a + row];
      x[row] = first;
      x[row + 1] = second;
      x[row + 2] = third;
      for (int k = 0; k < row; k++) {
        x[k] -= first * f[a + k] + second * f[b + k] + third * f[c + k];
      }
    }
    System.arraycopy(column, 0, vector, 0, size);
  }

  /** One diagonal entry of the inverse. The later it is, the less it costs. */
  public double inverseDiagonal(int index) {
    int from = index / TILE * TILE;
    Arrays.fill(column, from, stride, 0);
    column[index] = 1;
    return forward(from);
  }

  /** Substitutes in a column that is zero before a tile, and returns its sum of squares. */
  private double forward(int from) {
    double[] f = factor;
    double[] x = column;
    double squares = 0;
    for (int row = from; row < stride; row += TILE) {
      int a = row * stride;
      int b = a + stride;
      int c = b + stride;
      double first = x[row];
      double second = x[row + 1];
      double third = x[row + 2];
      for (int k = from; k < row; k++) {
        first -= f[a + k] * x[k];
        second -= f[b + k] * x[k];
        third -= f[c + k] * x[k];
      }
      x[row] = first;
      x[row + 1] = second;
      x[row + 2] = third;
      substitute(row, x, row);
      squares += x[row] * x[row] + x[row + 1] * x[row + 1] + x[row + 2] * x[row + 2];
    }
    return squares;
  }
}
