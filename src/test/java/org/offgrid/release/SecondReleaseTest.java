package org.offgrid.release;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.Test;
import org.offgrid.io.ImageSource;
import org.offgrid.io.PsfFile;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Pixels;
import org.offgrid.psf.PsfSamples;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;

/** Each kind of file that release 1.1.0 wrote opens whole, and is used as it was then. */
public class SecondReleaseTest extends StoredRelease {
  public SecondReleaseTest() {
    super("1.1.0");
  }

  @Test
  public void aTableKeepsEveryCell() throws IOException {
    List<String> lines = Files.readAllLines(at("cell.csv"));
    Table table = CsvReader.read(at("cell.csv"));
    assertEquals(Arrays.asList(lines.get(0).replace("\"", "").split(",")), table.headers());
    assertEquals(12, table.size());
    for (int row = 0; row < table.size(); row++) {
      String[] cells = lines.get(row + 1).split(",");
      assertEquals(15, cells.length);
      for (int column = 0; column < cells.length; column++) {
        assertEquals(Double.parseDouble(cells[column]), table.columns().get(column).get(row), 0);
      }
    }
  }

  @Test
  public void setupsKeepEveryValue() throws IOException {
    for (String name :
        Arrays.asList(
            "cell.csv.setup",
            "learned/cell.csv.setup",
            "psf/scope.setup",
            "camera/scope.setup",
            "flat/cell.setup",
            "depth/heights.tif.setup",
            "batch/b.csv.setup")) {
      assertKeepsEveryValue(name);
    }
  }

  @Test
  public void theSetupBesideATableRepeatsItsRun() {
    assertRepeats("stacks/b.tif", "cell.csv.setup", "cell.csv", 12);
  }

  /** The stack holds the first 4 of the 40 frames from which the PSF was learned. */
  @Test
  public void aLearnedPsfIsReadAndUsed() {
    PsfSamples psf = wholePsf("learned/cell.csv.psf.tif");
    assertEquals(100, psf.pixelSize, 0);
    assertNotEquals(PsfSamples.Axis.HEIGHT, psf.axis);
    assertRepeats("learned/cell.tif", "learned/cell.csv.setup", "learned/cell.csv", 16);
  }

  @Test
  public void aMeasuredPsfGivesTheSameHeights() {
    PsfSamples psf = wholePsf("psf/scope.psf.tif");
    assertEquals(PsfSamples.Axis.HEIGHT, psf.axis);
    assertArrayEquals(
        new double[] {110, 2, -150, 25},
        new double[] {psf.pixelSize, psf.oversampling, psf.first, psf.step},
        0);
    assertRepeats("psf/cell.tif", "psf/scope.setup", "psf/cell.csv", 8);
  }

  @Test
  public void cameraMapsAreReadAndUsed() {
    Path file = SetupFile.read(at("camera/scope.setup")).cameraMaps().get();
    assertPlanes(file, ImageSource.cameraMaps(file));
    assertRepeats("stacks/b.tif", "batch/b.csv.setup", "batch/b.csv", 12);
  }

  @Test
  public void aFlatFieldIsReadAndUsed() {
    Settings setup = SetupFile.read(at("flat/cell.setup")).settings();
    Path file = setup.get(Keys.ILLUMINATION);
    assertPlanes(file, ImageSource.illumination(file, setup));
    assertRepeats("flat/cell.tif", "flat/cell.setup", "flat/cell.csv", 9);
  }

  @Test
  public void aDepthMapOpensAndItsSetupMakesItAgainInItsPlace() {
    float[][] then = wholeImage("depth/heights.tif");
    assertEquals(3, then.length);
    assertEquals(1, wholeImage("depth/heights.misfit.tif").length);
    String[] words = {
      "depthmap", key("input", "cells/cell.tif"), key("setup", "depth/heights.tif.setup")
    };
    assertEquals(0, launch(words, key("output", "depth/heights.tif")));
    float[] now = wholeImage("depth/heights.tif")[0];
    assertEquals(1600, now.length);
    long within =
        IntStream.range(0, now.length)
            .filter(i -> Math.abs(now[i] - then[0][i]) <= then[2][i])
            .count();
    assertTrue(within + " heights are within their uncertainties", within > 0.95 * now.length);
  }

  @Test
  public void aFinishedBatchIsNotRedone() throws IOException {
    assertEquals(0, batch("stacks", "batch", key("cameraMaps", "batch/maps.tif")));
    assertUntouched("batch");
  }

  @Test
  public void aJoinedMovieIsNotRedone() throws IOException {
    assertEquals(0, batch("stacks/b.tif", "joined", "parts=2"));
    assertUntouched("joined");
  }

  @Test
  public void finishedDepthMapsAreNotRedone() throws IOException {
    String[] words = {"batch", "job=depthmap", key("input", "cells"), key("output", "maps")};
    assertEquals(0, launch(words, key("setup", "membrane.setup")));
    assertUntouched("maps");
  }

  @Test
  public void aHalfDoneMovieIsDoneAgain() throws IOException {
    assertEquals(0, batch("stacks/b.tif", "parts", "parts=2"));
    assertEquals(0, batch("stacks/b.tif", "anew"));
    assertEquals(Files.readAllLines(at("anew/b.csv")), Files.readAllLines(at("parts/b.csv")));
    assertSameSpots("joined/b.csv", "parts/b.csv", 12);
    assertEquals(
        "[b.csv, b.csv.setup, summary.csv]",
        new TreeSet<>(Arrays.asList(at("parts").toFile().list())).toString());
  }

  private PsfSamples wholePsf(String name) {
    PsfSamples psf = PsfFile.read(at(name));
    assertPlanes(at(name), psf.count(), psf::slice);
    return psf;
  }

  private float[][] wholeImage(String name) {
    try (ImageSource image = ImageSource.open(at(name))) {
      float[][] planes = new float[image.axes().size()][];
      Arrays.setAll(planes, index -> Pixels.floats(image.plane(index)));
      assertPlanes(at(name), planes.length, index -> planes[index]);
      assertEquals(100, image.pixelSize().getAsDouble(), 0);
      return planes;
    }
  }

  private void assertRepeats(String stack, String setup, String table, int rows) {
    String[] words = {"localize", key("input", stack), key("setup", setup)};
    assertEquals(0, launch(words, key("output", "again.csv")));
    assertSameSpots(table, "again.csv", rows);
  }

  /** Each of a stored table's first rows is found again, within its uncertainties. */
  private void assertSameSpots(String table, String written, int rows) {
    Spots then = Spots.of(CsvReader.read(stored.resolve(table)));
    Spots now = Spots.of(CsvReader.read(at(written)));
    assertEquals(rows, now.size());
    assertEquals(then.dimensions(), now.dimensions());
    for (int row = 0; row < rows; row++) {
      int old = row;
      assertTrue(
          table + ", row " + (row + 1),
          IntStream.range(0, rows).anyMatch(other -> areSame(then, old, now, other)));
    }
  }

  private static boolean areSame(Spots then, int row, Spots now, int other) {
    boolean isNear = then.frame(row) == now.frame(other);
    for (int axis = 0; axis < then.dimensions(); axis++) {
      double shift = now.axis(axis).get(other) - then.axis(axis).get(row);
      isNear &= Math.abs(shift) <= then.uncertainty(axis).get(row);
    }
    double photons = then.table().find(Quantity.INTENSITY).get(row);
    double change = now.table().find(Quantity.INTENSITY).get(other) - photons;
    // The table gives no uncertainty of the photons. With background, it is about twice shot noise.
    return isNear && Math.abs(change) <= 2 * Math.sqrt(photons);
  }
}
