package org.offgrid.fiji;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.gui.OvalRoi;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import ij.plugin.filter.Analyzer;
import ij.process.ImageProcessor;
import java.awt.event.KeyEvent;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.junit.Rule;
import org.junit.Test;
import org.offgrid.fiji.command.CommandKey;
import org.offgrid.fiji.command.OffGridCommand;
import org.offgrid.localize.SetupFile;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;
import org.scijava.console.ConsoleService;
import org.scijava.startup.StartupService;

/** Localize through SciJava's own services. */
public class LocalizeCommandTest {
  @Rule public final SampleStack sample = new SampleStack();

  private final ImagePlus image = SampleStack.image(SampleStack.FRAMES);

  @Test
  public void fillsResultsAndLeavesPixelsAlone() throws Exception {
    Object before = image.getStack().getProcessor(1).getPixelsCopy();
    assertNull(localize("image", image, "setup", sample.setup()).getCancelReason());
    SampleStack.assertResultsAreTheSpots();
    assertTrue(Analyzer.getResultsTable().getColumnHeadings().startsWith("id\tframe\tx [nm]"));
    assertArrayEquals((float[]) before, (float[]) image.getStack().getPixels(1), 0);
  }

  @Test
  public void runsFromTheRunOption() {
    String keys =
        String.format(
            "input='%s',setup='%s',output='%s',maxDepth=450,overlay=false",
            sample.stack(), sample.setup(), sample.file("a.csv"));
    LegacyGlue.CONTEXT
        .service(ConsoleService.class)
        .processArgs("--run", "OffGrid Localize...", keys);
    LegacyGlue.CONTEXT.service(StartupService.class).executeOperations();
    SampleStack.assertResultsAreTheSpots();
    assertEquals(450, sample.used("a.csv").maxDepth(), 0);
  }

  @Test
  public void aKeyBeatsTheFileWhichBeatsTheCalibration() throws Exception {
    image.getCalibration().setUnit("micron");
    image.getCalibration().pixelWidth = 0.104;
    image.getCalibration().pixelHeight = 0.104;
    localize(
        "input", image, "output", sample.file("a.csv"), "setup", sample.setup(), "pixelSize", 98.5);
    localize("input", image, "output", sample.file("b.csv"), "setup", sample.setup());
    SetupFile.write(
        sample.setup().toPath(),
        SetupFile.apply(SampleStack.SETUP.toBuilder(), "pixelSize", "").build());
    localize("input", image, "output", sample.file("c.csv"), "setup", sample.setup());
    assertEquals(98.5, sample.used("a.csv").pixelSize().getAsDouble(), 0);
    assertEquals(100, sample.used("b.csv").pixelSize().getAsDouble(), 0);
    assertEquals(104, sample.used("c.csv").pixelSize().getAsDouble(), 1e-9);
  }

  @Test
  public void aSelectionLimitsTheSpotsButNotTheirCoordinates() throws Exception {
    // The box of this oval also holds the first spot, in its corner.
    image.setRoi(new OvalRoi(6, 5, 34, 34));
    localize("image", image, "setup", sample.setup());
    ResultsTable table = Analyzer.getResultsTable();
    assertEquals(SampleStack.FRAMES, table.size());
    assertEquals(SampleStack.SPOTS.get(1).x(), table.getValue("x [nm]", 0), 10);
  }

  @Test
  public void aSecondRunReplacesOurMarksAndKeepsTheUsers() throws Exception {
    Roi own = new Roi(1, 1, 5, 5);
    image.setOverlay(new Overlay(own));
    localize("image", image, "setup", sample.setup());
    int size = image.getOverlay().size();
    localize("image", image, "setup", sample.setup());
    assertTrue(size > SampleStack.ROWS);
    assertEquals(size, image.getOverlay().size());
    assertSame(own, image.getOverlay().get(0));
  }

  @Test
  public void escapeKeepsTheFinishedFramesAndMarksThemPartial() throws Exception {
    int frames = 400;
    ImageStack planes = image.getStack();
    VirtualStack slow =
        new VirtualStack(32, 32, 4 * frames) {
          private final BitSet read = new BitSet();

          /** Estimates sample the movie, so only the run proper reads so far with no gap. */
          @Override
          public ImageProcessor getProcessor(int position) {
            read.set(position);
            if (read.nextClearBit(1) > 2 * frames) {
              IJ.setKeyDown(KeyEvent.VK_ESCAPE);
            }
            return planes.getProcessor((position - 1) % 4 + 1);
          }
        };
    localize(
        "image",
        new ImagePlus("long", slow),
        "setup",
        sample.setup(),
        "output",
        sample.file("a.csv"),
        "threads",
        1);
    ResultsTable table = Analyzer.getResultsTable();
    int done = sample.used("a.csv").lastFrame().getAsInt();
    assertTrue("frames done: " + done, done > 0 && done < frames);
    assertEquals(done * SampleStack.SPOTS.size(), table.size());
    assertEquals(1, table.getValue("partial", 0), 0);
  }

  @Test
  public void badInputCancelsWithItsCause() throws Exception {
    assertTrue(localize("setup", sample.setup()).getCancelReason().contains("no image"));
    assertTrue(localize("image", new ImagePlus()).getCancelReason().contains("empty"));
    assertTrue(localize("image", image, "maxDepth", "deep").getCancelReason().contains("maxDepth"));
    assertTrue(localize("image", image, "solver", "best").getCancelReason().contains("bcd"));
    assertEquals(0, Analyzer.getResultsTable().size());
  }

  @Test
  public void takesEveryKeyOfASetupFile() {
    assertTrue(names(new LocalizeCommand()).containsAll(lowerCase(SetupFile.keys())));
  }

  /** ImageJ would find a key inside another, and its recorder would complain. */
  @Test
  public void keysOfAllCommandsSuitMacros() throws Exception {
    assertFalse(LegacyGlue.commands().isEmpty());
    for (CommandInfo info : LegacyGlue.commands()) {
      assertTrue(info.getTitle(), info.isValid());
      List<String> names = names((OffGridCommand) info.createInstance());
      for (String name : names) {
        assertTrue(name, name.matches("[a-z]+"));
        assertEquals(
            info.getTitle() + " has another key that ends with " + name,
            1,
            names.stream().filter(other -> other.endsWith(name)).count());
      }
    }
  }

  private static List<String> names(OffGridCommand command) {
    List<String> names = new ArrayList<>();
    CommandKey.of(command).forEach(key -> names.add(key.name()));
    return lowerCase(names);
  }

  private static List<String> lowerCase(Iterable<String> names) {
    List<String> lower = new ArrayList<>();
    names.forEach(name -> lower.add(name.toLowerCase(Locale.ROOT)));
    return lower;
  }

  private static CommandModule localize(Object... inputs) throws Exception {
    return LegacyGlue.CONTEXT
        .service(CommandService.class)
        .run(LocalizeCommand.class, true, inputs)
        .get();
  }
}
