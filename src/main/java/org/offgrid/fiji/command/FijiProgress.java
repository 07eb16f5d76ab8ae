package org.offgrid.fiji.command;

import ij.IJ;
import ij.WindowManager;
import java.awt.Window;
import java.util.function.Consumer;
import org.offgrid.Progress;
import org.scijava.Context;
import org.scijava.task.Task;
import org.scijava.task.TaskService;

/** Progress on ImageJ's bar and in Fiji's task monitor, messages in the Log, and Esc to stop. */
final class FijiProgress implements Progress, AutoCloseable {
  private static final long REFRESH_NANOS = 100_000_000;

  /** Null where there is no task service. */
  private final Task task;

  private final Consumer<String> onWarning;

  private long nextRefresh = System.nanoTime();
  private volatile boolean isCanceled;
  private volatile boolean hasWarned;

  FijiProgress(Context context, Consumer<String> onWarning) {
    this.onWarning = onWarning;
    IJ.resetEscape();
    IJ.showStatus(OffGridCommand.TITLE + ": working (Esc stops)");
    TaskService tasks = context == null ? null : context.getService(TaskService.class);
    task = tasks == null ? null : tasks.createTask(OffGridCommand.TITLE);
    if (task != null) {
      task.start();
    }
  }

  @Override
  public synchronized void advance(long done, long total) {
    if (System.nanoTime() - nextRefresh < 0 || total <= 0) {
      return;
    }
    nextRefresh = System.nanoTime() + REFRESH_NANOS;
    IJ.showStatus(OffGridCommand.TITLE + ": " + done + " of " + total + " (Esc stops)");
    // This form, unlike the one with a fraction, also draws in a macro's batch mode.
    IJ.showProgress((int) (1000 * done / total), 1000);
    if (task != null) {
      task.setProgressMaximum(total);
      task.setProgressValue(done);
    }
  }

  @Override
  public void inform(String message) {
    IJ.log(OffGridCommand.TITLE + ": " + message);
  }

  @Override
  public void warn(String message) {
    hasWarned = true;
    onWarning.accept(message);
    IJ.log(OffGridCommand.TITLE + " warning: " + message);
  }

  @Override
  public boolean isCanceled() {
    // Kept, because any other menu command resets ImageJ's flag.
    if (IJ.escapePressed() || task != null && task.isCanceled()) {
      isCanceled = true;
    }
    return isCanceled;
  }

  @Override
  public void close() {
    IJ.showProgress(1, 1);
    Window log = WindowManager.getWindow("Log");
    if (hasWarned && log != null && !IJ.isMacro()) {
      // The windows of the result would cover the warning.
      log.toFront();
    }
    if (task != null) {
      task.finish();
    }
  }
}
