package org.offgrid.solver;

/** An atom in doubles, for {@link LeastSquares}. Products are laid out as in {@link DataTerm}. */
public interface ExactAtom extends Atom {
  /** Adds {@code amplitude} times the atom to a signal. */
  void addTo(double[] signal, double amplitude);

  void correlate(double[] signal, double[] products);

  void gram(ExactAtom other, double[] products);

  default boolean correlateSecondOrder(double[] signal, double[] products) {
    return false;
  }
}
