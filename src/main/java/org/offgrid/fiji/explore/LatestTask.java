package org.offgrid.fiji.explore;

import java.awt.EventQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.offgrid.InputException;
import org.offgrid.fiji.command.TaskLog;

/** A background thread on which a newer task replaces the one that waits, and cancels the rest. */
final class LatestTask {
  private TaskLog latest = new TaskLog();
  private final Consumer<String> onError;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread worker = new Thread(task, "OffGrid Explore");
            worker.setDaemon(true);
            return worker;
          });

  /** Bad input is reported on the event thread. */
  LatestTask(Consumer<String> onError) {
    this.onError = onError;
  }

  synchronized void submit(Consumer<TaskLog> task) {
    if (!thread.isShutdown()) {
      TaskLog run = new TaskLog();
      latest.cancel();
      latest = run;
      thread.execute(() -> attempt(task, run));
    }
  }

  /** Cancels what is left. */
  synchronized void close() {
    latest.cancel();
    finish();
  }

  /** Takes no more tasks, and lets the last one end. */
  synchronized void finish() {
    thread.shutdown();
  }

  private void attempt(Consumer<TaskLog> task, TaskLog run) {
    try {
      if (!run.isCanceled()) {
        task.accept(run);
      }
    } catch (CancellationException replaced) {
      return;
    } catch (InputException e) {
      EventQueue.invokeLater(() -> onError.accept(e.getMessage()));
    } catch (OutOfMemoryError e) {
      EventQueue.invokeLater(
          () -> onError.accept("Out of memory. Allow more in Edit > Options > Memory & Threads."));
    }
  }
}
