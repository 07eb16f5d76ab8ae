package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.Test;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.TrueEmitter;

/** Vesicles in a living cell, whose membrane and organelles are no spots. */
public class CellTest {
  private static final int[] ANGLES = {1, 2, 4, 13, 1, 4};

  private static Scene cell(int frames) {
    return new Scene()
        .sample(Scene.Sample.CELL)
        .size(80, 80)
        .frames(frames)
        .spots(8)
        .photons(9000)
        .background(5)
        .spacing(600);
  }

  private static Setup microscope(int planes) {
    double[] angles = new double[planes];
    Arrays.setAll(angles, i -> 62 + 11.0 * i / (planes - 1));
    return planes == 1 ? Microscopes.flat() : Microscopes.tirf().toBuilder().angles(angles).build();
  }

  @Test
  public void anyCellGivesItsVesiclesAndBeads() {
    for (int seed = 0; seed < ANGLES.length; seed++) {
      Random random = new Random(1000L * seed + 1);
      Scene scene =
          cell(20 + random.nextInt(20))
              .seed(seed)
              .cellPhotons(100 * Math.pow(10, random.nextDouble()))
              .creep(10 * random.nextDouble())
              .onFrames(3 + 7 * random.nextDouble())
              .fiducials(2);
      Outcome outcome = new Specimen(microscope(ANGLES[seed]), scene).localize();
      String trial = "seed " + seed;
      assertTrue(trial + ": " + outcome.falseRows(), outcome.jaccard() > 0.9);
      assertEquals(trial, 1, outcome.honestyXy(), 0.3);
      assertEquals(trial, 1, ANGLES[seed] == 1 ? 1 : outcome.honestyZ(), 0.3);
      outcome.assertNoWarning().assertFact("learned over time");
      assertEquals(
          trial, 1, outcome.median((emitter, row) -> row.photons() / emitter.photons()), 0.04);
    }
  }

  @Test
  public void anEmptyCellGivesNextToNoRows() {
    for (int planes : new int[] {1, 4}) {
      Outcome outcome = new Specimen(microscope(planes), cell(20).spots(0)).localize();
      assertTrue(outcome.falseRows().toString(), outcome.assertNoWarning().rows.size() <= 4);
    }
  }

  @Test
  public void aVesicleThatIsDockedThroughoutKeepsItsRowsAndPhotons() {
    List<TrueEmitter> docked =
        Arrays.asList(new TrueEmitter(4000, 4000, 100, 9000), new TrueEmitter(7500, 600, 0, 2000));
    Outcome outcome =
        new Specimen(Microscopes.tirf(), cell(20).spots(0).place(docked))
            .localize()
            .assertJaccard(0.9);
    assertEquals(0, outcome.rms((emitter, row) -> row.photons() / emitter.photons() - 1), 0.12);
    assertTrue("Errors over uncertainties: " + outcome.honestyXy(), outcome.honestyXy() < 1.5);
  }

  @Test
  public void aCellInTooFewFramesDrawsAWarning() {
    new Specimen(Microscopes.tirf(), cell(2))
        .localize()
        .assertWarning("structure in frames 1 to 2");
  }

  @Test
  public void aSceneThatJumpsIsLearnedAfresh() {
    Scene scene = new Scene().size(48, 48).frames(40).spots(4).spacing(700);
    Specimen movie =
        new Specimen(Microscopes.flat(), scene)
            .addLight(
                28,
                40,
                (x, y) -> 150 / (1 + Math.exp(Math.hypot(x - 24, y - 24) - 16)),
                new Random(1));
    movie.localize().assertJaccard(0.96).assertNoWarning();
  }

  @Test
  public void rowsDependNeitherOnThreadsNorOnWhereARangeBegins() {
    Specimen movie = new Specimen(Microscopes.flat(), cell(110).size(48, 48).spots(3).onFrames(4));
    List<String> whole = movie.localize(movie.setup.toBuilder().threads(1).build()).table();
    List<String> parts =
        new ArrayList<>(
            movie.localize(movie.setup.toBuilder().lastFrame(60).threads(3).build()).table());
    parts.addAll(movie.localize(movie.setup.toBuilder().firstFrame(61).threads(2).build()).table());
    assertTrue("Only " + whole.size() + " rows", whole.size() > 200);
    assertEquals(whole, parts);
  }

  @Test
  public void aWideSpotAmongPointsIsOneRowWithItsOwnSigma() {
    for (double sigma : new double[] {160, 250}) {
      Specimen movie =
          new Specimen(Microscopes.tirf(), new Scene().frames(12).spots(5).spacing(700));
      Random random = new Random(2);
      for (int frame = 0; frame < 12; frame += 3) {
        movie.addSpot(frame, new TrueEmitter(1000 + 350 * frame, 3000, 120, 60_000), sigma, random);
      }
      Outcome outcome = movie.localize().assertJaccard(0.94);
      assertEquals(130, outcome.median((emitter, row) -> row.sigma()), 0);
      assertEquals(
          sigma,
          outcome.median((emitter, row) -> emitter.photons() == 60_000 ? row.sigma() : Double.NaN),
          4);
      assertEquals(
          120,
          outcome.median((emitter, row) -> emitter.photons() == 60_000 ? row.z() : Double.NaN),
          5);
    }
  }

  @Test
  public void framesThatAreTooDenseAreNamed() {
    Specimen movie = new Specimen(Microscopes.flat(), new Scene().size(48, 48).frames(12).spots(5));
    Random random = new Random(3);
    for (int i = 0; i < 900; i++) {
      movie.addSpot(
          3 + i % 2,
          new TrueEmitter(4800 * random.nextDouble(), 4800 * random.nextDouble(), 0, 2000),
          130,
          random);
    }
    movie.localize().assertWarning("too dense to resolve in frames 4 to 5:");
  }

  @Test
  public void absurdPixelsAreBadPixels() {
    for (double value : new double[] {1e7, 1e11, 1e20, 3e38, -1e11, -3e38}) {
      Scene scene = new Scene().size(48, 48).frames(6).spots(5).spacing(700);
      new Specimen(Microscopes.flat(), scene)
          .spoil(20, 30, adu -> value)
          .localize()
          .assertJaccard(0.95)
          .assertFact("no weight");
    }
  }
}
