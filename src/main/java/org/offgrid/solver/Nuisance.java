package org.offgrid.solver;

/**
 * What a model holds beside its spikes, such as a background. The descent takes it as fixed, and it
 * is fitted in between.
 */
public interface Nuisance {
  /** Nothing: the spikes are the whole model. */
  Nuisance NONE = () -> Change.NONE;

  /** Whether it is nearly right before the first update. */
  default boolean startsWell() {
    return false;
  }

  /** Whether it and the spikes are another fit's, and have not seen these data yet. */
  default boolean isInherited() {
    return false;
  }

  /** Takes note of spikes that have just been added, before they descend. */
  default void notice() {}

  /** Learns from the residual after a descent. */
  Change update();

  /** How much of the work an update calls into question. */
  enum Change {
    /** Nothing. */
    NONE,
    /** Nothing yet, but it must be asked again after the next round. */
    DEFERRED,
    /** The parameters of the spikes. */
    SLIGHT,
    /** Which spikes there are, anywhere. */
    LARGE
  }
}
