package org.offgrid.solver;

import java.util.List;

/** The block update rule: how the selected spikes descend while all others stay fixed. */
interface BlockUpdate {
  /**
   * Lowers the loss by moving the selected spikes, and commits. It marks the spikes that it
   * disturbed as stale, and those that it left before they converged as unsettled.
   *
   * @param tolerance the decrease of the loss that is not worth a step
   * @param monitor has allowed the first iteration; an update of several asks it before the others
   */
  void descend(List<Spike> selected, double tolerance, Monitor monitor);

  /** The share of the criterion's tolerance that a gradient may still promise at the end. */
  default double shareOfTolerance() {
    return 1;
  }
}
