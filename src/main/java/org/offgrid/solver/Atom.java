package org.offgrid.solver;

/**
 * What an operator measures for one spike of unit amplitude, and its derivatives by position. The
 * atom and its d derivatives, in that order, are its d + 1 <em>components</em>.
 */
public interface Atom {
  void moveTo(double[] position);

  /** The measurements outside which all components are zero. Valid until the next move. */
  Box support();

  /** Adds {@code amplitude} times the atom to a signal. */
  void addTo(double[] signal, double amplitude);

  /**
   * Adds what the atom has beyond its components: light too faint to steer a fit, which the solver
   * leaves to a {@link Criterion} to put into the model between descents.
   */
  default void addSkirt(double[] signal, double amplitude) {}

  /** Writes the inner product of a signal with each component. */
  void correlate(double[] signal, double[] products);

  /**
   * Writes the weighted inner product of component i with the other atom's component j at {@code
   * products[i * (d + 1) + j]}.
   *
   * @param other an atom of the same operator, or this one
   * @param weights one for each measurement, or null for all ones
   */
  void gram(Atom other, double[] weights, double[] products);

  /**
   * Writes the inner product of a signal with the second derivative by axes i and j at {@code
   * products[i * d + j]}. Optional: it lets the solver split a spike that stands for two.
   *
   * @return whether the products were written
   */
  default boolean correlateSecondOrder(double[] signal, double[] products) {
    return false;
  }
}
