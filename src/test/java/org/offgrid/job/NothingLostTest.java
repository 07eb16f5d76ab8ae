package org.offgrid.job;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Progress;
import org.offgrid.Refusals;
import org.offgrid.cli.Main;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewLayout;

/** Whichever of a run's files cannot be written, all stay as they were. */
public class NothingLostTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private static Map<String, String> contents(Path directory) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    for (File file : directory.toFile().listFiles(File::isFile)) {
      contents.put(
          file.getName(),
          new String(Files.readAllBytes(file.toPath()), StandardCharsets.ISO_8859_1));
    }
    return contents;
  }

  @Test
  public void eachFileOfARunFailsInTurn() throws IOException {
    Path stack = folder.getRoot().toPath().resolve("a.tif");
    Main.run(
        "simulate",
        "output=" + stack,
        "preset=flat",
        "width=64",
        "frames=8",
        "spots=8",
        "photons=20000",
        "aperture=1.4",
        "views=left-right");
    Setup setup = SetupFile.read(stack.resolveSibling("a.setup"));
    Path out = folder.newFolder().toPath();
    try (ImageSource image = ImageSource.open(stack)) {
      new FileRun(image, setup)
          .writingTo(out.resolve("a.csv"))
          .execute(Progress.SILENT, (frame, rows) -> {});
      Set<String> names = contents(out).keySet();
      assertTrue(
          names.toString(),
          names.containsAll(Arrays.asList("a.csv.view1.setup", "a.csv.view2.psf.tif")));
      for (String broken : names) {
        for (String name : names) {
          Files.write(out.resolve(name), "old".getBytes(StandardCharsets.UTF_8));
        }
        Map<String, String> before = contents(out);
        before.remove(broken);
        File file = out.resolve(broken).toFile();
        // A folder takes the file's place while the run is under way.
        Refusals.assertRefused(
            () ->
                new FileRun(image, setup)
                    .writingTo(out.resolve("a.csv"))
                    .execute(
                        Progress.SILENT,
                        (frame, rows) -> assertTrue(frame > 1 || file.delete() && file.mkdir())),
            broken);
        assertEquals(before, contents(out));
        assertTrue(file.delete());
      }
    }
  }

  @Test
  public void oddNamesStayTextInASetupFile() {
    Path file = folder.getRoot().toPath().resolve("a.setup");
    for (String name :
        Arrays.asList(
            "\"both\" #1.tif",
            "a] merge=true.csv",
            "'a' #b",
            "a\"\"b\"",
            "\u201ca\u201d #b",
            ",a,,b",
            "none")) {
      Path odd = file.resolveSibling(name);
      Settings setup =
          Settings.DEFAULTS
              .with(Keys.CAMERA_MAPS, odd)
              .with(Keys.VIEWS, ViewLayout.CHANNELS)
              .with(Keys.VIEW_SETUPS, new Path[] {odd, odd});
      SetupFile.write(file, Setup.of(setup));
      assertEquals(odd, SetupFile.read(file).cameraMaps().get().normalize());
      assertEquals(odd, SetupFile.read(file).settings().get(Keys.VIEW_SETUPS)[1].normalize());
    }
  }
}
