package org.offgrid;

import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The threads of one run. */
public final class Workers implements AutoCloseable {
  private static final long POLL_MILLISECONDS = 50;

  public final int count;

  private final ExecutorService pool;
  public final Progress progress;
  private volatile boolean closed;

  public Workers(int count, Progress progress) {
    this.count = count;
    this.progress = progress;
    pool =
        Executors.newFixedThreadPool(
            count,
            task -> {
              Thread thread = new Thread(task, "OffGrid");
              thread.setDaemon(true);
              return thread;
            });
  }

  public <T> Future<T> submit(Callable<T> task) {
    return pool.submit(task);
  }

  /**
   * Waits for a task, and throws what it threw.
   *
   * @throws CancellationException if the user cancels first, or this thread is interrupted
   */
  public <T> T await(Future<T> task) {
    while (!progress.isCanceled()) {
      try {
        return task.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillRunning) {
        continue;
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        break;
      } catch (ExecutionException failure) {
        if (failure.getCause() instanceof Error) {
          throw (Error) failure.getCause();
        }
        throw (RuntimeException) failure.getCause();
      }
    }
    throw new CancellationException();
  }

  /** False once the run is over, when its tasks should stop. */
  public boolean isOpen() {
    return !closed;
  }

  @Override
  public void close() {
    closed = true;
    pool.shutdownNow();
  }
}
