package org.offgrid.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Runs every kernel on made-up numbers, down all its paths, until Java has compiled it. */
final class Rehearsal {
  private static final int SIDE = 20;
  private static final int CALLS = 100;
  private static final long PAUSE_MILLISECONDS = 25;
  private static final int MOST_ROUNDS = 600;

  /** Compiled, no kernel takes this many times as long as its scalar twin; before, 20 times. */
  private static final double SLOWEST = 2.5;

  private final Counts counts = new Counts(SIDE * SIDE);
  private final int[] found = new int[SIDE * SIDE];
  private final Window window = new Window(SIDE);
  private final Stamp flat = new Stamp(3, SIDE);
  private final Stamp deep = new Stamp(4, SIDE);
  private final double[][] images = new double[8][SIDE * SIDE + Kernels.PADDING];
  private final double[][] sums = new double[4][SIDE + Kernels.PADDING];

  /** Returns false if the candidate is still slow after many seconds. */
  boolean makesFaster(Kernels candidate, Kernels rival) {
    Arrays.fill(counts.model, 1);
    double[] signal = counts.score;
    List<Consumer<Kernels>> slow = new ArrayList<>();
    slow.add(
        kernels -> {
          Arrays.fill(counts.pending, window.start, window.start + SIDE * (window.rows - 1), 1);
          kernels.applyCounts(counts, window, sums[0]);
        });
    slow.add(kernels -> kernels.applyResidual(counts.pending, signal, window, sums[0]));
    slow.add(kernels -> kernels.addProduct(images[0], images[1], 1, signal, window));
    slow.add(kernels -> kernels.sumTwice(signal, window, images[0], images[1], sums));
    slow.add(kernels -> kernels.sumFourTimes(signal, window, images, sums));
    slow.add(
        kernels ->
            kernels.interpolate(images, images[0], images[1], window.rows % 2 == 0 ? flat : deep));
    slow.add(kernels -> kernels.add(deep, 1, signal, window));
    slow.add(kernels -> kernels.correlate(deep, signal, window, sums));
    slow.add(kernels -> kernels.correlate(deep, signal, window, flat, 0, sums));
    slow.add(kernels -> kernels.match(deep, signal, signal, window, sums));
    slow.add(
        kernels ->
            kernels.listBeyond(
                counts.model, counts.model, window.rows - 2, 0, 9 * window.columns, found));
    try {
      for (int round = 0; round < MOST_ROUNDS && !slow.isEmpty(); round++) {
        slow.removeIf(step -> time(step, candidate) < SLOWEST * time(step, rival));
        Thread.sleep(PAUSE_MILLISECONDS);
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
    return slow.isEmpty();
  }

  /** In nanoseconds: the best of a few tries, since this thread may be put aside in one. */
  private long time(Consumer<Kernels> step, Kernels kernels) {
    long best = Long.MAX_VALUE;
    for (int turn = 0; turn < 2; turn++) {
      long start = System.nanoTime();
      for (int call = 0; call < CALLS / 2; call++) {
        int columns = 3 + call % 16;
        int rows = 2 + call % 7;
        window.set(call == 1 ? SIDE * (SIDE - rows + 1) - columns : 0, columns, rows);
        step.accept(kernels);
      }
      best = Math.min(best, System.nanoTime() - start);
    }
    return best;
  }
}
