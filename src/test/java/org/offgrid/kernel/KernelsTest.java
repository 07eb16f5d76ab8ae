package org.offgrid.kernel;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Test;

/** The vector kernels give the scalar ones' bits, on windows of any size and place. */
public class KernelsTest {
  private static final int SIDE = 23;
  private static final int TRIALS = 150;

  private static final String MODULE = "jdk.incubator.vector";

  /** Set in the Java that is started because this one has not loaded the module. */
  private static final String FORKED = "offgrid.test.forked";

  private static boolean hasPassedForked;

  private static void assertSame(BiConsumer<Kernels, Arguments> step) {
    Optional<Kernels> vector = KernelChoice.vector();
    if (!vector.isPresent()) {
      assumeTrue("This Java has no vector module", hasModule());
      assertFalse("The vector kernels do not load", Boolean.getBoolean(FORKED));
      hasPassedForked = hasPassedForked || passesWithModule();
      assertTrue("This class fails in a Java that loads the vector module", hasPassedForked);
      return;
    }
    for (int seed = 0; seed < TRIALS; seed++) {
      Arguments expected = new Arguments(seed);
      Arguments actual = new Arguments(seed);
      step.accept(new ScalarKernels(), expected);
      step.accept(vector.get(), actual);
      assertArrayEquals(expected.all(), actual.all(), 0);
    }
  }

  private static boolean hasModule() {
    boolean isModular = !System.getProperty("java.specification.version").startsWith("1.");
    return isModular
        && Files.exists(FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules", MODULE));
  }

  private static boolean passesWithModule() {
    ProcessBuilder java =
        new ProcessBuilder(
            Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
            "--add-modules=" + MODULE,
            "-D" + FORKED + "=true",
            "-cp",
            System.getProperty("java.class.path"),
            "org.junit.runner.JUnitCore",
            KernelsTest.class.getName());
    try {
      Process process = java.redirectErrorStream(true).start();
      new BufferedReader(new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8))
          .lines()
          .forEach(System.out::println);
      return process.waitFor() == 0;
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  public void forSeparableSpots() {
    assertSame((k, n) -> k.evaluate(n.images[0], new Window(SIDE), 0.3f, 7, n.factor));
    assertSame((k, n) -> k.multiply(n.factor, 0, n.factor, 0, n.window.columns, n.sums));
    assertSame((k, n) -> k.addProduct(n.images[0], n.images[1], 3, n.counts.pending, n.window));
    assertSame((k, n) -> k.sumTwice(n.counts.score, n.window, n.images[0], n.images[1], n.sums));
    assertSame((k, n) -> k.sumFourTimes(n.counts.weights, n.window, n.images, n.sums));
  }

  @Test
  public void forSeparableSpotsInSeveralPlanes() {
    PlaneMix mix = new PlaneMix(3, 2);
    Arrays.setAll(mix.weights, sum -> new float[] {0.3f + sum, -1.7f, 0.01f * sum});
    assertSame((k, n) -> k.mixTwice(n.counts.score, n.window, mix, n.images, n.sums));
    assertSame((k, n) -> k.mixFourTimes(n.counts.weights, n.window, mix, n.images, n.sums));
  }

  @Test
  public void forSampledSpots() {

    assertSame((k, n) -> k.add(n.stamp, 3, n.counts.pending, n.window));
    assertSame((k, n) -> k.correlate(n.stamp, n.counts.score, n.window, n.sums));
    assertSame((k, n) -> k.correlate(n.stamp, n.counts.weights, n.window, n.stamp, 1, n.sums));
    assertSame((k, n) -> k.match(n.stamp, n.counts.score, n.counts.weights, n.window, n.sums));
    assertSame(
        (k, n) -> {
          k.gram(n.stamp, n.counts.weights, n.window, n.sums);
          int count = n.stamp.components.length;
          Arrays.stream(n.sums).skip(count * (count + 1) / 2).forEach(row -> Arrays.fill(row, 0));
        });
  }

  @Test
  public void forImages() {
    Blend blend = new Blend(0.2, -1.1, 0.7).every(5);
    assertSame((k, n) -> k.blend(blend, n.images[0], 1, n.counts.score, 2, 7 * n.window.columns));
    assertSame((k, n) -> k.blend(blend, n.images[0], 1, n.counts.score, 2, 22 * n.window.columns));
    assertSame((k, n) -> k.applyCounts(n.counts, n.window, n.sums[0]));
    for (int stride : new int[] {1, 7, SIDE}) {
      assertSame(
          (k, n) ->
              n.note(
                  k.listBeyond(n.hills, n.images[1], 0.3f, stride, 9 * n.window.columns, n.found)));
    }
    assertSame(
        (k, n) -> {
          Window inner = new Window(SIDE).set(SIDE + 1, n.window.columns, n.window.rows / 2);
          n.note(k.listPeaks(n.hills, inner, n.images[1], n.window, 0.3f, n.found));
        });
    assertSame(
        (k, n) -> {
          n.images[0][n.window.start] = Float.NaN;
          n.found[0] = k.skipBetween(n.images[0], n.window.rows, 9 * SIDE, 0.002f, 0.997f);
          n.note(1);
        });
  }

  @Test
  public void ofASmoothHillOnlyTheTopIsListedAndASpeckOnItToo() {
    float[] values = Kernels.padded(SIDE * SIDE);
    for (int i = 0; i < SIDE * SIDE; i++) {
      double squared = Math.pow(i % SIDE - 10, 2) + Math.pow(i / SIDE - 9, 2);
      values[i] = (float) (100 * Math.exp(-squared / 8));
    }
    int speck = 9 * SIDE + 14;
    values[speck] = 60;
    float[] variances = Kernels.padded(SIDE * SIDE);
    Arrays.fill(variances, 1);
    int[] found = new int[SIDE * SIDE];
    int count = new ScalarKernels().listBeyond(values, variances, 25, SIDE, SIDE * SIDE, found);
    assertArrayEquals(new int[] {9 * SIDE + 10, speck}, Arrays.copyOf(found, count));
  }

  @Test
  public void forNoiselessData() {
    assertSame((k, n) -> k.addExactly(n.exact[0], n.exact[1], 3, n.exact[2], n.window));
    assertSame((k, n) -> k.sumExactly(n.exact[2], n.window, n.exact[0], n.exact[1], n.exactSums));
    assertSame((k, n) -> k.applyResidual(n.exact[0], n.exact[1], n.window, n.exactSums[0]));
  }

  @Test
  public void theLikelihoodsLogarithmHoldsOverManyOctaves() {
    for (double ratio = 1e-3; ratio < 1e7; ratio *= 1.37) {
      Counts counts = new Counts(1);
      counts.model[0] = 2;
      counts.trust[0] = 1;
      counts.measured[0] = 0x1p24f;
      counts.pending[0] = (float) (2 * (ratio - 1));
      float[] change = new float[1];
      new ScalarKernels().applyCounts(counts, new Window(1).set(0, 1, 1), change);
      double after = counts.model[0];
      assertEquals(2 * ratio, after, 1e-4 * after);
      assertEquals((after - 2) / 0x1p24 - Math.log(after / 2), change[0] / 0x1p24, 3e-6);
    }
  }

  /** Random arguments for any kernel. */
  private static final class Arguments {
    final Counts counts = new Counts(SIDE * SIDE);
    final Window window = new Window(SIDE);
    final Stamp stamp;
    final Factor factor = new Factor(SIDE);
    final float[][] images = new float[8][SIDE * SIDE + Kernels.PADDING];
    final float[][] sums = new float[10][SIDE + Kernels.PADDING];
    final double[][] exact = new double[3][SIDE * SIDE + Kernels.PADDING];
    final double[][] exactSums = new double[2][SIDE + Kernels.PADDING];
    final int[] found = new int[SIDE * SIDE];
    final float[] hills = Kernels.padded(SIDE * SIDE);

    Arguments(int seed) {
      Random random = new Random(seed * 7919L);
      stamp = new Stamp(3 + seed % 2, SIDE);
      for (float[][] arrays :
          new float[][][] {images, stamp.components, {factor.values, factor.slopes}}) {
        for (float[] array : arrays) {
          IntStream.range(0, array.length).forEach(i -> array[i] = random.nextFloat());
        }
      }
      Arrays.stream(exact).forEach(array -> Arrays.setAll(array, i -> random.nextDouble()));
      for (int i = 0; i < SIDE * SIDE; i++) {
        counts.model[i] = Counts.LEAST + (float) Math.exp(3 * random.nextGaussian());
        counts.measured[i] = 10 * random.nextFloat();
        counts.trust[i] = i % 17 == 0 ? 0 : 1;
        counts.pending[i] = (float) random.nextGaussian();
        hills[i] = (float) (3 * Math.sin(0.2 * i) + 0.2 * counts.pending[i]);
        counts.weights[i] = counts.trust[i] / counts.model[i];
        counts.score[i] = (counts.measured[i] - counts.model[i]) * counts.weights[i];
      }
      int left = random.nextInt(SIDE);
      int top = random.nextInt(SIDE);
      window.set(
          top * SIDE + left, 1 + random.nextInt(SIDE - left), 1 + random.nextInt(SIDE - top));
      stamp.start = window.start;
      factor.count = window.columns;
    }

    /** Makes the first so many of {@link #found} part of the outcome. */
    void note(int count) {
      exactSums[0][0] = Arrays.hashCode(Arrays.copyOf(found, count));
    }

    double[] all() {
      DoubleStream.Builder all = DoubleStream.builder();
      Stream.concat(
              Stream.of(counts.model, counts.pending, counts.weights, counts.score),
              Stream.of(stamp.components))
          .forEach(image -> IntStream.range(0, SIDE * SIDE).forEach(i -> all.add(image[i])));
      Stream.concat(Stream.of(sums), Stream.of(factor.values, factor.slopes))
          .forEach(row -> IntStream.range(0, window.columns).forEach(i -> all.add(row[i])));
      Stream.of(exact).forEach(image -> Arrays.stream(image).forEach(all));
      Stream.of(exactSums).forEach(row -> Arrays.stream(row, 0, window.columns).forEach(all));
      return all.build().toArray();
    }
  }
}
