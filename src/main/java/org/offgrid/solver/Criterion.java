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

  /**
   * Lowers the price, if it follows the residual. Cheap, and allowed in the midst of a descent.
   *
   * @return whether it fell so far that more spikes may pay it
   */
  default boolean follow() {
    return false;
  }
}
