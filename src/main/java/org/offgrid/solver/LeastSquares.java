package org.offgrid.solver;

import java.util.Arrays;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Window;

/** Half the squared residual: the paper's objective, up to that factor. */
public final class LeastSquares implements DataTerm {
  /** A running sum that has shrunk by this factor has lost digits, and is summed afresh. */
  private static final double RESUM_FACTOR = 1e-6;

  private final Layout layout;
  private final double[] residual;
  private final double[] pending;
  private final Window window;
  private final double[] changes;
  private double squaredResidual;
  private double lastSum;

  /** Starts from an empty model. The measurements are copied. */
  public LeastSquares(Layout layout, double[] measurements) {
    this.layout = layout;
    this.residual = measurements.clone();
    this.pending = new double[residual.length];
    window = new Window(layout.width);
    changes = new double[layout.width + Kernels.PADDING];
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
    Arrays.fill(changes, 0, box.width() + Kernels.PADDING, 0);
    for (int plane = 0; plane < layout.planes; plane++) {
      window.set(layout.index(box.left, box.top, plane), box.width(), box.height());
      KernelChoice.current().applyResidual(pending, residual, window, changes);
    }
    double change = Kernels.total(changes, box.width());
    squaredResidual += change;
    return change / 2;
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
