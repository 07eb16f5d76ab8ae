package org.offgrid.solver;

/** Half the squared residual: the paper's objective, up to that factor. */
public final class LeastSquares implements DataTerm {
  /** A running sum that has shrunk by this factor has lost digits, and is summed afresh. */
  private static final double RESUM_FACTOR = 1e-6;

  private final Layout layout;
  private final double[] residual;
  private final double[] pending;
  private double squaredResidual;
  private double lastSum;

  /** Starts from an empty model. The measurements are copied. */
  public LeastSquares(Layout layout, double[] measurements) {
    this.layout = layout;
    this.residual = measurements.clone();
    this.pending = new double[residual.length];
    resum();
  }

  public double squaredResidual() {
    if (squaredResidual < RESUM_FACTOR * lastSum) {
      resum();
    }
    return squaredResidual;
  }

  private void resum() {
    double sum = 0;
    for (double value : residual) {
      sum += value * value;
    }
    squaredResidual = sum;
    lastSum = sum;
  }

  @Override
  public double[] pending() {
    return pending;
  }

  @Override
  public double apply(Box box) {
    double change = 0;
    for (int plane = 0; plane < layout.planes; plane++) {
      for (int y = box.top; y < box.bottom; y++) {
        int start = layout.index(box.left, y, plane);
        change += applyRow(start, start + box.width());
      }
    }
    squaredResidual += change;
    return change / 2;
  }

  private double applyRow(int start, int end) {
    double change = 0;
    for (int i = start; i < end; i++) {
      double before = residual[i];
      double after = before - pending[i];
      change -= pending[i] * (before + after);
      residual[i] = after;
      pending[i] = 0;
    }
    return change;
  }

  @Override
  public double[] score() {
    return residual;
  }

  @Override
  public double[] weights() {
    return null;
  }
}
