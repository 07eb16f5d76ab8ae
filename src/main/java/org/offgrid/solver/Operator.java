package org.offgrid.solver;

/**
 * A linear map from spikes to real measurements: all that the solver knows of a problem. A complex
 * measurement counts as two real ones. Implementations are immutable and shared between threads.
 */
public interface Operator {
  /** Where spikes may lie. */
  Domain domain();

  /** How the measurements are arranged in their array. */
  Layout layout();

  /** The distance along the first two axes past which two atoms share no measurement. */
  default double reach() {
    return Double.POSITIVE_INFINITY;
  }

  /** Whether the last axis changes an atom's form, so that a descent can be trapped along it. */
  default boolean hasShapeAxis() {
    return false;
  }

  /** A new atom, for use on one thread. It has no position until it is moved. */
  Atom newAtom();

  /** A new coarse search, for use on one thread. */
  Search newSearch();
}
