package org.offgrid;

import java.util.concurrent.CancellationException;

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

  /** For work of which a part is of no use. */
  default void stopIfCanceled() {
    if (isCanceled()) {
      throw new CancellationException();
    }
  }

  /** Stops if canceled, and else advances. */
  default void step(long done, long total) {
    stopIfCanceled();
    advance(done, total);
  }

  /** The same, cheap enough to call for every row of a table. */
  default void stepRow(int row, int rows) {
    if (row % 4096 == 0) {
      step(row, rows);
    }
  }
}
