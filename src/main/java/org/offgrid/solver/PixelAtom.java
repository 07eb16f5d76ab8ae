package org.offgrid.solver;

/**
 * An atom in floats, for {@link PoissonLikelihood}. Signals come from {@link Layout#newSignal}, and
 * products are laid out as in {@link DataTerm}.
 */
public interface PixelAtom extends Atom {
  /** Adds {@code amplitude} times the atom to a signal. */
  void addTo(float[] signal, double amplitude);

  /**
   * Adds what the atom has beyond its components: light too faint to steer a fit, which the solver
   * leaves to a {@link Criterion} to put into the model between descents.
   */
  default void addSkirt(float[] signal, double amplitude) {}

  void correlate(float[] signal, double[] products);

  void gram(PixelAtom other, float[] weights, double[] products);

  void correlateSecondOrder(float[] signal, double[] products);
}
