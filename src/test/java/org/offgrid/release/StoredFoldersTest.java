package org.offgrid.release;

import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.Test;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Movie;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Spots;

/** The calibrations and batches that release 1.0.0 wrote go on working. */
public class StoredFoldersTest extends StoredRelease {
  public StoredFoldersTest() {
    super("1.0.0");
  }

  @Test
  public void calibrationsKeepEveryValue() throws IOException {
    assertKeepsEveryValue("calibration/beads.setup");
    assertKeepsEveryValue("calibration/camera.setup");
  }

  @Test
  public void cameraMapsKeepEveryPixel() {
    Path file = SetupFile.read(at("calibration/camera.setup")).cameraMaps().get();
    Movie maps = ImageSource.cameraMaps(file);
    assertEquals(3, maps.planes());
    assertPlanes(file, maps);
  }

  @Test
  public void theSetupBesideATableRepeatsItsRun() {
    String[] words = {"localize", key("input", "stacks/a.tif"), key("setup", "batch/a.csv.setup")};
    assertEquals(0, launch(words, key("output", "again.csv")));
    Spots then = Spots.of(CsvReader.read(at("batch/a.csv")));
    Spots now = Spots.of(CsvReader.read(at("again.csv")));
    assertEquals(then.size(), now.size());
    for (int row = 0; row < then.size(); row++) {
      assertEquals(then.x(row), now.x(row), 2);
      assertEquals(then.y(row), now.y(row), 2);
      assertEquals(then.z(row), now.z(row), 3);
    }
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
  public void aMovieLeftInPartsIsDoneAgain() throws IOException {
    assertEquals(0, batch("stacks/b.tif", "parts", "parts=2"));
    assertEquals(0, batch("stacks/b.tif", "anew"));
    assertEquals(Files.readAllLines(at("anew/b.csv")), Files.readAllLines(at("parts/b.csv")));
  }
}
