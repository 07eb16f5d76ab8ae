package org.offgrid.solver;

import java.util.Arrays;
import org.offgrid.image.Box;
import org.offgrid.math.Matrices;

/** An atom that holds every measurement of each of its components. */
final class DenseAtom implements ExactAtom {
  private final DenseOperator operator;
  private final Box support;
  private final double[][] components;
  private final double[][] slopes;
  private final double[] position;

  DenseAtom(DenseOperator operator) {
    this.operator = operator;
    support = operator.layout().whole();
    int dimension = operator.domain().dimension();
    components = new double[dimension + 1][operator.layout().size()];
    slopes = Arrays.copyOfRange(components, 1, components.length);
    position = new double[dimension];
    Arrays.fill(position, Double.NaN);
  }

  double[] values() {
    return components[0];
  }

  @Override
  public void moveTo(double[] target) {
    // A fit of amplitudes moves spikes to where they are.
    if (!Arrays.equals(position, target)) {
      System.arraycopy(target, 0, position, 0, position.length);
      operator.evaluate(position, components[0], slopes);
    }
  }

  @Override
  public Box support() {
    return support;
  }

  @Override
  public void addTo(double[] signal, double amplitude) {
    double[] values = components[0];
    for (int i = 0; i < values.length; i++) {
      signal[i] += amplitude * values[i];
    }
  }

  @Override
  public void correlate(double[] signal, double[] products) {
    for (int i = 0; i < components.length; i++) {
      products[i] = Matrices.dot(components[i], signal);
    }
  }

  @Override
  public void gram(ExactAtom other, double[] products) {
    double[][] theirs = ((DenseAtom) other).components;
    for (int i = 0; i < components.length; i++) {
      for (int j = 0; j < theirs.length; j++) {
        products[i * theirs.length + j] = Matrices.dot(components[i], theirs[j]);
      }
    }
  }
}
