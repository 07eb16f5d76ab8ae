package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.Collections;
import java.util.Random;
import org.junit.Test;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.TrueEmitter;

/** Scenes that each need one of the engine's special rules, which the test's comment names. */
public class HardScenesTest {
  private static Scene sparse(int frames) {
    return new Scene().frames(frames).spots(6).spacing(700);
  }

  private static Specimen airySpots(double photons) {
    Random random = new Random(1);
    Specimen movie = new Specimen(Microscopes.flat(), new Scene().size(96, 96).frames(8).spots(0));
    for (int i = 0; i < 64; i++) {
      double x = 9600 * random.nextDouble();
      movie.addAiry(i / 8, new TrueEmitter(x, 9600 * random.nextDouble(), 0, photons), random);
    }
    return movie;
  }

  private static void assertUnder(double limit, double value) {
    assertTrue(value + " is not under " + limit, value < limit);
  }

  @Test
  public void aFitThatDoesNotSettleIsCutShortAndSaysSo() {
    new Specimen(Microscopes.tirf(), new Scene().frames(8).spots(8))
        .addLight(3, 4, (x, y) -> Math.hypot(x - 30, y - 30) < 7 ? 20_000 : 0, new Random(1))
        .localize()
        .assertWarning("did not settle in frame 4 ");
  }

  /** The levelled start of the background, and the survey's fine fit. */
  @Test
  public void theBackgroundSwallowsNoSpotsOfAPackedField() {
    Scene scene = new Scene().size(64, 64).frames(20).spots(230).photons(3000);
    Outcome outcome = new Specimen(Microscopes.flat(), scene).localize().assertJaccard(0.77);
    outcome.assertWarning("too dense to resolve");
    assertEquals(Collections.emptyList(), outcome.facts);
  }

  /** The variance that a possible pair adds, and a flaw's test that it lasts. */
  @Test
  public void spotsThatMayBeTwoSaySoInTheirUncertainties() {
    Outcome outcome =
        new Specimen(Microscopes.tirf(), new Scene().size(64, 64).frames(40).spots(82)).localize();
    assertUnder(1.43, outcome.honestyXy());
    assertEquals(Collections.emptyList(), outcome.facts);
  }

  /** The mask on a pixel that explains more than the faint spot over it does. */
  @Test
  public void warmPixelsMakeFewRows() {
    Random random = new Random(1);
    Specimen movie = new Specimen(Microscopes.flat(), sparse(2).size(256, 256).spots(30));
    for (int i = 0; i < 400; i++) {
      double warmth = 20 + 80 * random.nextDouble();
      movie.spoil(random.nextInt(256), random.nextInt(256), adu -> adu + warmth);
    }
    assertUnder(8, movie.localize().falseRows().size());
  }

  /** The survey's measure of rings. */
  @Test
  public void ringsMakeNoRowsUnderAGaussianPsf() {
    Specimen movie = airySpots(60_000);
    Outcome outcome =
        movie.localize(movie.setup.toBuilder().set(Keys.PSF, PsfChoice.GAUSSIAN).build());
    assertUnder(4, outcome.falseRows().size());
  }

  /** The noise curve's leaving out of the places that the fit has missed. */
  @Test
  public void ringsDoNotSpoilTheEstimateOfTheGain() {
    Specimen movie = airySpots(100_000);
    Outcome outcome = movie.localize(movie.without("photonsPerAdu", "cameraOffset", "readNoise"));
    assertEquals(0.46, outcome.summary.setup().get(Keys.PHOTONS_PER_ADU), 0.04);
  }

  /** The false light that a bend of the surface stands for, which is doubled at the edge. */
  @Test
  public void aBrightHillAtTheEdgeMakesNoRows() {
    new Specimen(Microscopes.flat(), sparse(4).size(64, 64))
        .addLight(
            0, 4, (x, y) -> 3000 * Math.exp(-(x * x + (y - 32) * (y - 32)) / 500), new Random(1))
        .localize()
        .assertJaccard(1);
  }

  /** The stitcher's slack at the edge, which follows the PSF's error. */
  @Test
  public void brightEmittersJustOutsideAreNotPutOnTheEdge() {
    Random random = new Random(1);
    Specimen movie = new Specimen(Microscopes.flat(), sparse(40).spots(8));
    for (int frame = 0; frame < 40; frame++) {
      double x = -300 + 400 * random.nextDouble();
      movie.addSpot(
          frame, new TrueEmitter(x, 800 + 4000 * random.nextDouble(), 0, 60_000), 130, random);
    }
    assertUnder(1.3, movie.localize().honestyXy());
  }

  /** The zones in which a bead's rings are no flaws. */
  @Test
  public void aSaturatedBeadMakesOneRowAndNoHotPixels() {
    Random random = new Random(1);
    Specimen movie =
        new Specimen(Microscopes.flat(), sparse(30).size(64, 64).spots(8).photons(2000));
    for (int frame = 0; frame < 30; frame++) {
      movie.addAiry(frame, new TrueEmitter(4440, 4400, 0, 1.5e6), random);
    }
    movie.spoilFrames(0, 30, adu -> Math.min(adu, 65_535));
    Outcome outcome =
        movie.localize(movie.without("psfSigma", "photonsPerAdu", "cameraOffset", "readNoise"));
    assertUnder(4, outcome.falseRows().size());
    assertTrue(
        outcome.facts.toString(),
        outcome.facts.stream().noneMatch(fact -> fact.matches(".* \\d{3} hot.*")));
  }
}
