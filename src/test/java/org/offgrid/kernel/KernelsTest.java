package org.offgrid.kernel;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assume.assumeTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.Test;

/** The vector kernels give the scalar ones' bits, on windows of any size and place. */
public class KernelsTest {
  private static final int SIDE = 23;
  private static final int TRIALS = 150;

  private static void assertSame(BiConsumer<Kernels, Arguments> step) {
    Optional<Kernels> vector = KernelChoice.vector();
    assumeTrue("This Java has no vector module", vector.isPresent());
    for (int seed = 0; seed < TRIALS; seed++) {
      Arguments expected = new Arguments(seed);
      Arguments actual = new Arguments(seed);
      step.accept(new ScalarKernels(), expected);
      step.accept(vector.get(), actual);
      assertArrayEquals(expected.all(), actual.all(), 0);
    }
  }

  @Test
  public void forSeparableSpots() {
    assertSame((k, n) -> k.addProduct(n.images[0], n.images[1], 3, n.counts.pending, n.window));
    assertSame((k, n) -> k.sumTwice(n.counts.score, n.window, n.images[0], n.images[1], n.sums));
    assertSame((k, n) -> k.sumFourTimes(n.counts.weights, n.window, n.images, n.sums));
  }

  @Test
  public void forSampledSpots() {
    assertSame((k, n) -> k.interpolate(n.images, n.images[0], n.images[1], n.stamp));
    assertSame((k, n) -> k.add(n.stamp, 3, n.counts.pending, n.window));
    assertSame((k, n) -> k.correlate(n.stamp, n.counts.score, n.window, n.sums));
    assertSame((k, n) -> k.correlate(n.stamp, n.counts.weights, n.window, n.stamp, 1, n.sums));
    assertSame((k, n) -> k.match(n.stamp, n.counts.score, n.counts.weights, n.window, n.sums));
  }

  @Test
  public void forLossesAndSearches() {
    assertSame((k, n) -> k.applyCounts(n.counts, n.window, n.sums[0]));
    assertSame((k, n) -> k.applyResidual(n.counts.pending, n.counts.score, n.window, n.sums[0]));
    assertSame(
        (k, n) -> {
          int[] found = new int[SIDE * SIDE];
          int count =
              k.listBeyond(
                  n.images[0], n.images[1], 0.3, n.window.rows, 9 * n.window.columns, found);
          n.sums[0][0] = Arrays.hashCode(Arrays.copyOf(found, count));
        });
  }

  @Test
  public void theLikelihoodsLogarithmHoldsOverManyOctaves() {
    for (double after = 1e-3; after < 1e7; after *= 1.37) {
      Counts counts = new Counts(1);
      counts.model[0] = 7;
      counts.trust[0] = 1;
      counts.measured[0] = 1;
      counts.pending[0] = after - 7;
      double[] change = new double[1];
      new ScalarKernels().applyCounts(counts, new Window(1).set(0, 1, 1), change);
      assertEquals(after - 7 - Math.log(after / 7), change[0], 2e-7);
    }
  }

  /** Random arguments for any kernel. */
  private static final class Arguments {
    final Counts counts = new Counts(SIDE * SIDE);
    final Window window = new Window(SIDE);
    final Stamp stamp;
    final double[][] images = new double[8][SIDE * SIDE + Kernels.PADDING];
    final double[][] sums = new double[4][SIDE + Kernels.PADDING];

    Arguments(int seed) {
      Random random = new Random(seed * 7919L);
      stamp = new Stamp(3 + seed % 2, SIDE);
      for (double[][] arrays : new double[][][] {images, stamp.components}) {
        Arrays.stream(arrays).forEach(array -> Arrays.setAll(array, i -> random.nextDouble()));
      }
      for (int i = 0; i < SIDE * SIDE; i++) {
        counts.model[i] = Math.exp(3 * random.nextGaussian());
        counts.measured[i] = 10 * random.nextDouble();
        counts.trust[i] = i % 17 == 0 ? 0 : 1;
        counts.pending[i] = random.nextGaussian();
        counts.weights[i] = counts.trust[i] / counts.model[i];
        counts.score[i] = (counts.measured[i] - counts.model[i]) * counts.weights[i];
      }
      int left = random.nextInt(SIDE);
      int top = random.nextInt(SIDE);
      window.set(
          top * SIDE + left, 1 + random.nextInt(SIDE - left), 1 + random.nextInt(SIDE - top));
      stamp.start = window.start;
    }

    double[] all() {
      List<double[]> parts =
          new ArrayList<>(
              Arrays.asList(counts.model, counts.pending, counts.weights, counts.score));
      Arrays.stream(sums).forEach(row -> parts.add(Arrays.copyOf(row, window.columns)));
      Arrays.stream(stamp.components)
          .forEach(image -> parts.add(Arrays.copyOf(image, SIDE * SIDE)));
      return parts.stream().flatMapToDouble(Arrays::stream).toArray();
    }
  }
}
