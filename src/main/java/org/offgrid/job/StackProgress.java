package org.offgrid.job;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.Progress;

/** One table's share of a batch's progress. It names the stack in messages, and keeps warnings. */
final class StackProgress implements Progress {
  private static final int STEPS = 100;

  private final Progress outer;
  private final String prefix;
  private final long index;
  private final long count;
  private final List<String> warnings = new ArrayList<>();

  /** The table is number {@code index}, from 0, of {@code count}. */
  StackProgress(Progress outer, String name, long index, long count) {
    this.outer = outer;
    this.prefix = name + ": ";
    this.index = index;
    this.count = count;
  }

  /** The warnings since the last call. */
  synchronized List<String> takeWarnings() {
    List<String> taken = new ArrayList<>(warnings);
    warnings.clear();
    return taken;
  }

  @Override
  public void advance(long done, long total) {
    if (count == 1) {
      outer.advance(done, total);
    } else {
      outer.advance(index * STEPS + done * STEPS / Math.max(1, total), count * STEPS);
    }
  }

  @Override
  public void inform(String message) {
    outer.inform(prefix + message);
  }

  @Override
  public synchronized void warn(String message) {
    warnings.add(message);
    outer.warn(prefix + message);
  }

  @Override
  public boolean isCanceled() {
    return outer.isCanceled();
  }
}
