package org.offgrid.register;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Refusals;
import org.offgrid.table.CsvWriter;
import org.offgrid.table.Localization;

/** Pairs are found with no first guess, and the map says how sure it is. */
public class RegistrationTest {
  private static final int SIDE = 256;
  private static final double NOISE = 0.02;

  @Rule public final TemporaryFolder folder = new TemporaryFolder();
  private final Refusals.Warnings warnings = new Refusals.Warnings();

  private static UnaryOperator<Complex> distortion(Random random) {
    Complex turn =
        ComplexUtils.polar2Complex(
            0.98 + 0.04 * random.nextDouble(), 2 * Math.PI * random.nextDouble());
    Complex middle = new Complex(SIDE / 2.0, SIDE / 2.0);
    Complex shift = middle.add(new Complex(20 * random.nextGaussian(), 20 * random.nextGaussian()));
    boolean mirrors = random.nextBoolean();
    return place -> {
      Complex way =
          place
              .subtract(middle)
              .multiply(turn.add(3e-7 * Math.pow(place.subtract(middle).abs(), 2)));
      return (mirrors ? way.conjugate() : way).add(shift);
    };
  }

  /** A fifth of each view's beads shine in it alone. */
  private Registration register(
      int fields,
      int beads,
      IntFunction<Complex> places,
      UnaryOperator<Complex> distortion,
      Random random) {
    List<List<SeenBead>> views = Arrays.asList(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < fields * beads; i++) {
      Complex place = places.apply(i);
      for (int view = 0; view < 2; view++) {
        Complex seen = view == 0 ? place : distortion.apply(place);
        if (random.nextInt(5) > 0
            && Math.min(seen.getReal(), seen.getImaginary()) > 1
            && Math.max(seen.getReal(), seen.getImaginary()) < SIDE) {
          views
              .get(view)
              .add(
                  new SeenBead(
                      i / beads,
                      seen.getReal() + NOISE * random.nextGaussian(),
                      seen.getImaginary() + NOISE * random.nextGaussian(),
                      NOISE * NOISE));
        }
      }
    }
    Registration registration = Registration.of(views, SIDE, SIDE, warnings);
    registration.findings(100, warnings);
    return registration;
  }

  private static IntFunction<Complex> within(double side, Random random) {
    return i -> new Complex(1 + side * random.nextDouble(), 1 + side * random.nextDouble());
  }

  @Test
  public void underAnyTurnMirrorAndShiftInFewFieldsOrMany() {
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(31L * seed * seed + 1000003L * seed);
      UnaryOperator<Complex> distortion = distortion(random);
      int fields = new int[] {1, 10, 300}[seed % 3];
      Path file = folder.getRoot().toPath().resolve("a.views.csv");
      CsvWriter.write(
          register(fields, 300 / fields, within(SIDE - 1, random), distortion, random).table(),
          file);
      Registration registration = Registration.read(file);
      Complex seen = distortion.apply(new Complex(100, 170));
      Localization row =
          registration.inFirst(
              2,
              new Localization(
                  1,
                  seen.getReal(),
                  seen.getImaginary(),
                  0,
                  1,
                  1,
                  1,
                  new Localization.Quality(0, 0, 1, false)),
              1);
      assertTrue("seed " + seed, row.uncertaintyXy() < NOISE);
      assertEquals(
          "seed " + seed, 0, Math.hypot(row.x() - 100, row.y() - 170), 4 * row.uncertaintyXy());
      assertArrayEquals(
          new double[] {seen.getReal(), seen.getImaginary()},
          registration.inView(2, 100, 170),
          NOISE);
    }
    assertEquals(Collections.emptyList(), warnings.heard);
  }

  @Test
  public void beadsInOneCornerDrawAWarning() {
    Random random = new Random(1);
    Registration registration = register(4, 15, within(80, random), place -> place.add(3), random);
    warnings.assertOne("cover only");
    assertTrue(registration.covers(2, 40, 40));
    assertFalse(registration.covers(2, 200, 200));
  }

  @Test
  public void tooFewBeadsUnrelatedOnesAndALatticeAreRefused() {
    Random random = new Random(1);
    assertRefused(
        () -> register(1, 5, within(SIDE - 1, random), place -> place, random), "Too few beads");
    for (int beads : new int[] {12, 40, 600}) {
      assertRefused(
          () ->
              register(
                  1,
                  beads,
                  within(SIDE - 1, random),
                  place -> within(SIDE - 1, random).apply(0),
                  random),
          "Too few beads");
    }
    assertRefused(
        () ->
            register(
                1,
                144,
                i -> new Complex(10 + i % 12 * 20, 10 + i / 12 * 20),
                place -> place.add(3),
                random),
        "regular pattern");
  }
}
