package org.offgrid.solver;

/** What stands in for knowing the number of spikes: how much loss a spike must explain to stay. */
public interface Criterion {
  /** The decrease of the loss that a spike with no neighbours must bring. */
  double price();

  /** The same for a given spike, which may be a candidate, in view of its neighbours. */
  default double price(Spike spike) {
    return price();
  }

  /** The decrease of the loss that is not worth a step of the descent. */
  double tolerance();

  /** Whether the loss is low enough to stop at once. */
  default boolean isMet() {
    return false;
  }

  /** Whether all that it adds to the model is nearly right before the first revision. */
  default boolean startsWell() {
    return false;
  }

  /** Lowers the price, if it follows the residual. Cheap, and allowed in the midst of a descent. */
  default void follow() {}

  /** Takes note of spikes that have just been added, before they descend. */
  default void notice() {}

  /** Learns from the residual after a descent, and says what that has changed. */
  Revision revise();

  /** How much of the work a revision calls into question. */
  enum Revision {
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
