package org.offgrid.solver;

import java.util.List;

/** The block selection rule: which spikes descend next. */
interface SelectionRule {
  /**
   * Adds at least one of the awake spikes to {@code selected}.
   *
   * @param awake the spikes that have not converged, with current gradients; never empty
   */
  void select(List<Spike> awake, List<Spike> selected);
}
