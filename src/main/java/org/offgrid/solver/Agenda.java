package org.offgrid.solver;

/** What the descent has still to do for one spike, and what its past trials showed. */
final class Agenda {
  /** The residual under it has changed since its gradient was computed. */
  boolean stale;

  /** Its descent is unfinished, however small its gradient. */
  boolean unsettled;

  /** It has converged, and is not looked at until it turns stale. */
  boolean asleep;

  /** It is selected, and no block has held it since. */
  boolean awaitsVisit;

  // Each of these four is set by a large change nearby, and cleared by the step that it names.
  boolean needsPruning;
  boolean needsWidening;
  boolean needsSplitting;
  boolean needsSearch;

  /** {@link Splitting} has seen no second moment in its residual since that change. */
  boolean looksSingle;

  /** {@link Rebuilding} has not looked at it since its neighbourhood gained or lost a spike. */
  boolean needsRebuilding;

  /** Its last price over a lone spike's; infinite after a change of its neighbourhood. */
  double priceFactor;

  void forgetTrials() {
    priceFactor = Double.POSITIVE_INFINITY;
    needsRebuilding = true;

    markChanged();
  }

  void markChanged() {
    needsPruning = true;
    needsWidening = true;
    needsSplitting = true;
    needsSearch = true;
    looksSingle = false;
  }
}
