package org.offgrid;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.junit.Test;

/** Parts that a task forks. */
public class WorkersTest {
  @Test(timeout = 20_000)
  public void aLoneWorkerDoesItsOwnParts() {
    try (Workers workers = new Workers(1, Progress.SILENT)) {
      assertEquals(7, (int) workers.await(workers.submit(() -> workers.fork(() -> 7).get())));
    }
  }

  /** Each part ends only once the other has begun, and the second worker is not idle but waits. */
  @Test(timeout = 20_000)
  public void aWaitingWorkerTakesAPart() {
    try (Workers workers = new Workers(2, Progress.SILENT)) {
      CountDownLatch waiting = new CountDownLatch(1);
      CyclicBarrier both = new CyclicBarrier(2);
      Future<Integer> forking =
          workers.submit(
              () -> {
                waiting.await();
                Supplier<Integer> first = workers.fork(both::await);
                Supplier<Integer> second = workers.fork(both::await);
                return first.get() + second.get();
              });
      Future<Integer> dependent =
          workers.submit(
              () -> {
                waiting.countDown();
                return workers.await(forking);
              });
      assertEquals(1, (int) workers.await(dependent));
    }
  }

  @Test(timeout = 20_000)
  public void aPartsFailureIsThatOfItsTask() {
    try (Workers workers = new Workers(2, Progress.SILENT)) {
      Callable<Integer> failing =
          () -> {
            throw new InputException("No plane.");
          };
      Future<Integer> task = workers.submit(() -> workers.fork(failing).get());
      assertEquals(
          "No plane.", assertThrows(InputException.class, () -> workers.await(task)).getMessage());
    }
  }
}
