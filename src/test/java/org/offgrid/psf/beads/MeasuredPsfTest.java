package org.offgrid.psf.beads;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.Refusals;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.pupil.Objective;

/** A PSF from beads is the one that wave optics gives a molecule, or comes with a warning. */
public class MeasuredPsfTest {
  private static final double STEP = 50;
  private static final Objective ASTIGMATIC = new Objective(1.35).astigmatism(54).coma(15);
  private static final Optics USUAL = new Optics(110, ASTIGMATIC);
  private static final Movie BEADS = USUAL.beads(STEP, 100, 1);

  /** The first bead alone. */
  private static final int CELL = BEADS.width() / 3;

  private final Refusals.Warnings warnings = new Refusals.Warnings();

  private MeasuredPsf measure(Movie beads, double zStep) {
    return new MeasuredPsf(beads, USUAL.pixelSize, zStep, 100, warnings);
  }

  /** A chi-square of 1 is what moves a molecule by one standard error at most. */
  private static void assertMatches(Optics optics, PsfSamples psf, double chiSquare) {
    double origin = optics.compare(psf, 0)[0];
    assertEquals("focus", 0, origin, 40);
    for (double z : new double[] {-350, -150, 350}) {
      double[] found = optics.compare(psf, z);
      assertEquals("z at " + z, origin, found[0], 3 * Math.sqrt(chiSquare));
      assertEquals("photons at " + z, 0.92, found[1], 0.08);
      assertEquals("shape at " + z, 0, found[2], chiSquare);
    }
  }

  @Test
  public void onManyMicroscopesWithAPairAndABeadAtTheEdge() {
    Optics[] microscopes = {
      new Optics(65, new Objective(1.3).emission(520).astigmatism(45).spherical(12)),
      new Optics(130, new Objective(1.2).helix(true)),
      new Optics(160, ASTIGMATIC)
    };
    for (int seed = 0; seed < microscopes.length; seed++) {
      Optics optics = microscopes[seed];
      double beadSize = 100 * seed;
      MeasuredPsf psf =
          new MeasuredPsf(
              optics.beads(STEP, beadSize, seed), optics.pixelSize, STEP, beadSize, warnings);
      String found = psf.findings().get(0);
      assertTrue(found, found.matches("PSF from 7 beads .*1 at the edge; 1 unlike.*"));
      assertMatches(optics, psf.samples(), 4);
    }
    assertEquals(Collections.emptyList(), warnings.heard);
  }

  @Test
  public void fromOneBeadWithFlickerHotPixelsAndCosmicRays() {
    Random random = new Random(1);
    Movie flawed =
        Optics.edited(
            BEADS,
            CELL,
            (slice, counts) -> {
              double lamp = 1 + 0.1 * random.nextGaussian();
              Arrays.setAll(counts, i -> 100 + lamp * (counts[i] - 100) + 0.2 * (i % CELL));
              new Random(2).ints(10, 0, counts.length).forEach(i -> counts[i] += 2000);
              int track = random.nextInt(counts.length - 3);
              Arrays.fill(counts, track, track + (slice % 4 == 0 ? 3 : 0), 30_000);
              counts[random.nextInt(counts.length)] = Double.NaN;
            });
    PsfSamples psf = measure(flawed, STEP).samples();
    warnings.assertOne("One bead");
    assertMatches(USUAL, psf, 12);
    for (int index = 0; index < psf.count(); index++) {
      double sum = 0;
      for (int i = 0; i < psf.side * psf.side; i++) {
        float sample = psf.slice(index)[i];
        assertTrue(i < psf.side || i % psf.side == 0 ? sample == 0 : sample >= 0);
        sum += sample;
      }
      assertEquals(psf.oversampling * psf.oversampling, sum, 1e-3);
    }
  }

  @Test
  public void theOtherDirectionNeedsANegativeStep() {
    Movie reversed =
        Optics.edited(BEADS, CELL, (slice, counts) -> copy(BEADS.planes() - 1 - slice, counts));
    assertMatches(USUAL, measure(reversed, -STEP).samples(), 12);
  }

  @Test
  public void warnsIfAboveLooksLikeBelow() {
    Movie plain = new Optics(110, new Objective(1.35)).beads(STEP, 100, 1);
    PsfSamples psf = measure(Optics.edited(plain, 2 * CELL, (slice, counts) -> {}), STEP).samples();
    warnings.assertOne("alike above and below");
    assertTrue(psf.first < -400 && psf.last() > 400);
  }

  @Test
  public void refusesWhatIsNoZStackOfGoodBeads() {
    Random random = new Random(1);
    Movie blank =
        Optics.edited(
            BEADS,
            CELL,
            (slice, counts) -> Arrays.setAll(counts, i -> 100 + random.nextGaussian()));
    assertRefused(() -> measure(blank, STEP), "No usable bead");
    Movie clipped =
        Optics.edited(
            BEADS, CELL, (slice, counts) -> Arrays.setAll(counts, i -> Math.min(2000, counts[i])));
    assertRefused(() -> measure(clipped, STEP), "1 saturated");
    Movie still =
        Optics.edited(
            BEADS,
            CELL,
            (slice, counts) -> {
              copy(BEADS.planes() / 2, counts);
              Arrays.setAll(counts, i -> counts[i] + 3 * random.nextGaussian());
            });
    assertRefused(() -> measure(still, STEP), "hardly change");
    assertRefused(() -> measure(BEADS, 0.05), "zStep in nm");
  }

  @Test
  public void stopsWhenCanceled() {
    Progress canceled =
        new Progress() {
          @Override
          public boolean isCanceled() {
            return true;
          }
        };
    assertThrows(CancellationException.class, () -> new MeasuredPsf(BEADS, 110, STEP, 0, canceled));
  }

  private static void copy(int slice, double[] counts) {
    Pixels.copy(BEADS.plane(0, slice), new Box().set(0, 0, CELL, CELL), counts, 0);
  }
}
