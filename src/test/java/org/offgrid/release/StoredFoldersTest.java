package org.offgrid.release;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import ij.ImageStack;
import ij.io.Opener;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.cli.Main;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Movie;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;

/** The calibrations and batches that release 1.0.0 wrote go on working. */
public class StoredFoldersTest {
  private static final Path STORED = Paths.get("src/test/resources/releases/1.0.0");

  /** The stacks' time when the batches ran, which git does not keep. */
  private static final FileTime THEN = FileTime.fromMillis(1_000_000_000_000L);

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Before
  public void copyTheFiles() throws IOException {
    try (Stream<Path> files = Files.walk(STORED)) {
      for (Path file : files.filter(Files::isRegularFile).collect(Collectors.toList())) {
        Path copy = at(STORED.relativize(file).toString());
        Files.createDirectories(copy.getParent());
        Files.setLastModifiedTime(Files.copy(file, copy), THEN);
      }
    }
  }

  @Test
  public void calibrationsKeepEveryValue() throws IOException {
    for (String name : Arrays.asList("calibration/beads.setup", "calibration/camera.setup")) {
      Map<String, String> values = SetupFile.values(SetupFile.read(at(name)));
      for (String line : Files.readAllLines(at(name))) {
        String[] words = line.split(" = ");
        if (!line.startsWith("#")) {
          boolean isFile = words[0].equals("cameraMaps");
          assertEquals(
              isFile ? at(name).resolveSibling(words[1]).toString() : words[1],
              values.get(words[0]));
        }
      }
    }
  }

  @Test
  public void cameraMapsKeepEveryPixel() {
    Path file = SetupFile.read(at("calibration/camera.setup")).cameraMaps().get();
    Movie maps = ImageSource.cameraMaps(file);
    ImageStack expected = new Opener().openImage(file.toString()).getStack();
    assertEquals(3, maps.frames() * maps.planes());
    for (int index = 0; index < 3; index++) {
      float[] pixels = new float[maps.width() * maps.height()];
      int i = 0;
      for (RealType<?> value :
          Views.flatIterable(maps.plane(index / maps.planes(), index % maps.planes()))) {
        pixels[i++] = value.getRealFloat();
      }
      assertArrayEquals((float[]) expected.getPixels(index + 1), pixels, 0);
    }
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
  public void finishedPartsAreNotRedoneAndJoinWhole() throws IOException {
    assertEquals(0, batch("stacks/b.tif", "parts", "parts=2", "part=2"));
    assertUntouched("parts");
    assertEquals(0, batch("stacks/b.tif", "parts", "parts=2"));
    assertSameCells("joined/b.csv", "parts/b.csv");
  }

  @Test
  public void aLostPartIsMadeAndJoinsTheKeptOne() throws IOException {
    Files.delete(at("parts/b.csv.frames-3-4"));
    assertEquals(0, batch("stacks/b.tif", "parts", "parts=2"));
    List<String> joined = Files.readAllLines(at("parts/b.csv"));
    List<String> kept = Files.readAllLines(STORED.resolve("parts/b.csv.frames-1-2"));
    assertEquals(Files.readAllLines(at("joined/b.csv")).size(), joined.size());
    for (int row = 0; row < joined.size(); row++) {
      assertTrue(joined.get(row), row >= kept.size() || joined.get(row).startsWith(kept.get(row)));
      assertEquals(joined.get(0).split(",", -1).length, joined.get(row).split(",", -1).length);
    }
  }

  /** Only the summary is written again, and it loses no cell. */
  private void assertUntouched(String output) throws IOException {
    for (File file : STORED.resolve(output).toFile().listFiles()) {
      String name = output + "/" + file.getName();
      if (file.getName().equals("summary.csv")) {
        assertSameCells(name, name);
      } else {
        assertEquals(name, THEN, Files.getLastModifiedTime(at(name)));
        assertArrayEquals(name, Files.readAllBytes(file.toPath()), Files.readAllBytes(at(name)));
      }
    }
  }

  private void assertSameCells(String stored, String written) {
    Table then = CsvReader.read(STORED.resolve(stored));
    Table now = CsvReader.read(at(written));
    assertEquals(then.headers(), now.headers().subList(0, then.headers().size()));
    for (int i = 0; i < then.headers().size(); i++) {
      assertArrayEquals(then.columns().get(i).toArray(), now.columns().get(i).toArray(), 0);
      for (int row = 0; row < then.size(); row++) {
        assertEquals(then.columns().get(i).text(row), now.columns().get(i).text(row));
      }
    }
  }

  private int batch(String input, String output, String... more) {
    String[] words = {
      "batch", key("input", input), key("output", output), key("setup", "scope.setup")
    };
    return launch(words, more);
  }

  private static int launch(String[] words, String... more) {
    List<String> all = new ArrayList<>(Arrays.asList(words));
    all.addAll(Arrays.asList(more));
    return Main.run(all.toArray(new String[0]));
  }

  private String key(String name, String file) {
    return name + "=" + at(file);
  }

  private Path at(String name) {
    return folder.getRoot().toPath().resolve(name);
  }
}
