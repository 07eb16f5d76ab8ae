package org.offgrid.job.apart;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.OvalRoi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Progress;
import org.offgrid.Refusals;
import org.offgrid.cli.Main;
import org.offgrid.fiji.display.SelectedRegion;
import org.offgrid.io.ImageSource;
import org.offgrid.io.SetupInputs;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Region;
import org.offgrid.run.ColourRun;
import org.offgrid.run.Localizing;
import org.offgrid.run.Summary;
import org.offgrid.setup.Emitters;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.SettingsText;
import org.offgrid.table.Spots;

/** A run in a process of its own is the run in place. */
public class HandoverTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();
  private final Refusals.Warnings warnings = new Refusals.Warnings();

  private Path simulate(String keys) {
    Path stack = folder.getRoot().toPath().resolve("a.tif");
    assertEquals(
        0, Main.run(("simulate\noutput=" + stack + "\n" + keys.replace(' ', '\n')).split("\n")));
    return stack;
  }

  private static Settings setupOf(Path stack) {
    return SetupFile.read(stack.resolveSibling("a.setup")).settings();
  }

  private static List<Object> outcome(Localizing run) {
    Spots table = run.columns().newTable();
    Summary summary =
        run.execute(Progress.SILENT, (frame, rows) -> run.columns().append(rows, table));
    List<Object> all =
        new ArrayList<>(
            Arrays.asList(
                summary.warnings(),
                summary.framesDone(),
                summary.localizationCount(),
                summary.stopReason()));
    assertEquals(run instanceof Handover, summary.kernels().contains("of its own"));
    assertTrue(table.size() > 0);
    table.table().columns().forEach(column -> all.add(Arrays.toString(column.toArray())));
    Stream.concat(Stream.of(summary), summary.views().stream())
        .forEach(
            each ->
                Collections.addAll(
                    all,
                    SettingsText.values(each.setup()),
                    each.learnedPsf().map(psf -> Arrays.hashCode(psf.slice(0)))));
    return all;
  }

  private Localizing here(ImageSource image, Settings setup, Region region) {
    return ColourRun.of(image, setup, SetupInputs::supplier, region, null, warnings);
  }

  @Test
  public void aFileWithColoursTracksAndALearnedPsf() {
    Path stack =
        simulate(
            "preset=flat width=64 frames=8 spots=8 blinkLength=4 photons=20000 aperture=1.4 views=left-right");
    Settings setup = setupOf(stack).with(Keys.EMITTERS, Emitters.MOVING).with(Keys.FRAME_TIME, 0.1);
    try (ImageSource image = ImageSource.open(stack)) {
      assertEquals(
          outcome(here(image, setup, null)),
          outcome(new Handover(here(image, setup, null), image, setup, null)));
    }
  }

  @Test
  public void anUnsavedImageWithASelection() {
    Path stack = simulate("width=48 frames=3 spots=12");
    ImagePlus open = IJ.openImage(stack.toString()).duplicate();
    open.setRoi(new OvalRoi(-4, 5, 40, 30));
    Region region = SelectedRegion.of(open).get();
    for (int bits : new int[] {16, 32}) {
      open.setStack(bits == 16 ? open.getStack() : open.getStack().convertToFloat());
      ImageSource image = ImageSource.of(open);
      assertEquals(
          outcome(here(image, setupOf(stack), region)),
          outcome(
              new Handover(here(image, setupOf(stack), region), image, setupOf(stack), region)));
    }
  }

  @Test
  public void itStopsAndPassesOnARefusal() {
    Path stack = simulate("width=48 frames=3 spots=12");
    Progress stopped =
        new Progress() {
          @Override
          public boolean isCanceled() {
            return true;
          }
        };
    try (ImageSource image = ImageSource.open(stack)) {
      Localizing here = here(image, setupOf(stack), null);
      assertTrue(
          new Handover(here, image, setupOf(stack), null)
              .execute(stopped, (frame, rows) -> {})
              .isCanceled());
      Refusals.assertRefused(
          () ->
              new Handover(here, image, setupOf(stack).with(Keys.PSF_SIGMA, 9000.0), null)
                  .execute(warnings, (frame, rows) -> {}),
          "psfSigma");
    }
  }

  @Test
  public void withNoJavaToStartItRunsInPlace() {
    Path stack = simulate("width=48 frames=3 spots=12");
    String home = System.setProperty("java.home", folder.getRoot().getPath());
    try (ImageSource image = ImageSource.open(stack)) {
      assertEquals(
          3,
          new Handover(here(image, setupOf(stack), null), image, setupOf(stack), null)
              .execute(warnings, (frame, rows) -> {})
              .framesDone());
    } finally {
      System.setProperty("java.home", home);
    }
  }

  @Test
  public void itsOptionsAreTheLaunchers() throws IOException {
    String launcher = String.join(" ", Files.readAllLines(Paths.get("scripts/offgrid")));
    JavaCommand.OPTIONS.forEach(option -> assertTrue(option, launcher.contains(option)));
  }
}
