package org.offgrid.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileSaver;
import ij.process.ShortProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Progress;
import org.offgrid.cli.Main;
import org.offgrid.io.Acquisitions;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.table.CsvReader;

/** Folders, reruns and parts. */
public class BatchTest {
  private static final int SIDE = 32;
  private static final Setup SETUP = Microscopes.tirf();
  private static final FileTime LONG_AGO = FileTime.fromMillis(1_000_000_000_000L);

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private Path input;
  private Path output;

  @Before
  public void saveTwoStacks() throws IOException {
    input = folder.newFolder("my stacks [1]").toPath();
    output = input.resolveSibling("tables").resolve("new");
    save("a.tif", 1, 1);
    save("b.TIF", 2, 2);
  }

  @Test
  public void aBadFileIsReportedAndStopsNoOther() throws IOException {
    byte[] whole = Files.readAllBytes(input.resolve("a.tif"));
    Files.write(input.resolve("=cut.tif"), Arrays.copyOf(whole, whole.length / 2));
    Files.write(input.resolve("._a.tif"), new byte[3]);
    Files.write(input.resolve("notes.txt"), new byte[3]);
    assertEquals(1, launch());
    assertEquals("[a.csv, a.csv.setup, b.csv, b.csv.setup, summary.csv]", written());
    assertEquals(oneRun("b.TIF", SETUP), text("b.csv"));
    String[] rows = text("summary.csv").split("\n");
    assertTrue(rows[1], rows[1].matches("\"'=cut.tif\",\"failed\",{9}\".*truncated.*"));
    int spots = text("b.csv").split("\n").length - 1;
    assertTrue(rows[3], rows[3].startsWith("\"b.TIF\",\"done\",\"b.csv\",2," + spots + ",100,"));
    assertEquals(0, launch("pattern=?.tif"));
    assertEquals(2, launch("pattern=*.nd2"));
  }

  @Test
  public void aRerunDoesOnlyWhatIsMissingOrCannotBeTrusted() throws IOException {
    assertEquals("2 done, 0 already done, 0 failed", run(SETUP));
    String table = text("b.csv");
    String summary = text("summary.csv");
    Files.setLastModifiedTime(output.resolve("a.csv"), LONG_AGO);
    assertEquals("0 done, 2 already done, 0 failed", run(SETUP.toBuilder().threads(1).build()));
    assertEquals(summary, text("summary.csv"));

    String one = "1 done, 1 already done, 0 failed";
    Files.write(
        output.resolve("b.csv"), table.substring(0, table.indexOf('\n') + 1).getBytes(UTF_8));
    assertEquals(one, run(SETUP));
    Files.delete(output.resolve("b.csv.setup"));
    Path killed =
        output.resolve(".offgrid-draft-" + Integer.toHexString("b.csv".hashCode()) + "-1");
    Files.setLastModifiedTime(Files.createFile(killed), LONG_AGO);
    assertEquals(one, run(SETUP));
    assertEquals(table, text("b.csv"));
    assertEquals("[a.csv, a.csv.setup, b.csv, b.csv.setup, summary.csv]", written());
    Files.setLastModifiedTime(input.resolve("b.TIF"), LONG_AGO);
    assertEquals(one, run(SETUP));
    assertEquals(LONG_AGO, Files.getLastModifiedTime(output.resolve("a.csv")));
    assertEquals(
        "2 done, 0 already done, 0 failed", run(SETUP.toBuilder().significance(6).build()));
  }

  @Test
  public void aStopKeepsFinishedStacksAndNoPartOfAnother() {
    Progress stopInSecond =
        new Progress() {
          private volatile boolean stopped;

          @Override
          public void advance(long done, long total) {
            stopped |= 2 * done > total;
          }

          @Override
          public boolean isCanceled() {
            return stopped;
          }
        };
    BatchSummary summary =
        new Batch(input, null, SETUP.toBuilder().threads(1).build(), output, 1).run(stopInSecond);
    assertEquals("1 done, 0 already done, 0 failed, 1 still to do", summary.toString());
    assertEquals("[a.csv, a.csv.setup, summary.csv]", written());
  }

  @Test
  public void theJoinedPartsOfAMovieAreTheTableOfOneRun() throws IOException {
    save("movie.tif", 7, 3);
    Setup estimated = SetupFile.apply(SETUP.toBuilder().firstFrame(2), "psfSigma", "").build();
    Batch batch = new Batch(input.resolve("movie.tif"), null, estimated, output, 4);
    for (int part : new int[] {4, 1, 2}) {
      assertFalse(batch.runPart(part, Progress.SILENT).hasFailures());
    }
    assertFalse(Files.exists(output.resolve("movie.csv")));
    Files.write(output.resolve("movie.csv.frames-3-4"), new byte[0]);
    assertEquals("1 done, 0 already done, 0 failed", batch.run(Progress.SILENT).toString());
    assertEquals(oneRun("movie.tif", estimated), text("movie.csv"));
    assertEquals(
        SetupFile.read(input.resolve("one.csv.setup")),
        SetupFile.read(output.resolve("movie.csv.setup")));
    assertEquals("0 done, 1 already done, 0 failed", batch.runPart(1, Progress.SILENT).toString());
    assertEquals("[movie.csv, movie.csv.setup, summary.csv]", written());
  }

  @Test
  public void theSharesOfAFolderCoverItOnce() {
    assertEquals(0, launch("parts=3", "dryRun=true"));
    assertFalse(Files.exists(output));
    assertEquals(0, launch("parts=3", "part=2"));
    assertEquals(0, launch("parts=3", "part=3"));
    assertEquals("[b.csv, b.csv.setup]", written());
    assertEquals(0, launch("parts=3", "part=1"));
    assertEquals("0 done, 2 already done, 0 failed", run(SETUP));
    assertEquals(2, launch("parts=3", "part=4"));
  }

  @Test
  public void aSetIsTakenOnceAndEachPositionGetsATable() throws IOException {
    Acquisitions.ndTiff(input.resolve("c_NDTiffStack.tif"), 0, 1, 2, 3, 100, 101);
    Path second = Acquisitions.ndTiff(input.resolve("c_NDTiffStack_1.tif"), 102, 103);
    Batch batch = new Batch(input, "c*", SETUP, output, 1);
    assertEquals("2 done, 0 already done, 0 failed", batch.run(Progress.SILENT).toString());
    assertEquals(
        "[c_NDTiffStack.position1.csv, c_NDTiffStack.position1.csv.setup,"
            + " c_NDTiffStack.position2.csv, c_NDTiffStack.position2.csv.setup, summary.csv]",
        written());
    Batch fromSecond = new Batch(second, null, SETUP, output, 1);
    assertEquals("0 done, 2 already done, 0 failed", fromSecond.run(Progress.SILENT).toString());
    Files.setLastModifiedTime(second, LONG_AGO);
    assertEquals("2 done, 0 already done, 0 failed", batch.run(Progress.SILENT).toString());
  }

  @Test
  public void offGridsOwnFilesAndTheSetupsAreNoMovies() throws IOException {
    Files.copy(input.resolve("a.tif"), input.resolve("a.csv.psf.tif"));
    Files.copy(input.resolve("a.tif"), input.resolve("scope.maps.tif"));
    Setup lit =
        SetupFile.apply(SETUP.toBuilder(), "illumination", input.resolve("a.tif").toString())
            .build();
    assertEquals(Arrays.asList(input.resolve("b.TIF")), StackFiles.in(input, "*", lit));
  }

  @Test
  public void noTableTakesAnothersName() {
    List<Path> stacks = new ArrayList<>();
    for (String name : "a.tif A.stk b.ome.tif c.tif c.tif.tif Summary.tif".split(" ")) {
      stacks.add(Paths.get(name));
    }
    assertEquals(
        "[a.tif.csv, A.stk.csv, b.ome.csv, c.csv, c.tif.tif.csv, Summary.tif.csv]",
        StackFiles.tableNames(stacks).values().toString());
  }

  @Test
  public void aFaultOfTheWholeBatchStopsItAtOnce() {
    Setup noMaps = SETUP.toBuilder().cameraMaps(input.resolve("maps.tif")).build();
    assertRefused(() -> run(noMaps), "maps.tif", "does not exist");
    assertRefused(() -> new Batch(output, null, SETUP, output, 1), "no such folder");
    assertRefused(
        () -> new Batch(input, null, SETUP, input.resolve("a.tif"), 1), "must be a folder");
  }

  private String run(Setup setup) {
    return new Batch(input, null, setup, output, 1).run(Progress.SILENT).toString();
  }

  private int launch(String... keys) {
    Path setup = input.resolve("scope.setup");
    SetupFile.write(setup, SETUP);
    List<String> words =
        new ArrayList<>(
            Arrays.asList("batch", "input=" + input, "output=" + output, "setup=" + setup));
    words.addAll(Arrays.asList(keys));
    return Main.run(words.toArray(new String[0]));
  }

  private String oneRun(String stack, Setup setup) throws IOException {
    Path table = input.resolve("one.csv");
    try (ImageSource image = ImageSource.open(input.resolve(stack))) {
      assertTrue(
          new FileRun(image, setup)
                  .writingTo(table)
                  .execute(Progress.SILENT, (frame, rows) -> {})
                  .localizationCount()
              > 0);
    }
    return new String(Files.readAllBytes(table), UTF_8);
  }

  private String text(String name) throws IOException {
    return new String(Files.readAllBytes(output.resolve(name)), UTF_8);
  }

  private String written() {
    return new TreeSet<>(Arrays.asList(output.toFile().list())).toString();
  }

  private void save(String name, int frames, long seed) {
    Simulation movie =
        new Simulation(
            SETUP, new Scene().size(SIDE, SIDE).frames(frames).spots(4).photons(4000).seed(seed));
    ImageStack stack = new ImageStack(SIDE, SIDE);
    for (int index = 0; index < frames * movie.planes(); index++) {
      ShortProcessor plane = new ShortProcessor(SIDE, SIDE);
      int i = 0;
      for (RealType<?> value :
          Views.flatIterable(movie.plane(index / movie.planes(), index % movie.planes()))) {
        plane.setf(i++, value.getRealFloat());
      }
      stack.addSlice(plane);
    }
    new FileSaver(new ImagePlus(name, stack)).saveAsTiff(input.resolve(name).toString());
  }

  @Test
  public void subfoldersAreTakenAndEachTableIsPostprocessedAndRendered() throws IOException {
    Path root = folder.newFolder().toPath();
    Path deep = Files.createDirectories(root.resolve("day 1/dish"));
    Main.run(
        "simulate",
        "output=" + deep.resolve("a.tif"),
        "preset=flat",
        "width=32",
        "frames=2",
        "spots=3");
    Files.write(root.resolve("broken.tif"), new byte[3]);
    for (int run = 0; run < 2; run++) {
      assertEquals(
          1,
          Main.run(
              "batch",
              "input=" + root,
              "output=" + root.resolve("out"),
              "setup=" + deep.resolve("a.setup"),
              "subfolders=true",
              "postprocess=filter=[frame > 1] tracks=tracks.csv",
              "render=pixelSize=50"));
    }
    assertEquals(
        "[a.csv, a.csv.setup, a.post.csv, a.render.tif, a.tracks.csv, summary.csv]",
        new TreeSet<>(Arrays.asList(root.resolve("out/day 1/dish").toFile().list())).toString());
    assertEquals(3, CsvReader.read(root.resolve("out/day 1/dish/a.post.csv")).size());
  }
}
