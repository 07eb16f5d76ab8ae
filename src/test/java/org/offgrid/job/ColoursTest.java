package org.offgrid.job;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Progress;
import org.offgrid.cli.Main;
import org.offgrid.evaluate.Score;
import org.offgrid.image.Plane;
import org.offgrid.io.ImageSource;
import org.offgrid.math.PointTree;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Pixels;
import org.offgrid.postprocess.Filter;
import org.offgrid.table.Spots;
import org.offgrid.table.TableFile;

/** Two colours from the stack and its beads to one table, as a user gets there. */
public class ColoursTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private Path file(String name) {
    return folder.getRoot().toPath().resolve(name);
  }

  /** Returns what the command said. */
  private String run(int exit, String line) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    System.setOut(new PrintStream(said));
    System.setErr(System.out);
    try {
      int code = Main.run(line.replace("@", folder.getRoot() + File.separator).split(" (?=\\w+=)"));
      assertEquals(line + ": " + said, exit, code);
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
    return said.toString();
  }

  private void runQuietly(String line) {
    String said = run(0, line);
    assertFalse(said, said.contains("Warning"));
  }

  private void assertSays(int exit, String line, String words) {
    String said = run(exit, line);
    assertTrue(said, said.contains(words));
  }

  private void simulate(String keys) {
    runQuietly("simulate output=@a.tif " + keys);
    runQuietly("calibrate input=@a.views.tif mode=views setup=@a.setup output=@b.setup");
  }

  private Spots spots(String name) {
    return Spots.of(TableFile.read(file(name), Progress.SILENT));
  }

  private static Spots inChannel(Spots spots, int channel) {
    return spots.select(Filter.rows("filter", "channel == " + channel, spots.table()));
  }

  @Test
  public void eachLayoutGivesTrueHeightsInTheFirstViewsPlaces() {
    for (String layout : Arrays.asList("channels", "left-right", "top-bottom")) {
      simulate("width=72 frames=8 spots=15 spacing=600 photons=20000 views=" + layout);
      runQuietly("localize input=@a.tif setup=@b.setup output=@a.csv");
      Score score = Score.of(inChannel(spots("a.truth.csv"), 2), spots("a.csv"));
      assertTrue(layout + score, score.recall() > 0.97 && score.rmseXy() < 4 && score.rmseZ() < 7);
    }
  }

  @Test
  public void aRunRepeatsFromItsSetupAndInParts() throws IOException {
    simulate(
        "preset=flat width=64 frames=40 spots=8 blinkLength=8 motion=20 photons=20000 aperture=1.4 views=left-right");
    run(0, "localize input=@a.tif setup=@b.setup emitters=moving output=@a,b.csv");
    run(0, "batch input=@a.tif setup=@b.setup emitters=moving parts=2 output=@parts");
    assertSays(
        0,
        "batch input=@a.tif setup=@b.setup emitters=moving parts=2 output=@parts",
        "already done");
    run(0, "localize input=@a.tif setup=@a,b.csv.setup output=@c.csv");
    run(0, "localize input=@a.tif setup=@parts/a.csv.setup output=@d.csv");
    for (String table : Arrays.asList("parts/a.csv", "c.csv", "d.csv")) {
      assertEquals(table, Files.readAllLines(file("a,b.csv")), Files.readAllLines(file(table)));
    }
    assertTrue(Files.exists(file("parts/a.csv.view2.psf.tif")));
    assertTrue(Score.of(spots("a.truth.csv"), spots("c.csv")).links() > 0.95);
  }

  @Test
  public void vesiclesGetTheirHeightAboveTheMembrane() {
    simulate(
        "sample=membrane views=left-right width=96 frames=6 spots=40 spacing=600 photons=20000 zMin=50");
    run(0, "depthmap input=@a.tif setup=@b.setup channel=1 output=@map.tif");
    runQuietly("localize input=@a.tif setup=@b.setup channel=2 output=@a.csv");
    run(0, "postprocess input=@a.csv surface=@map.tif filter=z_above > -1000 output=@b.csv");
    Spots truth = spots("a.truth.csv");
    Spots found = spots("b.csv");
    PointTree tree = new PointTree(IntStream.range(0, truth.size()).toArray(), truth::x, truth::y);
    SummaryStatistics errors = new SummaryStatistics();
    Quantiles scaled = new Quantiles();
    try (ImageSource heights = ImageSource.open(file("a.heights.tif"))) {
      Plane membrane = Pixels.plane(Movies.asOneFrame(heights), 0, 0);
      for (int row = 0; row < found.size(); row++) {
        int spot = tree.nearest(found.x(row), found.y(row));
        double error =
            found.table().column("z_above").get(row)
                - truth.z(spot)
                + membrane.between(truth.x(spot) / 100 - 0.5, truth.y(spot) / 100 - 0.5);
        if (!Double.isNaN(error)) {
          errors.addValue(error);
          scaled.add(Math.abs(error) / found.table().column("uncertainty_z_above").get(row));
        }
      }
    }
    assertTrue(errors.getN() > 50 && found.size() < spots("a.csv").size());
    assertEquals(0, errors.getMean(), 5);
    assertEquals(0.67, scaled.median(), 0.3);
    assertSays(2, "postprocess input=@a.csv surface=@a.tif output=@b.csv", "Depth Map");
  }

  @Test
  public void theNearestRowIsOfAnotherChannel() throws IOException {
    Files.write(
        file("a.csv"),
        Arrays.asList(
            "frame,x [nm],y [nm],z [nm],channel",
            "1,0,0,10,1",
            "1,1,0,10,1",
            "1,30,40,25,2",
            "2,3,4,5,2"));
    runQuietly("postprocess input=@a.csv nearest=frame output=@b.csv");
    assertEquals(50, spots("b.csv").table().column("distance_xy").get(0), 0);
    assertArrayEquals(
        new double[] {15, 15, -15, Double.NaN},
        spots("b.csv").table().column("distance_z").toArray(),
        0);
    runQuietly("postprocess input=@a.csv nearest=movie keepLast=distance_xy < 6 output=@b.csv");
    assertArrayEquals(
        new double[] {-5, -5, 5}, spots("b.csv").table().column("distance_z").toArray(), 0);
  }

  @Test
  public void whatIsMissingIsNamed() throws IOException {
    simulate("width=64 frames=2 spots=8 views=channels");
    assertSays(0, "localize input=@a.tif setup=@a.setup output=@a.csv", "not registered");
    assertSays(
        0, "localize input=@a.tif setup=@b.setup viewSetups=none output=@a.csv", "one wavelength");
    assertSays(
        2, "localize input=@a.tif setup=@b.setup viewSetups=@a.1.setup,@gone.setup", "gone.setup");
    assertSays(2, "calibrate input=@a.tif setup=@a.setup mode=views", "Too few beads");
    Files.write(file("a.2.setup"), Collections.singleton("wavelength=blue"));
    assertSays(2, "localize input=@a.tif setup=@b.setup", "a.2.setup");
    runQuietly("simulate output=@a.tif width=48 frames=2 spots=8 views=channels");
    assertSays(2, "localize input=@a.tif setup=@b.setup", "64 x 64 pixels");
  }
}
