package org.offgrid.track;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.util.Random;
import net.imglib2.img.array.ArrayImgs;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.camera.Illumination;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.run.Run;
import org.offgrid.setup.Settings;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/** Flat fields, good and bad. */
public class IlluminationTest {
  private static final int SIDE = 80;
  private static final double OFFSET = 100;

  /** Light in ADU at a pixel's centre. */
  private interface Light {
    double at(int plane, double x, double y);
  }

  private static Movie dye(int planes, double ceiling, Light light) {
    Random random = new Random(1);
    float[] adu = new float[SIDE * SIDE * planes];
    for (int i = 0; i < adu.length; i++) {
      double mean = light.at(i / SIDE / SIDE, i % SIDE + 0.5, i / SIDE % SIDE + 0.5);
      adu[i] =
          (float) Math.min(ceiling, OFFSET + mean + Math.sqrt(mean + 9) * random.nextGaussian());
    }
    return Movies.of(ArrayImgs.floats(adu, SIDE, SIDE, planes), Settings.DEFAULTS);
  }

  private static Illumination read(Movie dye) {
    return new Illumination(dye, OFFSET, SIDE, SIDE, 4);
  }

  private static double fringes(int plane, double x, double y) {
    return 1 + 0.2 * Math.sin(2 * Math.PI * (x + plane * y) / 80 + plane);
  }

  @Test
  public void eachPlaneIsRelativeToItsMeanAndFreeOfNoiseAndHotPixels() {
    Light hot =
        (plane, x, y) ->
            x == 30.5 && y == 30.5 ? 50_000 : 4000 * fringes(plane, x, y) / (1 + plane);
    Illumination light = read(dye(4, 1e9, hot));
    for (int plane = 0; plane < 4; plane++) {
      for (double at = 4.3; at < SIDE - 4; at += 1.31) {
        assertEquals(fringes(plane, at, at), light.at(plane, at, at), 0.03);
      }
    }
    assertEquals(0, light.darkShare(), 0);
  }

  @Test
  public void aHoleInOnePlaneIsDarkAndLeavesTheRatiosElsewhere() {
    Illumination light = read(dye(4, 1e9, (plane, x, y) -> plane == 2 && x < 20 ? 0 : 5000));
    assertTrue(light.isDark(20.5, 40));
    assertFalse(light.isDark(32, 40));
    assertEquals(1, light.at(2, 32, 40) / light.at(0, 32, 40), 0.01);
  }

  @Test
  public void refusesWhatIsNoFlatFieldOfTheStack() {
    Movie even = dye(4, 1e9, (plane, x, y) -> 5000);
    assertRefused(() -> new Illumination(even, OFFSET, 64, SIDE, 4), "80 x 80 pixels");
    assertRefused(() -> new Illumination(even, OFFSET, SIDE, SIDE, 3), "has 4 planes");
    assertRefused(() -> read(dye(4, 1e9, (plane, x, y) -> plane == 1 ? 0 : 5000)), "Plane 2");
    assertRefused(
        () -> read(dye(4, 4095, (plane, x, y) -> 3600 * fringes(plane, x, y))), "saturated");
  }

  @Test
  public void darkPlacesGetNoRowsAndLargeOnesUnderSpotsAnError() {
    Scene scene = new Scene().sample(Scene.Sample.RANDOM).size(SIDE, SIDE).spots(25).photons(6000);
    Simulation movie = new Simulation(Microscopes.tirf(), scene.frames(8));
    Run run = new Run(movie, Trial.untold(movie));
    run.withIllumination(dye(4, 1e9, (plane, x, y) -> x < 6 && y < 6 ? 0 : 5000));
    Trial trial = new Trial(movie, run).assertWarnings("gets no rows");
    Trial even = new Trial(movie);
    assertEquals(
        even.mean((emitter, row) -> row.z() - emitter.z()),
        trial.mean((emitter, row) -> row.z() - emitter.z()),
        0.7);
    assertTrue(trial.rows.stream().noneMatch(row -> row.x() < 1200 && row.y() < 1200));
    run.withIllumination(dye(4, 1e9, (plane, x, y) -> x < 30 ? 0 : 5000));
    assertRefused(() -> run.execute(Progress.SILENT, (frame, rows) -> {}), "has bright spots");
  }
}
