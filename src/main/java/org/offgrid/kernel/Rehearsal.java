package org.offgrid.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;

/** Runs kernels on made-up numbers, down all their paths, until Java has compiled them. */
final class Rehearsal {
  private static final int SIDE = 20;
  private static final int CALLS = 50;
  private static final int MOST_ROUNDS = 2000;

  /** Pauses grow, to over 20 s in all, since a compiler that is busy with the fit can take long. */
  private static final int ROUNDS_PER_MILLISECOND_OF_PAUSE = 100;

  /** Compiled, no kernel takes this many times as long as its scalar twin; before, 20 times. */
  private static final double SLOWEST = 2.5;

  private final Counts counts = new Counts(SIDE * SIDE);
  private final int[] found = new int[SIDE * SIDE];
  private final Window window = new Window(SIDE);
  private final Blend blend = new Blend(1, 2, 1).every(1);
  private final Factor factor = new Factor(SIDE);
  private final Stamp stamp = new Stamp(4, SIDE);
  private final float[][] images = new float[4][SIDE * SIDE + Kernels.PADDING];
  private final float[][] sums = new float[10][SIDE * SIDE + Kernels.PADDING];
  private final double[][] exact = new double[4][SIDE * SIDE + Kernels.PADDING];
  private final List<Consumer<Kernels>> slow = new ArrayList<>();

  private Rehearsal(List<KernelKind> kinds) {
    for (int i = 0; i < SIDE * SIDE; i++) {
      images[0][i] = i * i % 37 == 1 ? 2 : 0;
      images[1][i] = 1;
      // Jags, a slope, more jags, and then nothing.
      images[3][i] = i >= 48 ? 0 : i >= 8 && i < 36 ? i : i % 3;
      images[2][i] = i % 25 == 24 ? 2 : 1;
    }
    float[] signal = counts.score;
    slow.add(k -> k.blend(blend, images[0], 0, sums[0], 0, window.rows * window.columns));
    slow.add(k -> k.blend(blend, images[0], 0, sums[0], 0, SIDE * (SIDE / 2 + window.rows)));
    slow.add(k -> k.listBeyond(images[3], counts.model, 1, 2, 4 * window.columns, found));
    slow.add(k -> k.listPeaks(images[0], window, images[1], window, window.rows - 2.5f, found));
    slow.add(k -> k.skipBetween(images[2], 0, 3 * window.columns, 1, window.rows));
    boolean hasSweeps = kinds.contains(KernelKind.GAUSSIAN_SWEEP);
    boolean isGaussian = hasSweeps || kinds.contains(KernelKind.GAUSSIAN);
    if (hasSweeps) {
      PlaneMix mix = new PlaneMix(3, 3 * SIDE);
      slow.add(k -> k.mixTwice(signal, window, mix, images, sums));
      slow.add(k -> k.mixFourTimes(signal, window, mix, images, sums));
    }
    if (isGaussian || kinds.contains(KernelKind.SAMPLED)) {
      slow.add(this::applyCounts);
    }
    if (isGaussian) {
      slow.add(k -> k.evaluate(images[0], window, 1, 1, factor));
      slow.add(k -> k.multiply(factor, 0, factor, 1, window.columns, sums));
      slow.add(k -> k.addProduct(images[0], images[1], 1, signal, window));
      slow.add(k -> k.sumTwice(signal, window, images[0], images[1], sums));
      slow.add(k -> k.sumFourTimes(signal, window, images, sums));
    }
    if (kinds.contains(KernelKind.SAMPLED)) {

      slow.add(k -> k.add(stamp, 1, signal, window));
      slow.add(k -> k.correlate(stamp, signal, window, sums));
      slow.add(k -> k.correlate(stamp, signal, window, stamp, 0, sums));
      slow.add(k -> k.gram(stamp, signal, window, sums));
      slow.add(k -> k.match(stamp, signal, signal, window, sums));
    }
    if (kinds.contains(KernelKind.NOISELESS)) {
      slow.add(k -> k.addExactly(exact[2], exact[3], 1, exact[0], window));
      slow.add(k -> k.sumExactly(exact[2], window, exact[2], exact[3], exact));
      slow.add(k -> k.applyResidual(exact[2], exact[3], window, exact[0]));
    }
  }

  private void applyCounts(Kernels kernels) {
    float step = window.rows % 2 == 0 ? 1 : 0;
    Arrays.fill(counts.pending, window.start, window.start + SIDE * (window.rows - 1), step);
    kernels.applyCounts(counts, window, sums[0]);
  }

  /** Returns false if the candidate is still slow after many seconds. */
  static boolean makesFaster(List<KernelKind> kinds, Kernels candidate, Kernels rival)
      throws InterruptedException {
    // In two halves, so that one runs while the other is being compiled.
    FutureTask<Boolean> odd = new FutureTask<>(() -> new Rehearsal(kinds).run(1, candidate, rival));
    Thread helper = new Thread(odd, Thread.currentThread().getName());
    helper.setDaemon(true);
    helper.start();
    try {
      return new Rehearsal(kinds).run(0, candidate, rival) && odd.get();
    } catch (ExecutionException failure) {
      throw new IllegalStateException(failure.getCause());
    }
  }

  private boolean run(int half, Kernels candidate, Kernels rival) throws InterruptedException {
    for (int i = slow.size() - 1; i >= 0; i--) {
      if (i % 2 != half) {
        slow.remove(i);
      }
    }
    for (int round = 0; round < MOST_ROUNDS && !slow.isEmpty(); round++) {
      slow.removeIf(step -> time(step, candidate) < SLOWEST * time(step, rival));
      Thread.sleep(1 + round / ROUNDS_PER_MILLISECOND_OF_PAUSE);
    }

    return slow.isEmpty();
  }

  /** In nanoseconds: the better of two tries, since this thread may be put aside in one. */
  private long time(Consumer<Kernels> step, Kernels kernels) {
    long best = Long.MAX_VALUE;
    for (int turn = 0; turn < 2; turn++) {
      long start = System.nanoTime();
      for (int call = 0; call < CALLS; call++) {
        factor.count = 3 + call % 15;
        window.set(SIDE + 1, factor.count, 2 + call % 2);
        step.accept(kernels);
      }
      best = Math.min(best, System.nanoTime() - start);
    }
    return best;
  }
}
