package org.offgrid.calibrate;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.imglib2.img.array.ArrayImgs;
import org.junit.Test;
import org.offgrid.Refusals;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Pixels;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/** The camera's values and maps come back from dark and lit frames. */
public class CameraCalibrationTest {
  private static final int SIDE = 32;
  private static final int PIXELS = SIDE * SIDE;
  private static final Setup SCMOS = Microscopes.flat();

  private final Lab lab = new Lab();

  private static Simulation lit(Setup camera, double photons, int frames, long seed) {
    return new Simulation(
        camera,
        new Scene()
            .size(SIDE, SIDE)
            .spots(0)
            .frames(frames)
            .background(photons)
            .seed(seed + (long) photons * 100));
  }

  private Setup assertCalibrates(Setup truth, Movie... movies) {
    Setup known = Setup.builder().emGain(truth.emGain()).build();
    Setup found = CameraCalibration.calibrate(Arrays.asList(movies), known, lab).setup();
    assertEquals(truth.cameraOffset().getAsDouble(), found.cameraOffset().getAsDouble(), 0.1);
    assertEquals(
        1, found.photonsPerAdu().getAsDouble() / truth.photonsPerAdu().getAsDouble(), 0.02);
    assertEquals(1, found.readNoise().getAsDouble() / truth.readNoise().getAsDouble(), 0.03);
    return found;
  }

  @Test
  public void camerasOfBothKindsWithLevelsInAnyOrder() {
    Setup emccd = SCMOS.toBuilder().emGain(200).photonsPerAdu(12).readNoise(50).build();
    Setup ccd = SCMOS.toBuilder().cameraOffset(1600).photonsPerAdu(1.9).readNoise(4).build();
    int seed = 0;
    for (Setup camera : Arrays.asList(SCMOS, SCMOS, emccd, ccd)) {
      seed++;
      assertCalibrates(
          camera,
          lit(camera, 400, 30, seed),
          lit(camera, 0, 100, seed),
          lit(camera, 20, 30, seed),
          lit(camera, 100, 30, seed));
    }
    assertEquals(Collections.emptyList(), lab.warnings);
  }

  @Test
  public void mapsHoldEachPixelsOffsetVarianceAndGain() {
    Random random = new Random(1);
    float[] truth = new float[3 * PIXELS];
    for (int i = 0; i < PIXELS; i++) {
      truth[i] = (float) (3 * random.nextGaussian());
      truth[PIXELS + i] = i % 100 == 7 ? 400 : (float) (10 * Math.exp(0.4 * random.nextGaussian()));
      truth[2 * PIXELS + i] = (float) (0.46 * (1 + 0.05 * random.nextGaussian()));
    }
    int dead = 300;
    truth[2 * PIXELS + dead] = Float.NaN;
    Setup threePlanes = Setup.builder().depths(100, 100, 100).build();
    Movie maps = Movies.of(ArrayImgs.floats(truth, SIDE, SIDE, 3), threePlanes.settings());
    List<Movie> movies = new ArrayList<>();
    for (double photons : new double[] {0, 300, 3000}) {
      movies.add(lit(SCMOS, photons, photons == 0 ? 400 : 50, 1).withCameraMaps(maps));
    }
    Calibration camera = CameraCalibration.calibrate(movies, SCMOS, lab);
    double offset = camera.setup().cameraOffset().getAsDouble();
    double[][] found = new double[3][];
    Arrays.setAll(found, map -> Pixels.plane(camera.maps().get(), map, 0).values);
    for (int i = 0; i < PIXELS; i++) {
      assertEquals(100 + truth[i], offset + found[0][i], Math.sqrt(truth[PIXELS + i]) / 4);
      assertEquals(1, found[1][i] / truth[PIXELS + i], 0.33);
      if (i != dead) {
        assertEquals(1, found[2][i] / truth[2 * PIXELS + i], 0.03);
      }
    }
    assertTrue(Double.isNaN(found[2][dead]));
  }

  @Test
  public void aFlickeringLampAddsNoNoise() {
    Movie[] movies = new Movie[61];
    movies[60] = lit(SCMOS, 0, 100, 1);
    for (int i = 0; i < 60; i++) {
      movies[i] = lit(SCMOS, (i % 2 == 0 ? 500 : 5000) * (1 + 0.05 * Math.sin(i)), 1, i);
    }
    assertCalibrates(SCMOS, movies);
  }

  @Test
  public void saturatedAndBentLevelsAreLeftOut() {
    Movie bent =
        Lab.flawed(
            lit(SCMOS, 20_000, 30, 1), (frame, c) -> Arrays.setAll(c, i -> 0.7 * c[i] + 1e4));
    assertCalibrates(
        SCMOS, lit(SCMOS, 0, 100, 1), lit(SCMOS, 200, 60, 1), bent, lit(SCMOS, 30_100, 30, 1));
    lab.assertWarned("saturated");
    lab.assertWarned("linear");
  }

  @Test
  public void warnsIfTheDarkestFramesAreLit() {
    CameraCalibration.calibrate(
        Arrays.asList(lit(SCMOS, 100, 20, 1), lit(SCMOS, 900, 20, 1)), SCMOS, lab);
    lab.assertWarned("not taken in the dark");
  }

  @Test
  public void aBlankFirstFrameIsNoDarkFrame() {
    Movie blank = Lab.flawed(lit(SCMOS, 0, 1, 1), (frame, counts) -> Arrays.fill(counts, 0));
    assertCalibrates(SCMOS, blank, lit(SCMOS, 0, 100, 1), lit(SCMOS, 200, 60, 1));
    lab.assertWarned("darker than");
  }

  @Test
  public void warnsIfTheLightIsNotEven() {
    Scene beads = new Scene().sample(Scene.Sample.BEADS).size(SIDE, SIDE).frames(20);
    CameraCalibration.calibrate(
        Arrays.asList(lit(SCMOS, 0, 20, 1), new Simulation(SCMOS, beads)), SCMOS, lab);
    lab.assertWarned("uneven");
  }

  @Test
  public void refusesTooFewFramesAndMixedSizes() {
    Movie dark = lit(SCMOS, 0, 20, 1);
    assertRefused("level of light", dark);
    assertRefused("dark frames, and there are 3", lit(SCMOS, 0, 3, 1), lit(SCMOS, 90, 20, 1));
    assertRefused("one size", dark, new Simulation(SCMOS, new Scene()));
  }

  private void assertRefused(String words, Movie... movies) {
    Refusals.assertRefused(
        () -> CameraCalibration.calibrate(Arrays.asList(movies), SCMOS, lab), words);
  }
}
