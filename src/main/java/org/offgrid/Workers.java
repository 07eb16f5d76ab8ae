package org.offgrid;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The threads of one run. */
public final class Workers implements AutoCloseable {
  private static final long POLL_MILLISECONDS = 50;

  public final int count;

  private final ExecutorService pool;
  public final Progress progress;

  /** Parts of tasks that no thread has begun. */
  private final Queue<Runnable> parts = new ConcurrentLinkedQueue<>();

  private final ThreadLocal<Boolean> isWorker = ThreadLocal.withInitial(() -> false);
  private volatile boolean closed;

  public Workers(int count, Progress progress) {
    this.count = count;
    this.progress = progress;
    pool =
        Executors.newFixedThreadPool(
            count,
            task -> {
              Thread thread =
                  new Thread(
                      () -> {
                        isWorker.set(true);
                        task.run();
                      },
                      "OffGrid");
              thread.setDaemon(true);
              return thread;
            });
  }

  public <T> Future<T> submit(Callable<T> task) {
    return pool.submit(task);
  }

  /**
   * Offers a part of a task to the threads that are idle or waiting. If none has taken it when its
   * result is asked for, the asking one does. A part must not wait for anything.
   */
  public <T> Supplier<T> fork(Callable<T> work) {
    FutureTask<T> part = new FutureTask<>(work);
    parts.add(part);
    try {
      pool.execute(this::help);
    } catch (RejectedExecutionException over) {
      throw new CancellationException();
    }
    return () -> {
      if (parts.remove(part)) {
        part.run();
      }
      return await(part);
    };
  }

  private boolean help() {
    Runnable part = parts.poll();
    if (part != null) {
      part.run();
    }
    return part != null;
  }

  /**
   * Waits for a task, and throws what it threw. Meanwhile a worker takes on forked parts.
   *
   * @throws CancellationException if the user cancels first, or this thread is interrupted
   */
  public <T> T await(Future<T> task) {
    while (!progress.isCanceled()) {
      if (!task.isDone() && isWorker.get() && isOpen() && help()) {
        continue;
      }
      try {
        return task.get(isWorker.get() ? 1 : POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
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
