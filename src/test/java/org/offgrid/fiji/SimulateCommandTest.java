package org.offgrid.fiji;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.cli.Main;
import org.offgrid.io.ImageSource;
import org.offgrid.job.SimulationFiles;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;

/** The files that Simulate writes hold what the simulator made. */
public class SimulateCommandTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private Path file(String name) {
    return folder.getRoot().toPath().resolve(name);
  }

  private int simulate(String... keys) {
    List<String> words = new ArrayList<>(Arrays.asList("simulate", "output=" + file("a b.tif")));
    words.addAll(Arrays.asList(keys));
    return Main.run(words.toArray(new String[0]));
  }

  private void assertFilesHold(Simulation expected) throws IOException {
    assertEquals(expected.setup(), SetupFile.read(file("a b.setup")));
    ImagePlus image = IJ.openImage(file("a b.tif").toString());
    assertArrayEquals(
        new int[] {expected.width(), expected.height(), 1, expected.planes(), expected.frames()},
        image.getDimensions());
    assertEquals(
        expected.setup().pixelSize().getAsDouble(), 1000 * image.getCalibration().pixelWidth, 1e-4);
    int last = expected.frames() - 1;
    assertEquals(
        expected.plane(last, expected.planes() - 1).getAt(7, 9).getRealDouble(),
        image.getStack().getVoxel(7, 9, image.getStackSize() - 1),
        0);
    List<String> rows = Files.readAllLines(file("a b.truth.csv"));
    List<TrueEmitter> emitters = expected.emitters(last);
    assertEquals(1 + expected.frames() * emitters.size(), rows.size());
    String[] cells = rows.get(rows.size() - 1).split(",");
    TrueEmitter emitter = emitters.get(emitters.size() - 1);
    assertEquals(expected.planes() > 1 ? 6 : 5, cells.length);
    assertEquals(expected.frames(), Integer.parseInt(cells[1]));
    assertEquals(emitter.y(), Double.parseDouble(cells[3]), 1e-6);
    assertEquals(emitter.photons(), Double.parseDouble(cells[cells.length - 1]), 1e-6);
  }

  @Test
  public void thePapersSetting() throws IOException {
    assertEquals(0, simulate("preset=paper", "seed=5", "frames=2"));
    assertFilesHold(new Simulation(Microscopes.paper(), Scene.paper().frames(2).seed(5)));
  }

  @Test
  public void aUsersMicroscopeTakesNoAnglesFromAPreset() throws IOException {
    Setup mine = Setup.builder().pixelSize(160).emGain(100).build();
    SetupFile.write(file("mine.setup"), mine.toBuilder().lastFrame(7).build());
    assertEquals(0, simulate("setup=" + file("mine.setup"), "width=20", "height=12", "frames=1"));
    assertFilesHold(new Simulation(mine, new Scene().size(20, 12).spots(30)));
  }

  @Test
  public void badInputWritesNothingAndKeepsTheSetupThatWasGiven() throws IOException {
    assertEquals(2, simulate("spots=-1"));
    assertEquals(2, simulate("width=8", "spacing=900"));
    assertEquals(0, folder.getRoot().list().length);
    List<String> mine = Arrays.asList("pixelSize = 90 # mine");
    Files.write(file("a b.setup"), mine);
    assertEquals(2, simulate("setup=" + file("a b.setup")));
    assertEquals(mine, Files.readAllLines(file("a b.setup")));
  }

  @Test
  public void aStackThatNoDiskHoldsIsRefusedBeforeItStarts() {
    Scene huge = new Scene().size(4096, 4096).frames(10_000_000);
    Simulation simulation = new Simulation(Microscopes.tirf(), huge);
    Progress neverStarts =
        new Progress() {
          @Override
          public boolean isCanceled() {
            throw new AssertionError("It started.");
          }
        };
    SimulationFiles files = new SimulationFiles(file("a"));
    String error =
        assertThrows(InputException.class, () -> files.write(simulation, neverStarts)).getMessage();
    assertTrue(error, error.contains("needs 1.34 PB") && error.contains("frames"));
    assertEquals(0, folder.getRoot().list().length);
  }

  @Test
  public void zFromThePsfComesWithItsTruthAndACalibratedStackOfBeads() throws IOException {
    assertEquals(
        0, simulate("preset=flat", "helix=true", "width=16", "pixelSize=160", "zStep=100"));
    assertTrue(Files.readAllLines(file("a b.truth.csv")).get(0).contains("z [nm]"));
    try (ImageSource beads = ImageSource.open(file("a b.beads.tif"))) {
      assertEquals(100, beads.zStep().getAsDouble(), 1e-6);
      assertEquals(160, beads.pixelSize().getAsDouble(), 1e-3);
    }
  }

  @Test
  public void theFlatFieldIsNamedInTheSetupAndLightsTheNextStackAlike() throws IOException {
    assertEquals(0, simulate("fringes=0.2", "width=24", "noiseless=true", "blinkInSweep=true"));
    assertTrue(Files.readAllLines(file("a b.truth.csv")).get(0).endsWith(",\"whole\",\"track\""));
    assertTrue(Files.readAllLines(file("a b.setup")).contains("illumination = a b.flat.tif"));
    float[] first = (float[]) IJ.openImage(file("a b.tif").toString()).getStack().getPixels(2);
    String setup = "setup=" + Files.move(file("a b.setup"), file("scope.setup"));
    assertEquals(2, simulate(setup, "width=25"));
    assertEquals(2, simulate(setup, "width=24", "fringes=0.1"));
    assertEquals(0, simulate(setup, "width=24", "blinkInSweep=true"));
    float[] second = (float[]) IJ.openImage(file("a b.tif").toString()).getStack().getPixels(2);
    assertArrayEquals(first, second, 1e-3f);
  }

  @Test
  public void aMembranesTruthIsAnImage() {
    assertEquals(0, simulate("sample=membrane", "width=40", "frames=1"));
    ImagePlus truth = IJ.openImage(file("a b.heights.tif").toString());
    assertTrue(Double.isNaN(truth.getStack().getVoxel(0, 0, 0)));
    assertEquals(150, truth.getStack().getVoxel(20, 20, 0), 100);
    assertFalse(Files.exists(file("a b.truth.csv")));
  }

  @Test
  public void stoppingWritesNothing() {
    Progress stopsHalfway =
        new Progress() {
          private boolean isHalfway;

          @Override
          public void advance(long done, long total) {
            isHalfway = 2 * done > total;
          }

          @Override
          public boolean isCanceled() {
            return isHalfway;
          }
        };
    Simulation simulation = new Simulation(Microscopes.tirf(), new Scene().frames(3));
    assertFalse(new SimulationFiles(file("a")).write(simulation, stopsHalfway));
    assertEquals(0, folder.getRoot().list().length);
  }
}
