package org.offgrid.fiji.explore;

import java.awt.EventQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.offgrid.InputException;
import org.offgrid.Progress;

/** A background thread on which a newer task replaces the one that waits, and cancels the rest. */
final class LatestTask {
  private final AtomicReference<Run> latest = new AtomicReference<>();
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

  synchronized void submit(Consumer<Run> task) {
    if (!thread.isShutdown()) {
      Run run = new Run();
      latest.set(run);
      thread.execute(() -> attempt(task, run));
    }
  }

  /** Cancels what is left. */
  synchronized void close() {
    latest.set(null);
    finish();
  }

  /** Takes no more tasks, and lets the last one end. */
  synchronized void finish() {
    thread.shutdown();
  }

  private void attempt(Consumer<Run> task, Run run) {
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

  /** The progress of one task, which keeps what it was told. */
  final class Run implements Progress {
    final List<String> notes = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();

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
      return latest.get() != this;
    }
  }
}
