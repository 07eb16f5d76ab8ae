package org.offgrid.table;

import java.util.concurrent.CancellationException;
import org.offgrid.Progress;

/** Progress of work on a table, where a part of the result is of no use. */
public final class Steps {
  private static final int ROWS_BETWEEN_REPORTS = 1 << 12;

  private Steps() {}

  /** Reports progress, and throws {@link CancellationException} if the user has stopped. */
  public static void advance(Progress progress, long done, long total) {
    if (progress.isCanceled()) {
      throw new CancellationException();
    }
    progress.advance(done, total);
  }

  /** The same, cheap enough to call for every row. */
  public static void row(Progress progress, int row, int rows) {
    if (row % ROWS_BETWEEN_REPORTS == 0) {
      advance(progress, row, rows);
    }
  }
}
