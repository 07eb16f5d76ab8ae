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
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Before;
import org.junit.Rule;
import org.junit.rules.TemporaryFolder;
import org.offgrid.cli.Main;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Table;

/** Gives each test its own copy of the files that a release wrote. Never edit those. */
public abstract class StoredRelease {
  /** The stacks' time when the batches ran, which git does not keep. */
  private static final FileTime THEN = FileTime.fromMillis(1_000_000_000_000L);

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  /** The files as they were written. */
  final Path stored;

  StoredRelease(String version) {
    stored = Paths.get("src/test/resources/releases", version);
  }

  @Before
  public void copyTheFiles() throws IOException {
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.filter(Files::isRegularFile).collect(Collectors.toList())) {
        Path copy = at(stored.relativize(file).toString());
        Files.createDirectories(copy.getParent());
        Files.setLastModifiedTime(Files.copy(file, copy), THEN);
      }
    }
  }

  /** Every line of a setup file is read as it stands, with files found beside it. */
  void assertKeepsEveryValue(String name) throws IOException {
    Map<String, String> values = SetupFile.values(SetupFile.read(at(name)));
    List<String> lines = Files.readAllLines(at(name));
    lines.removeIf(line -> line.startsWith("#"));
    assertTrue(name, lines.size() > 10);
    for (String line : lines) {
      String[] words = line.split(" = ");
      boolean isFile = words[1].endsWith(".tif");
      assertEquals(
          name,
          isFile ? at(name).resolveSibling(words[1]).toString() : words[1],
          values.get(words[0]));
    }
  }

  /** The planes that ImageJ finds in a file are these. */
  static void assertPlanes(Path file, int count, IntFunction<float[]> planes) {
    ImageStack expected = new Opener().openImage(file.toString()).getStack();
    assertEquals(expected.size(), count);
    for (int index = 0; index < count; index++) {
      assertArrayEquals(
          (float[]) expected.getProcessor(index + 1).convertToFloat().getPixels(),
          planes.apply(index),
          0);
    }
  }

  static void assertPlanes(Path file, Movie frame) {
    assertEquals(1, frame.frames());
    assertPlanes(file, frame.planes(), index -> Pixels.floats(frame.plane(0, index)));
  }

  /** Only the summary is written again, and it loses no cell. */
  void assertUntouched(String output) throws IOException {
    for (File file : stored.resolve(output).toFile().listFiles()) {
      String name = output + "/" + file.getName();
      if (file.getName().equals("summary.csv")) {
        assertSameCells(name, name);
      } else {
        assertEquals(name, THEN, Files.getLastModifiedTime(at(name)));
        assertArrayEquals(name, Files.readAllBytes(file.toPath()), Files.readAllBytes(at(name)));
      }
    }
  }

  void assertSameCells(String original, String written) {
    Table then = CsvReader.read(stored.resolve(original));
    Table now = CsvReader.read(at(written));
    assertEquals(then.headers(), now.headers().subList(0, then.headers().size()));
    for (int i = 0; i < then.headers().size(); i++) {
      assertArrayEquals(then.columns().get(i).toArray(), now.columns().get(i).toArray(), 0);
      for (int row = 0; row < then.size(); row++) {
        assertEquals(then.columns().get(i).text(row), now.columns().get(i).text(row));
      }
    }
  }

  int batch(String input, String output, String... more) {
    String[] words = {
      "batch", key("input", input), key("output", output), key("setup", "scope.setup")
    };
    return launch(words, more);
  }

  static int launch(String[] words, String... more) {
    List<String> all = new ArrayList<>(Arrays.asList(words));
    all.addAll(Arrays.asList(more));
    return Main.run(all.toArray(new String[0]));
  }

  String key(String name, String file) {
    return name + "=" + at(file);
  }

  Path at(String name) {
    return folder.getRoot().toPath().resolve(name);
  }
}
