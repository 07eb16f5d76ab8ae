package org.offgrid.solver;

import org.offgrid.image.Box;

/**
 * The loss between measurements and a model of them, kept up to date in place. Changes of the model
 * are pending until they are applied box by box, so that a move costs only its support. The
 * <em>score</em> is the weighted residual: minus the loss's derivative by each value of the model.
 */
public interface DataTerm {
  /** Adds {@code amplitude} times an atom to the pending changes. */
  void add(Atom atom, double amplitude);

  /** Applies and clears the pending changes in a box, and returns the change of the loss. */
  double apply(Box box);

  /** Writes the inner product of the score with each component. */
  void correlate(Atom atom, double[] products);

  /**
   * Writes the inner product of the score with the second derivative by axes i and j at {@code
   * products[i * d + j]}. Optional: it lets the solver split a spike that stands for two.
   *
   * @return whether the products were written
   */
  boolean correlateSecondOrder(Atom atom, double[] products);

  /**
   * Writes the weighted inner product of the first atom's component i with the second's component j
   * at {@code products[i * (d + 1) + j]}. The two may be the same.
   */
  void gram(Atom first, Atom second, double[] products);

  /** The same for one atom, without weights. */
  void plainGram(Atom atom, double[] products);

  /** Whether the loss is a log-likelihood, so that what is far under 1 does not matter. */
  boolean isNoisy();

  /** The score, good enough for a search, and only within a box. */
  float[] roughScore(Box box);

  /** The loss's expected second derivative by each value of the model. */
  float[] weights();
}
