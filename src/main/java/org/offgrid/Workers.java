package org.offgrid;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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

  /** Works out so many things side by side. Not for a task of these workers. */
  public <T> List<T> map(int count, IntFunction<T> work) {
    List<Future<T>> tasks =
        IntStream.range(0, count)
            .mapToObj(i -> submit(() -> work.apply(i)))
            .collect(Collectors.toList());
    return tasks.stream().map(this::await).collect(Collectors.toList());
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
