package org.offgrid.solver;

/** A method that recovers spikes. One instance serves one estimate, any number of times. */
public interface Solver {
  /** Adds spikes to the estimate and fits them. The estimate is usable whatever the reason. */
  StopReason solve(Monitor monitor);
}
