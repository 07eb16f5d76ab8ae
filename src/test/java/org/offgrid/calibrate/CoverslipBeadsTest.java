package org.offgrid.calibrate;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.offgrid.Refusals.assertRefused;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;

/** The PSF's width and the planes' gains come back within 2%, from good beads and bad. */
public class CoverslipBeadsTest {
  private static final Scene BEADS =
      new Scene().sample(Scene.Sample.BEADS).size(128, 128).spots(30).photons(30_000);
  private static final Setup TRUTH = Lab.microscope(1);

  private final Lab lab = new Lab();

  private Setup assertCalibrates(Setup truth, Movie movie) {
    Setup found = CoverslipBeads.calibrate(movie, Lab.nominal(truth), lab).setup();
    assertEquals(1, found.psfSigma().getAsDouble() / truth.psfSigma().getAsDouble(), 0.02);
    Lab.assertGains(truth.planeGains(), found.planeGains(), 0.02);
    return found;
  }

  @Test
  public void onManyMicroscopesWithUnevenBackground() {
    for (int seed = 0; seed < 8; seed++) {
      Setup truth = Lab.microscope(seed);
      Scene scene = BEADS.frames(2).background(40).unevenBackground(true).seed(seed);
      assertCalibrates(truth, new Simulation(truth, scene));
    }
    assertEquals(Collections.emptyList(), lab.warnings);
  }

  @Test
  public void gainsThatGoWithDepthsHoldTheSurfaceIntensityToo() {
    Setup truth =
        Microscopes.flat().toBuilder().depths(250, 120, 70).planeGains(1.6, 1, 0.5).build();
    assertCalibrates(truth, new Simulation(truth, BEADS));
  }

  @Test
  public void inTwoDimensionsFromAWrongGuess() {
    for (double sigma : new double[] {70, 350}) {
      Setup truth = Microscopes.flat().toBuilder().psfSigma(sigma).build();
      Movie movie = new Simulation(truth, BEADS.spots(15));
      Setup found = CoverslipBeads.calibrate(movie, Microscopes.flat(), lab).setup();
      assertEquals(sigma, found.psfSigma().getAsDouble(), 0.02 * sigma);
    }
  }

  @Test
  public void clumpsAndFloatingBeadsAreLeftOut() {
    for (int seed = 0; seed < 3; seed++) {
      Random random = new Random(seed);
      List<TrueEmitter> beads = new ArrayList<>();
      for (int i = 0; i < 49; i++) {
        double x = 900 + 1800 * (i % 7) + 100 * random.nextDouble();
        double y = 900 + 1800 * (i / 7) + 100 * random.nextDouble();
        beads.add(new TrueEmitter(x, y, i % 5 == 0 ? 150 : 0, 30_000));
        if (i % 5 > 2) {
          double distance = 100 + 300 * random.nextDouble();
          beads.add(
              new TrueEmitter(x + distance * Math.cos(i), y + distance * Math.sin(i), 0, 30_000));
        }
      }
      assertCalibrates(TRUTH, new Simulation(TRUTH, BEADS.spots(0).place(beads).seed(seed)));
    }
  }

  @Test
  public void saturatedBeadsAreLeftOutWhateverTheCameraClipsAt() {
    Movie movie = new Simulation(TRUTH, BEADS.spots(40).photons(90_000));
    for (double ceiling : new double[] {4095, 4000}) {
      assertCalibrates(TRUTH, clipped(movie, ceiling));
    }
    assertRefused(() -> assertCalibrates(TRUTH, clipped(movie, 511)), "saturated");
  }

  private static Movie clipped(Movie movie, double ceiling) {
    return Lab.flawed(movie, (frame, c) -> Arrays.setAll(c, i -> Math.min(ceiling, c[i])));
  }

  @Test
  public void hotAndMissingPixelsAreNoBeads() {
    Lab.Flaw flaw =
        (frame, counts) -> {
          new Random(1).ints(60, 0, counts.length).forEach(i -> counts[i] += 3000);
          new Random(2).ints(20, 0, counts.length).forEach(i -> counts[i] = Double.NaN);
        };
    assertCalibrates(TRUTH, Lab.flawed(new Simulation(TRUTH, BEADS), flaw));
  }

  @Test
  public void bleachingIsNoGain() {
    Setup fading = TRUTH.toBuilder().bleaching(0.03).build();
    assertCalibrates(TRUTH, new Simulation(fading, BEADS.frames(2)));
    Movie oneSweep = new Simulation(fading, BEADS.frames(1));
    Setup told = Lab.nominal(TRUTH).toBuilder().bleaching(0.03).build();
    Lab.assertGains(
        TRUTH.planeGains(),
        CoverslipBeads.calibrate(oneSweep, told, lab).setup().planeGains(),
        0.02);
    Setup thereAndBack =
        fading.toBuilder()
            .angles(62, 67, 73, 73, 67, 62)
            .planeGains(1.2, 1, 0.8, 0.8, 1, 1.2)
            .build();
    assertCalibrates(thereAndBack, new Simulation(thereAndBack, BEADS.frames(1)));
    assertEquals(Collections.emptyList(), lab.warnings);
    CoverslipBeads.calibrate(new Simulation(TRUTH, BEADS.frames(2)), told, lab);
    lab.assertWarned("Leave bleaching blank");
  }

  @Test
  public void warnsOfReversedAngles() {
    Setup reversed = Microscopes.tirf().toBuilder().angles(73, 67.5, 64, 62).build();
    CoverslipBeads.calibrate(new Simulation(Microscopes.tirf(), BEADS), reversed, lab);
    lab.assertWarned("reversed");
  }

  @Test
  public void warnsOfBeadsAtManyHeightsAndOfDimOnes() {
    CoverslipBeads.calibrate(new Simulation(TRUTH, BEADS.sample(Scene.Sample.RAISED)), TRUTH, lab);
    lab.assertWarned("different heights");
    lab.warnings.clear();
    CoverslipBeads.calibrate(new Simulation(TRUTH, BEADS.spots(10).photons(1500)), TRUTH, lab);
    lab.assertWarned("brighter");
  }

  @Test
  public void refusesAStackWithNoBeads() {
    Movie blank = new Simulation(TRUTH, BEADS.spots(0).unevenBackground(true));
    Movie zero = Lab.flawed(blank, (frame, counts) -> Arrays.fill(counts, 0));
    for (Movie movie : Arrays.asList(blank, zero, new Simulation(TRUTH, BEADS.size(3, 2)))) {
      assertRefused(() -> CoverslipBeads.calibrate(movie, TRUTH, lab), "No usable bead");
    }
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
    Movie movie = new Simulation(TRUTH, BEADS);
    assertThrows(
        CancellationException.class, () -> CoverslipBeads.calibrate(movie, TRUTH, canceled));
  }
}
