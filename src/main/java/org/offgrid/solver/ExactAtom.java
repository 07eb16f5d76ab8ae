package org.offgrid.solver;

/**
 * An atom in doubles, for {@link LeastSquares}. Signals end in the kernels' padding, and products
 * are laid out as in {@link DataTerm}.
 */
public interface ExactAtom extends Atom {

  void correlate(double[] signal, double[] products);

  void gram(ExactAtom other, double[] products);

  default boolean correlateSecondOrder(double[] signal, double[] products) {
    return false;
  }
}
