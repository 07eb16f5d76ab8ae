package org.offgrid.fiji;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import ij.ImagePlus;
import ij.io.Opener;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.imageio.ImageIO;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.cli.Main;
import org.offgrid.fiji.command.CommandKey;

/** Depth Map from the shell, from a macro and in Batch, with its files. */
public class DepthMapCommandTest {
  private static final int SIDE = 80;

  @Rule public final SampleStack sample = new SampleStack();

  @Before
  public void simulateACell() {
    String output = "output=" + sample.file("m.tif");
    assertEquals(0, Main.run("simulate", output, "sample=membrane", "width=" + SIDE, "frames=2"));
  }

  @Test
  public void theShellWritesACalibratedHyperstackWithItsMisfitAndPicture() throws IOException {
    assertEquals(0, map("z.tif"));
    ImagePlus map = open("z.tif");
    assertArrayEquals(new int[] {SIDE, SIDE, 3, 1, 2}, map.getDimensions());
    assertEquals(0.1, map.getCalibration().pixelWidth, 1e-6);
    assertEquals("nm", map.getCalibration().getValueUnit());
    assertEquals("photons", map.getStack().getSliceLabel(5));
    assertEquals(trueHeight(), map.getStack().getProcessor(4).getf(SIDE / 2, SIDE / 2), 15);
    assertTrue(Float.isNaN(map.getStack().getProcessor(4).getf(0, 0)));
    assertEquals(1, open("z.misfit.tif").getStack().getProcessor(2).getStatistics().median, 0.5);
    BufferedImage picture = ImageIO.read(sample.file("z.png"));
    assertEquals(0, picture.getRGB(0, 0) & 0xffffff);
    assertTrue((picture.getRGB(SIDE / 2, SIDE / 2) & 0xffffff) > 0);

    String input = "input=" + sample.file("m.tif");
    String setup = "setup=" + sample.file("z.tif.setup");
    assertEquals(
        0, Main.run("depthmap", input, setup, "output=" + sample.file("z.tif"), "firstFrame=2"));
    assertArrayEquals(
        (float[]) map.getStack().getPixels(4), (float[]) open("z.tif").getStack().getPixels(1), 0);
  }

  @Test
  public void badInputOrAStopChangesNoFile() throws IOException {
    byte[] other = Files.readAllBytes(sample.stack().toPath());
    String before = files();
    assertEquals(2, map("m.tif"));
    assertEquals(2, map("cell.tif"));
    assertEquals(2, map("z.csv"));
    for (String key :
        new String[] {
          "angles=65",
          "background=dark",
          "background=selection",
          "background=90,0,9,9",
          "smoothing=2",
          "blank=" + sample.stack()
        }) {
      assertEquals(key, 2, map("z.tif", key));
    }
    DepthMapCommand command = new DepthMapCommand();
    CommandKey.assign(
        command,
        Arrays.asList(
            entry("input", "m.tif"), entry("setup", "m.setup"), entry("output", "z.tif")));
    AtomicBoolean isStopped = new AtomicBoolean();
    command.runInShell(
        new Progress() {

          @Override
          public void advance(long done, long total) {
            isStopped.set(true);
          }

          @Override
          public boolean isCanceled() {
            return isStopped.get();
          }
        });
    assertTrue("The map was never begun", isStopped.get());
    assertEquals(before, files());
    assertArrayEquals(other, Files.readAllBytes(sample.stack().toPath()));
  }

  @Test
  public void aMacroMeasuresNanometresOnTheMap() {
    String macro =
        String.join(
            "\n",
            "setBatchMode(true); open('" + path("m.tif") + "'); makeRectangle(0, 0, 8, 8);",
            "run('OffGrid Depth Map...', 'setup=[" + path("m.setup") + "] background=selection');",
            "makeRectangle(40, 40, 1, 1); getStatistics(area, mean);",
            "File.saveString(getTitle() + ';' + mean, '" + path("note.txt") + "');");
    assertNull(LegacyGlue.runMacro(macro));
    String[] note = SampleStack.read(sample.file("note.txt")).trim().split(";");
    assertEquals("m depth map", note[0]);
    assertEquals(trueHeight(), Double.parseDouble(note[1]), 15);
  }

  @Test
  public void aBatchMakesTheSameMapAndRedoesItOnlyWhenItMust() throws IOException {
    assertEquals(0, map("z.tif"));
    assertEquals(0, batch());
    File map = sample.file("maps/m.depth.tif");
    assertArrayEquals(
        Files.readAllBytes(sample.file("z.tif").toPath()), Files.readAllBytes(map.toPath()));
    assertTrue(map.setLastModified(0));
    assertEquals(0, batch());
    assertEquals(0, map.lastModified());
    assertEquals(0, batch("smoothing=200"));
    assertFalse(map.lastModified() == 0);
    assertEquals(2, batch("angles=65"));
  }

  private double trueHeight() {
    return open("m.heights.tif").getStack().getProcessor(1).getf(SIDE / 2, SIDE / 2);
  }

  private int map(String output, String... keys) {
    return launch(keys, "depthmap", "input=" + path("m.tif"), "output=" + path(output));
  }

  private int batch(String... keys) {
    return launch(
        keys, "batch", "job=depthmap", "input=" + path("m.tif"), "output=" + path("maps"));
  }

  private int launch(String[] keys, String... first) {
    List<String> words = new ArrayList<>(Arrays.asList(first));
    words.add("setup=" + path("m.setup"));
    words.addAll(Arrays.asList(keys));
    return Main.run(words.toArray(new String[0]));
  }

  private Map.Entry<String, String> entry(String key, String file) {
    return new AbstractMap.SimpleEntry<>(key, path(file));
  }

  private String path(String name) {
    return sample.file(name).getPath().replace('\\', '/');
  }

  private ImagePlus open(String name) {
    return new Opener().openImage(path(name));
  }

  private String files() {
    return new TreeSet<>(Arrays.asList(sample.stack().getParentFile().list())).toString();
  }
}
