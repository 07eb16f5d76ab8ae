package org.offgrid.solver;

/** What a method does in each turn of the {@link OuterLoop}. */
interface Round {
  /**
   * Adds spikes and descends.
   *
   * @param number counts from 0 in each run
   * @param since what has changed since the last round
   */
  StopReason run(int number, Nuisance.Change since, Monitor monitor);

  /** Whether the last round gained so little that another would not. */
  boolean wasIdle();

  /** Descends again, after the rest of the model or the price has changed. */
  StopReason settle(Nuisance.Change change, Monitor monitor);

  /** False once the run has used up its budget. */
  default boolean isAffordable() {
    return true;
  }
}
