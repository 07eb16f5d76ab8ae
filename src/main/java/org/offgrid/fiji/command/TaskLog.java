package org.offgrid.fiji.command;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.offgrid.Progress;

/** The progress of a task behind a window. It keeps what it is told. Safe on any thread. */
public final class TaskLog implements Progress {
  public final List<String> notes = new CopyOnWriteArrayList<>();
  public final List<String> warnings = new CopyOnWriteArrayList<>();
  private volatile boolean isCanceled;

  public void cancel() {
    isCanceled = true;
  }

  @Override
  public void inform(String message) {
    notes.add(message);
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  @Override
  public boolean isCanceled() {
    return isCanceled;
  }
}
