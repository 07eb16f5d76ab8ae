package org.offgrid.solver;

/**
 * The loss between measurements and a model of them, kept up to date in place. Changes of the model
 * gather in {@link #pending} and take effect box by box, so that a move costs only its support.
 */
public interface DataTerm {
  /** Changes of the model that have not been applied yet. */
  double[] pending();

  /** Applies and clears the pending changes in a box, and returns the change of the loss. */
  double apply(Box box);

  /** The weighted residual: minus the loss's derivative by each value of the model. */
  double[] score();

  /** The loss's expected second derivative by each value of the model, or null for all ones. */
  double[] weights();
}
