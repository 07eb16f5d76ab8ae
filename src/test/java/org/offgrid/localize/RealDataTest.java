package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.offgrid.Refusals.assertRefused;

import java.util.Collections;
import java.util.Random;
import net.imglib2.img.array.ArrayImgs;
import org.junit.Test;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.run.Run;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Localization;

/** What cameras, backgrounds and real optics add to the model. */
public class RealDataTest {
  private static Scene sparse() {
    return new Scene().size(64, 64).frames(8).spots(8).photons(4000).background(10).spacing(600);
  }

  @Test
  public void emccdNoiseIsWeighedRightly() {
    Outcome outcome = new Specimen(Microscopes.emccd(), sparse().frames(30)).localize();
    outcome.assertJaccard(0.99).assertNoWarning();
    assertEquals(1, outcome.honestyXy(), 0.12);
    assertEquals(1, outcome.rms((truth, row) -> row.photons() / truth.photons()), 0.02);
  }

  @Test
  public void pixelsUnderTheOffsetAreData() {
    Outcome outcome =
        new Specimen(Microscopes.flat(), sparse().background(0).photons(500)).localize();
    outcome.assertJaccard(1).assertNoWarning();
    assertEquals(Collections.emptyList(), outcome.facts);
  }

  @Test
  public void badPixelsCarryNoWeightAndAreCounted() {
    Specimen specimen = new Specimen(Microscopes.tirf(), sparse());
    specimen.spoil(10, 10, adu -> adu + 5000).spoil(0, 30, adu -> adu + 300);
    specimen.spoil(20, 40, adu -> adu + 60).spoil(30, 5, adu -> 0);
    specimen.spoil(50, 50, adu -> Double.NaN).spoil(51, 50, adu -> Double.POSITIVE_INFINITY);
    specimen.spoil(45, 20, adu -> adu + 900).spoil(46, 20, adu -> adu + 700);
    specimen.spoil(50, 51, adu -> adu + 400);
    Outcome outcome = specimen.localize().assertJaccard(1).assertFact("6 hot, 1 dead, 2 NaN");
    assertEquals(1, outcome.honestyXy(), 0.2);
  }

  @Test
  public void aHotColumnMakesNoSpots() {
    Specimen specimen = new Specimen(Microscopes.flat(), sparse());
    for (int y = 0; y < 64; y++) {
      specimen.spoil(33, y, adu -> adu + 300);
    }
    specimen.localize().assertJaccard(1).assertFact("64 hot");
  }

  @Test
  public void blankFramesGiveNothingAndSpoilNoOther() {
    Specimen specimen = new Specimen(Microscopes.tirf(), sparse());
    specimen.spoilFrames(1, 2, adu -> 0).spoilFrames(3, 4, adu -> 100);
    specimen.spoilFrames(4, 5, adu -> Double.NaN).spoilFrames(6, 7, adu -> 65535);
    for (int frame : new int[] {1, 3, 4, 6}) {
      specimen.truth.get(frame).clear();
    }
    assertEquals(1, specimen.localize().assertJaccard(1).assertNoWarning().honestyXy(), 0.3);
    specimen
        .localize(specimen.without("psfSigma", "cameraOffset", "photonsPerAdu"))
        .assertJaccard(1);
  }

  @Test
  public void aSaturatedCoreIsOneSpotInTheRightPlace() {
    for (double ceiling : new double[] {4095, 2500}) {
      Specimen specimen = new Specimen(Microscopes.tirf(), sparse().photons(200_000).spacing(1000));
      Outcome outcome = specimen.spoilFrames(0, 8, adu -> Math.min(adu, ceiling)).localize();
      outcome.assertJaccard(1).assertNoWarning().assertFact("saturated");
      assertEquals(0, outcome.rms(Outcome::lateralError), 2);
      assertEquals(0, outcome.rms(Outcome::depthError), 5);
    }
  }

  @Test
  public void cameraMapsTameAnUnevenSensor() {
    Random random = new Random(3);
    float[] values = new float[3 * 64 * 64];
    for (int i = 0; i < 64 * 64; i++) {
      values[i] = (float) (15 * random.nextGaussian());
      values[64 * 64 + i] = random.nextInt(30) == 0 ? 3000 : 10;
      values[2 * 64 * 64 + i] = (float) (0.46 * (1 + 0.1 * random.nextGaussian()));
    }
    Movie maps =
        Movies.of(
            ArrayImgs.floats(values, 64, 64, 3),
            Setup.builder().depths(100, 200, 300).build().settings());
    Specimen specimen =
        new Specimen(new Simulation(Microscopes.flat(), sparse().frames(30)).withCameraMaps(maps));
    Outcome outcome =
        new Outcome(
            new Run(specimen, specimen.setup.settings()).withCameraMaps(maps), specimen.truth);
    assertEquals(1, outcome.assertJaccard(0.99).assertNoWarning().honestyXy(), 0.12);
    Movie small = Movies.of(ArrayImgs.floats(8, 8, 3), Setup.builder().build().settings());
    assertRefused(
        () -> new Run(specimen, specimen.setup.settings()).withCameraMaps(small),
        "cameraMaps",
        "64 x 64");
  }

  @Test
  public void aHillOfBackgroundMakesNoSpots() {
    for (double level : new double[] {20, 200, 2000}) {
      Scene scene = sparse().size(80, 80).frames(4).unevenBackground(true).background(level);
      new Specimen(Microscopes.tirf(), scene.photons(1500 * Math.sqrt(level)))
          .localize()
          .assertJaccard(0.96);
      assertEquals(
          Collections.emptyList(),
          new Specimen(Microscopes.tirf(), scene.spots(0)).localize().falseRows());
    }
  }

  @Test
  public void backgroundMayChangeFromFrameToFrame() {
    Specimen specimen = new Specimen(Microscopes.tirf(), sparse());
    Random random = new Random(1);
    specimen.spoilFrames(2, 5, adu -> adu + (100 + 10 * random.nextGaussian()) / 0.46);
    for (Localization row : specimen.localize().assertJaccard(1).rows) {
      assertEquals(row.frame() > 2 && row.frame() <= 5 ? 440 : 40, row.background(), 12);
    }
  }

  @Test
  public void ringsMakeNoSpotsAndHideNoDimNeighbour() {
    Specimen specimen = new Specimen(Microscopes.tirf(), sparse().spots(0).frames(3));
    Random random = new Random(5);
    for (int i = 0; i < 12; i++) {
      double x = 1500 + 3200 * (i % 2) + 100 * random.nextDouble();
      double y = 1500 + 3200 * (i / 2 % 2) + 100 * random.nextDouble();
      specimen.addAiry(i / 4, new TrueEmitter(x, y, 100, 80_000), random);
      if (i % 3 == 0) {
        specimen.addAiry(i / 4, new TrueEmitter(x + 400, y + 330, 200, 5000), random);
      }
    }
    Outcome outcome = specimen.localize().assertJaccard(1).assertNoWarning();
    assertEquals("no ring is taken for hot pixels", Collections.emptyList(), outcome.facts);
  }

  @Test
  public void slightlyWrongValuesDoNotSplitBrightSpots() {
    Specimen specimen = new Specimen(Microscopes.tirf(), sparse().photons(30_000));
    specimen.localize(specimen.setup.toBuilder().psfSigma(118).build()).assertJaccard(0.98);
    Setup unevenLaser = specimen.setup.toBuilder().planeGains(1, 0.93, 0.95, 1.05).build();
    specimen.localize(unevenLaser).assertJaccard(0.98);
  }
}
