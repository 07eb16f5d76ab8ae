package org.offgrid.solver;

/** Why a run ended. For many frames, the last of these that any frame met. */
public enum StopReason {
  /** The squared residual fell to the tolerance that was asked for. */
  TOLERANCE("the residual reached the tolerance"),
  /** The descent converged, and nothing significant is left in the residual. */
  CONVERGED("no significant spot is left"),
  /** The budget of iterations ran out. The spikes are the best found by then. */
  ITERATION_LIMIT("the iteration limit was reached"),
  /** The caller asked to stop. */
  CANCELED("it was canceled");

  private final String description;

  StopReason(String description) {
    this.description = description;
  }

  /** Completes the sentence "The run stopped because ...". */
  public String description() {
    return description;
  }
}
