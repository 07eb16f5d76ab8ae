package org.offgrid.psf;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;
import org.offgrid.image.Box;
import org.offgrid.solver.Layout;

/** What every kind of PSF must hold to. A new kind is one more line in {@link #kinds}. */
@RunWith(Parameterized.class)
public class PsfContractTest {
  private static final Layout LAYOUT = new Layout(61, 57, 2);
  private static final int START = LAYOUT.index(0, 0, 1);
  private static final int TRIALS = 25;

  /** In nm. */
  private static final double STEP = 0.01;

  private final Psf psf;
  private final int components;
  private final Random random = new Random(1);

  public PsfContractTest(String name, Psf psf) {
    this.psf = psf;
    components = psf.shapes().isPresent() ? 4 : 3;
  }

  @Parameterized.Parameters(name = "{0}")
  public static Object[][] kinds() {
    return new Object[][] {
      {"Gaussian", new GaussianPsf(130, 100)},
      {"narrow Gaussian", new GaussianPsf(130, 160)},
      {"one sampled shape", new SampledPsf(samples(1), 100, 1)},
      {"shapes by height", new SampledPsf(samples(21), 100, 0.8)},
      {"at another pixel size", new SampledPsf(samples(21), 80, 1)}
    };
  }

  /** A core of 130 nm in focus, which is elongated on either side, with a tenth in a skirt. */
  private static PsfSamples samples(int count) {
    int side = 69;
    float[][] slices = new float[count][side * side];
    for (int slice = 0; slice < count; slice++) {
      double stretch = Math.exp(0.04 * (slice - count / 2));
      double[] widths = {Math.hypot(1.3 * stretch, 0.29), Math.hypot(1.3 / stretch, 0.29)};
      for (int i = 0; i < side * side; i++) {
        double x = (i % side - side / 2) / 2.0;
        double y = (i / side - side / 2) / 2.0;
        slices[slice][i] =
            (float)
                (0.9 * bell(x, widths[0]) * bell(y, widths[1]) + 0.1 * bell(x, 4.5) * bell(y, 4.5));
      }
    }
    return new PsfSamples(100, 2, PsfSamples.Axis.HEIGHT, -50 * (count / 2), 50, slices);
  }

  private static double bell(double offset, double width) {
    return Math.exp(-offset * offset / (2 * width * width)) / (Math.sqrt(2 * Math.PI) * width);
  }

  @Test
  public void aSpotHoldsOnePhotonAroundItsPosition() {
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] at = place(0.45, 0.55);
      float[] image = LAYOUT.newSignal();
      spotAt(at).addTo(image, START, 1);
      spotAt(place(0, 1)).addSkirt(at[0], at[1], at[2], image, START, 1);
      double sum = 0;
      double moment = 0;
      for (int i = START; i < image.length; i++) {
        assertTrue(image[i] >= 0);
        sum += image[i];
        moment += image[i] * (i % LAYOUT.width + 0.5) * psf.pixelSize();
      }
      assertEquals(1, sum, 0.004);
      assertEquals(at[0], moment / sum, 2);
    }
  }

  @Test
  public void aWalkInShortStepsStaysWithTheSpotAndAMoveForgetsIt() {
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] at = place(0.3, 0.7);
      Spot walker = spotAt(at);
      for (int step = 0; step < 20; step++) {
        at[0] += 4 * random.nextGaussian();
        at[1] += 4 * random.nextGaussian();
        at[2] += 8 * random.nextGaussian();
        walker.stepTo(at[0], at[1], at[2]);
        double[] exact = render(at);
        assertArrayEquals(exact, render(walker), 0.02 * Arrays.stream(exact).max().getAsDouble());
      }
      walker.moveTo(at[0], at[1], at[2]);
      assertArrayEquals(render(at), render(walker), 0);
    }
  }

  @Test
  public void aSpotNeverJumps() {
    double[] at = place(0.4, 0.6);
    double[] before = render(at);
    double peak = Arrays.stream(render(new double[] {at[0], at[1], 0})).max().getAsDouble();
    for (int step = 0; step < 800; step++) {
      at[0] += 0.2;
      at[1] -= 0.13;
      at[2] += 0.3;
      double[] after = render(at);
      // A Gaussian's steepest slope is 0.6 peaks in a width.
      assertArrayEquals(before, after, 0.0016 * peak);
      before = after;
    }
  }

  @Test
  public void aSketchKeepsNearlyAllSlopesAndLeavesNoTrace() {
    float[] ones = LAYOUT.newSignal();
    Arrays.fill(ones, 1);
    double[] whole = new double[components * components];
    double[] sketched = whole.clone();
    Spot spot = spotAt(place(0, 1));
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] at = place(0.3, 0.7);
      spot.setSketched(true);
      spot.stepTo(at[0], at[1], at[2]);
      spot.gram(spot, ones, START, sketched);
      spot.setSketched(false);
      assertArrayEquals(render(at), render(spot), 0);
      spot.gram(spot, ones, START, whole);
      for (int i = 0; i < 3; i++) {
        assertEquals(1, sketched[i * (components + 1)] / whole[i * (components + 1)], 0.04);
      }
    }
  }

  @Test
  public void twoSpotsMeetAsTheirImagesDoAtAnyDistance() {
    float[] ones = LAYOUT.newSignal();
    Arrays.fill(ones, 1);
    double[] products = new double[components * components];
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] at = place(0.4, 0.6);
      double[] beside = {at[0] + 30 * trial, at[1] - 12 * trial, place(0, 1)[2]};
      double[][] mine = derivatives(at);
      double[][] theirs = derivatives(beside);
      spotAt(at).gram(spotAt(beside), ones, START, products);
      for (int i = 0; i < products.length; i++) {
        double[] first = mine[i / components];
        double[] second = theirs[i % components];
        double size = MathArrays.safeNorm(first) * MathArrays.safeNorm(second);
        assertEquals(MathArrays.linearCombination(first, second), products[i], 0.02 * size);
      }
    }
  }

  @Test
  public void itsWidthIsThatOfItsCore() {
    assertEquals(130, psf.width(), 5);
    assertEquals(psf.width(0, 0), psf.width(1, 0), 1);
    psf.shapes()
        .ifPresent(
            range -> assertTrue(psf.width(0, range.highest) > 2 * psf.width(1, range.highest)));
  }

  @Test
  public void itIsZeroOutsideItsSupport() {
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] at = place(-0.03, 1.03);
      Box support = spotAt(at).support();
      assertTrue(Math.max(support.width(), support.height()) <= psf.windowSide(1e6));
      double[] image = render(at);
      for (int i = 0; i < image.length; i++) {
        int x = i % LAYOUT.width;
        int y = i / LAYOUT.width - LAYOUT.height;
        assertTrue(image[i] == 0 || support.overlaps(new Box().set(x, y, x + 1, y + 1)));
      }
    }
  }

  @Test
  public void itsComponentsAreItsDerivatives() {
    double[] products = new double[components * components];
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] at = place(0, 1);
      double[] beside = {at[0] + 170, at[1] - 90, place(0, 1)[2]};
      float[] floats = LAYOUT.newSignal();
      double[] signal = new double[LAYOUT.size()];
      for (int i = 0; i < signal.length; i++) {
        floats[i] = random.nextFloat();
        signal[i] = floats[i];
      }
      double[][] mine = derivatives(at);
      double[][] theirs = trial % 2 == 0 ? mine : derivatives(beside);
      spotAt(at).correlate(floats, START, products);
      for (int i = 0; i < components; i++) {
        assertProduct(mine[i], signal, products[i]);
      }
      Spot spot = spotAt(at);
      spot.gram(trial % 2 == 0 ? spot : spotAt(beside), floats, START, products);
      for (int i = 0; i < products.length; i++) {
        assertProduct(
            MathArrays.ebeMultiply(mine[i / components], signal),
            theirs[i % components],
            products[i]);
      }
    }
  }

  private static void assertProduct(double[] first, double[] second, double actual) {
    double size = MathArrays.safeNorm(first) * MathArrays.safeNorm(second);
    assertEquals(MathArrays.linearCombination(first, second), actual, 3e-3 * size);
  }

  private double[][] derivatives(double[] at) {
    double[][] images = new double[components][];
    images[0] = render(at);
    for (int axis = 0; axis < components - 1; axis++) {
      double[] moved = at.clone();
      moved[axis] += STEP;
      double[] after = render(moved);
      moved[axis] -= 2 * STEP;
      images[axis + 1] = MathArrays.scale(0.5 / STEP, MathArrays.ebeSubtract(after, render(moved)));
    }
    return images;
  }

  /** Between two shares of the field, with any shape. */
  private double[] place(double from, double to) {
    double x = (from + (to - from) * random.nextDouble()) * LAYOUT.width * psf.pixelSize();
    double y = (from + (to - from) * random.nextDouble()) * LAYOUT.height * psf.pixelSize();
    double share = random.nextDouble();
    return new double[] {
      x, y, psf.shapes().map(all -> all.lowest + share * (all.highest - all.lowest)).orElse(0.0)
    };
  }

  private Spot spotAt(double[] at) {
    Spot spot = psf.newSpot(LAYOUT, 1e6);
    spot.moveTo(at[0], at[1], at[2]);
    return spot;
  }

  private double[] render(double[] at) {
    return render(spotAt(at));
  }

  private static double[] render(Spot spot) {
    float[] image = LAYOUT.newSignal();
    spot.addTo(image, START, 1);
    return IntStream.range(0, LAYOUT.size()).mapToDouble(i -> image[i]).toArray();
  }
}
