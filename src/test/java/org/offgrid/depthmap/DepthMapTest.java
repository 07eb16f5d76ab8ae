package org.offgrid.depthmap;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;
import static org.offgrid.depthmap.Layers.SIDE;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.imglib2.FinalInterval;
import net.imglib2.img.array.ArrayImgs;
import org.junit.Test;
import org.offgrid.Refusals;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Pixels;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/** Heights, their errors, the background and the warnings, on samples whose truth is known. */
public class DepthMapTest {
  private static final Settings SETUP = Layers.SETUP.settings();
  private static final int CENTRE = SIDE / 2 * SIDE + SIDE / 2;

  private final Refusals.Warnings warnings = new Refusals.Warnings();
  private Settings used;

  @Test
  public void aSimulatedCellIsMappedWithHonestErrors() {
    Scene scene = new Scene().sample(Scene.Sample.MEMBRANE).size(160, 160).frames(1).photons(2500);
    Simulation cell = new Simulation(Microscopes.tirf(), scene);
    DepthMap map = quiet(new DepthMapper(cell, cell.setup().settings()));
    double[] z = new double[map.z.length];
    double[] photons = new double[z.length];
    Pixels.copy(cell.heights().get().plane(0, 0), new Box().set(0, 0, 160, 160), z, 0);
    Pixels.copy(cell.heights().get().plane(0, 1), new Box().set(0, 0, 160, 160), photons, 0);
    int[] lit = IntStream.range(0, z.length).filter(i -> photons[i] > 100).toArray();
    assertEquals(0, mean(lit, i -> map.z[i] - z[i]), 1.5);
    assertEquals(0, Math.sqrt(mean(lit, i -> Math.pow(map.z[i] - z[i], 2))), 4.5);
    assertEquals(1.1, Math.sqrt(mean(lit, i -> Math.pow((map.z[i] - z[i]) / map.error[i], 2))), .3);
    assertEquals(1, mean(lit, i -> map.photons[i] / photons[i]), 0.005);
    int[] dark = IntStream.range(0, z.length).filter(i -> photons[i] < 1).toArray();
    assertEquals(0, mean(dark, i -> Float.isNaN(map.z[i]) ? 0 : 1), 0.005);
  }

  @Test
  public void withoutSmoothingEachPixelHasItsOwnHonestError() {
    DepthMap map = quiet(new DepthMapper(Layers.disc(120, 1000), SETUP).withSmoothing(0));
    assertEquals(1, mean(middle(), i -> Math.pow((map.z[i] - 120) / map.error[i], 2)), 0.1);
    assertEquals(1, mean(middle(), i -> map.misfit[i]), 0.25);
    DepthMap smooth = quiet(new DepthMapper(Layers.disc(120, 1000), SETUP));
    assertTrue(rms(smooth, 120) < rms(map, 120) / 5);
  }

  @Test
  public void anEdgeIsKeptWhetherOrNotTheLightShowsIt() {
    for (double dye : new double[] {1, Layers.SETUP.depthProfile().brightness(150)}) {
      double low = dye == 1 ? 1 : dye / Layers.SETUP.depthProfile().brightness(50);
      Layers step =
          new Layers()
              .add(
                  (x, y, frame) -> x < SIDE / 2 ? 50 : 150,
                  (x, y, frame) -> Layers.isInDisc(x, y) ? 8000 * (x < SIDE / 2 ? low : 1) : 0);
      DepthMap map = quiet(new DepthMapper(step, SETUP));
      int[] beside = Arrays.stream(middle()).filter(i -> i % SIDE == SIDE / 2 - 2).toArray();
      assertEquals(50, mean(beside, i -> map.z[i]), 4);
      assertEquals(150, mean(beside, i -> map.z[i + 3]), 4);
    }
  }

  @Test
  public void twoLayersOrWrongAnglesShowAsMisfit() {
    Layers two =
        Layers.disc(0, 3000)
            .add((x, y, frame) -> 350, (x, y, frame) -> Layers.isInDisc(x, y) && x > 48 ? 2e4 : 0);
    DepthMap map = map(new DepthMapper(two, SETUP));
    warnings.assertOne("One height does not explain");
    assertTrue(map.misfit[CENTRE + 15] > 10 && map.misfit[CENTRE - 15] < 5);
    map(new DepthMapper(Layers.disc(150, 5000), angles(62, 66, 68, 70, 73)));
    warnings.assertOne("One height does not explain");
  }

  @Test
  public void heightsPastABoundRestOnItWithAWarning() {
    DepthMap map = map(new DepthMapper(Layers.disc(300, 9000), SETUP.with(Keys.MAX_DEPTH, 250.0)));
    warnings.assertOne("Raise maxDepth");
    assertEquals(250, map.z[CENTRE], 0);
    assertEquals(0, rms(quiet(new DepthMapper(Layers.disc(0, 1000), SETUP)), 0), 2);
  }

  @Test
  public void aCellThatFillsTheFieldNeedsABlankOrNoBackground() {
    Layers full =
        new Layers()
            .add((x, y, f) -> 150, (x, y, f) -> 500 + 200 * Math.sin(x / 4.0) * Math.cos(y / 5.0));
    assertTrue(rms(map(new DepthMapper(full, SETUP)), 150) > 10);
    assertTrue(warnings.heard.get(0).contains("fills the field"));
    Layers blank = new Layers();
    blank.frames = 3;
    DepthMapper withBlank =
        new DepthMapper(full, SETUP).withBackground(BackgroundSource.blank(blank));
    assertEquals(0, rms(quiet(withBlank), 150), 5);
    Layers even = new Layers().add((x, y, frame) -> 150, (x, y, frame) -> 1000);
    even.background = (x, y, plane) -> 0;
    assertTrue(Float.isNaN(map(new DepthMapper(even, SETUP)).z[CENTRE]));
    warnings.assertOne("Nothing stands out");
    DepthMapper none = new DepthMapper(even, SETUP).withBackground(BackgroundSource.none());
    assertEquals(0, rms(quiet(none), 150), 3);
  }

  @Test
  public void theBackgroundMaySlopeOrComeFromARegion() {
    Layers sloped = Layers.disc(150, 2000);
    sloped.background = (x, y, plane) -> 20 + 0.1 * x;
    DepthMap map = quiet(new DepthMapper(sloped, SETUP));
    assertEquals(0, rms(map, 150), 3);
    assertTrue(Float.isNaN(map.z[SIDE - 1]));
    BackgroundSource strip = BackgroundSource.in(() -> new FinalInterval(SIDE, 15));
    DepthMapper mapper = new DepthMapper(Layers.disc(150, 1000), SETUP).withBackground(strip);
    double automatic = rms(quiet(new DepthMapper(Layers.disc(150, 1000), SETUP)), 150);
    assertEquals(automatic, rms(quiet(mapper), 150), 0.5);
    map(mapper.withBackground(BackgroundSource.in(() -> new FinalInterval(40, 40))));
    assertTrue(warnings.heard.get(0).contains("darker than the background"));
    assertRefused(() -> mapper.withBackground(BackgroundSource.in(() -> new FinalInterval(2, 2))));
  }

  @Test
  public void glowBesideTheCellIsLeftEmpty() {
    Layers glowing =
        Layers.disc(100, 6000)
            .add(
                (x, y, frame) -> 100,
                (x, y, frame) ->
                    x > 144
                        ? 0
                        : 2000 * Math.exp(Math.min(0, 32 - Math.hypot(x - 48, y - 48)) / 14));
    glowing.width = 2 * SIDE;
    DepthMap map = map(new DepthMapper(glowing, SETUP));
    warnings.assertOne("glow");
    assertEquals(100, map.z[48 * map.width + 48], 4);
    assertTrue(map.photons[48 * map.width + 92] > 200 && Float.isNaN(map.z[48 * map.width + 92]));
  }

  @Test
  public void fringesAreTakenOutByTheIllumination() {
    Layers cell = Layers.disc(100, 3000);
    cell.light = (x, y, plane) -> 1 + 0.2 * Math.sin((x + plane * y / 4.0) * Math.PI / 12 + plane);
    Layers dye = new Layers();
    dye.background = (x, y, plane) -> 5000;
    dye.light = cell.light;
    assertTrue(rms(map(new DepthMapper(cell, SETUP)), 100) > 15);
    DepthMap map = quiet(new DepthMapper(cell, SETUP).withIllumination(dye));
    assertEquals(0, rms(map, 100), 3);
    assertEquals(0, mean(middle(), i -> Math.pow((map.z[i] - 100) / map.error[i], 2)), 2);
  }

  @Test
  public void bleachingIsMeasuredAndARisingMembraneIsNotTakenForIt() {
    Layers fading = Layers.disc(100, 3000);
    fading.frames = 3;
    fading.bleaching = 0.03;
    assertEquals(0, rms(quiet(new DepthMapper(fading, SETUP)), 100), 2);
    assertEquals(0.03, used.get(Keys.BLEACHING), 0.002);
    assertTrue(rms(map(new DepthMapper(fading, SETUP.with(Keys.BLEACHING, 0.0))), 100) > 8);
    Layers rising =
        new Layers().add((x, y, f) -> 50 + 50 * f, (x, y, f) -> Layers.isInDisc(x, y) ? 3000 : 0);
    rising.frames = 3;
    assertEquals(0, rms(quiet(new DepthMapper(rising, SETUP.with(Keys.FIRST_FRAME, 3L))), 150), 3);
    assertEquals(0, used.get(Keys.BLEACHING), 0.002);
  }

  @Test
  public void cameraValuesAreEstimatedAndWrongOnesNoticed() {
    Layers cell =
        new Layers()
            .add(
                (x, y, f) -> 100,
                (x, y, f) -> 3000 / (1 + Math.exp(Math.hypot(x - 48, y - 48) - 32)));
    Settings unknown =
        SETUP
            .with(Keys.CAMERA_OFFSET, null)
            .with(Keys.PHOTONS_PER_ADU, null)
            .with(Keys.READ_NOISE, null);
    DepthMap map = quiet(new DepthMapper(cell, unknown));
    assertEquals(0.5, used.get(Keys.PHOTONS_PER_ADU), 0.05);
    assertEquals(100, used.get(Keys.CAMERA_OFFSET), 4);
    assertArrayEquals(map.z, quiet(new DepthMapper(cell, used)).z, 0);
    DepthMap wrong = map(new DepthMapper(cell, SETUP.with(Keys.PHOTONS_PER_ADU, 2.0)));
    warnings.assertOne("The noise is");
    assertEquals(1, mean(middle(), i -> wrong.error[i] / map.error[i]), 0.2);
  }

  @Test
  public void faultyPixelsGetNoHeightAndSpoilNoOther() {
    Layers cell = Layers.disc(100, 2000);
    cell.fault =
        (x, y, plane) ->
            y != 48 || plane != 1
                ? 0
                : x == 5 || x == 40 ? 5000 : x == 44 ? Double.NaN : x == 48 ? 1e5 : 0;
    DepthMap map = quiet(new DepthMapper(cell, SETUP));
    for (int x : new int[] {4, 5, 40, 44, 48}) {
      assertTrue("" + x, Float.isNaN(map.z[48 * SIDE + x]));
      assertTrue("" + x, x < 40 || Math.abs(map.z[48 * SIDE + x + 1] - 100) < 5);
    }
  }

  @Test
  public void cameraMapsTakeOutEachPixelsOffset() {
    Layers cell = Layers.disc(100, 1000);
    cell.fault = (x, y, plane) -> x / 8 % 2 * 30;
    float[] maps = new float[3 * SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++) {
      maps[i] = (float) cell.fault.at(i % SIDE, 0, 0);
      maps[SIDE * SIDE + i] = 9;
      maps[2 * SIDE * SIDE + i] = 0.5f;
    }
    Movie planes = Movies.of(ArrayImgs.floats(maps, SIDE, SIDE, 3), Settings.DEFAULTS);
    assertEquals(0, rms(quiet(new DepthMapper(cell, SETUP).withCameraMaps(planes)), 100), 3);
  }

  @Test
  public void tilesLeaveNoSeamAndThreadsChangeNothing() {
    Layers band = new Layers().add((x, y, f) -> 20 + x / 3.0, (x, y, f) -> y > 40 ? 4000 : 0);
    band.width = 601;
    DepthMap map = quiet(new DepthMapper(band, SETUP.with(Keys.THREADS, 1L)));
    assertArrayEquals(map.z, quiet(new DepthMapper(band, SETUP.with(Keys.THREADS, 3L))).z, 0);
    for (int x = 0; x < band.width; x++) {
      assertEquals(20 + x / 3.0, map.z[70 * band.width + x], 6);
    }
  }

  @Test
  public void planesThatCannotTellHeightsAreRefused() {
    assertRefused(() -> new DepthMapper(new Layers(), angles(65)), "at least two angles");
    assertRefused(() -> new DepthMapper(new Layers(), SETUP).withSmoothing(1.5), "in nm");
    assertRefused(
        () -> new DepthMapper(new Layers(), SETUP.with(Keys.FIRST_FRAME, 2L)), "1 frames");
    assertRefused(() -> map(new DepthMapper(new Layers(), angles(65, 65, 65, 65, 65))), "differ");
  }

  private static Settings angles(double... angles) {
    return SETUP.with(Keys.ANGLES, angles);
  }

  private DepthMap quiet(DepthMapper mapper) {
    DepthMap map = map(mapper);
    assertEquals(Collections.emptyList(), warnings.heard);
    return map;
  }

  private DepthMap map(DepthMapper mapper) {
    warnings.heard.clear();
    try (DepthMapRun run = mapper.start(warnings)) {
      DepthMap map = run.next();
      run.finish();
      used = run.setup();
      return map;
    }
  }

  /** Pixels well inside the disc. */
  private static int[] middle() {
    return IntStream.range(0, SIDE * SIDE)
        .filter(i -> Math.hypot(i % SIDE - SIDE / 2, i / SIDE - SIDE / 2) < SIDE / 4)
        .toArray();
  }

  private static double rms(DepthMap map, double z) {
    return Math.sqrt(mean(middle(), i -> Math.pow(map.z[i] - z, 2)));
  }

  private static double mean(int[] pixels, IntToDoubleFunction value) {
    return Arrays.stream(pixels).mapToDouble(value).average().getAsDouble();
  }
}
