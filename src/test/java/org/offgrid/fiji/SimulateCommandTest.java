package org.offgrid.fiji;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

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
import org.offgrid.Progress;
import org.offgrid.analysis.simulate.Emitter;
import org.offgrid.analysis.simulate.Microscopes;
import org.offgrid.analysis.simulate.Scene;
import org.offgrid.analysis.simulate.Simulation;
import org.offgrid.cli.Main;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.store.SimulationFiles;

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
    List<Emitter> emitters = expected.emitters(last);
    assertEquals(1 + expected.frames() * emitters.size(), rows.size());
    String[] cells = rows.get(rows.size() - 1).split(",");
    Emitter emitter = emitters.get(emitters.size() - 1);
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
