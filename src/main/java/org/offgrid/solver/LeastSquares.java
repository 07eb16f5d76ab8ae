package org.offgrid.solver;

import java.util.Arrays;
import org.offgrid.image.Box;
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
  private float[] rough;
  private float[] ones;
  private double squaredResidual;
  private double lastSum;

  /** Starts from an empty model. The measurements are copied. */
  public LeastSquares(Layout layout, double[] measurements) {
    this.layout = layout;
    this.residual = Arrays.copyOf(measurements, measurements.length + Kernels.PADDING);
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

  /** Changes of the model that have not been applied yet. */
  double[] pending() {
    return pending;
  }

  @Override
  public void add(Atom atom, double amplitude) {
    atom.addTo(pending, amplitude);
  }

  @Override
  public void correlate(Atom atom, double[] products) {
    ((ExactAtom) atom).correlate(residual, products);
  }

  @Override
  public boolean correlateSecondOrder(Atom atom, double[] products) {
    return ((ExactAtom) atom).correlateSecondOrder(residual, products);
  }

  @Override
  public void gram(Atom first, Atom second, double[] products) {
    ((ExactAtom) first).gram((ExactAtom) second, products);
  }

  @Override
  public boolean isNoisy() {
    return false;
  }

  @Override
  public void plainGram(Atom atom, double[] products) {
    gram(atom, atom, products);
  }

  @Override
  public double apply(Box box) {
    Arrays.fill(changes, 0, box.width() + Kernels.PADDING, 0);
    for (int plane = 0; plane < layout.planes; plane++) {
      window.set(layout.index(box.left, box.top, plane), box.width(), box.height());
      KernelChoice.current().applyResidual(pending, residual, window, changes);
    }
    double change = 0;
    for (int i = 0; i < box.width(); i++) {
      change += changes[i];
    }
    squaredResidual += change;
    return change / 2;
  }

  /** The measurements less the model, and then zeros. Only to be read. */
  public double[] residual() {
    return residual;
  }

  int size() {
    return layout.size();
  }

  @Override
  public float[] roughScore(Box box) {
    rough = rough == null ? layout.newSignal() : rough;
    for (int plane = 0; plane < layout.planes; plane++) {
      for (int y = box.top; y < box.bottom; y++) {
        for (int i = layout.index(box.left, y, plane), end = i + box.width(); i < end; i++) {
          rough[i] = (float) residual[i];
        }
      }
    }
    return rough;
  }

  @Override
  public float[] weights() {
    ones = ones == null ? layout.newOnes() : ones;
    return ones;
  }
}
