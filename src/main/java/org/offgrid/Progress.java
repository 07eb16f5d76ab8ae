package org.offgrid;

/** How long work talks to whoever waits for it. */
public interface Progress {
  /** Shows nothing and never cancels. */
  Progress SILENT = new Progress() {};

  /** Reports that {@code done} of {@code total} steps are finished. */
  default void advance(long done, long total) {}

  /** Tells the user a fact about the run, such as an estimated value. */
  default void inform(String message) {}

  /** Tells the user that results may be wrong, and the likely cause. */
  default void warn(String message) {}

  /** Whether to stop early. Polled often and from any thread, so it must be cheap. */
  default boolean isCanceled() {
    return false;
  }
}
