package org.offgrid.solver;

/** The projection of the paper's descent: it merges and drops spikes, and never adds one. */
interface Projection {
  /** Projects the estimate and commits. Returns whether the set of spikes changed. */
  boolean project();
}
