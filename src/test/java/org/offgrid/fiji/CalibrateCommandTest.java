package org.offgrid.fiji;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.junit.Rule;
import org.junit.Test;
import org.offgrid.cli.Main;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;

/** Calibrate from the launcher and from a macro, on files that Simulate wrote. */
public class CalibrateCommandTest {
  @Rule public final SampleStack files = new SampleStack();

  /** A value that starts with @ is a file in the test's folder. */
  private int run(String line) {
    return Main.run(
        Arrays.stream(line.split(" "))
            .map(word -> word.replace("=@", "=" + files.file("") + File.separator))
            .toArray(String[]::new));
  }

  private Setup read(String name) {
    return SetupFile.read(files.file(name).toPath());
  }

  @Test
  public void aMacroCalibratesTheActiveImage() {
    String macro =
        "setBatchMode(true);"
            + "run('OffGrid Simulate...', 'sample=beads frames=2 psfsigma=150 planegains=1.2,1,1,0.8"
            + " output=["
            + files.file("beads.tif")
            + "]');"
            + "run('OffGrid Calibrate...', 'angles=62,64,67.5,73 wavelength=640 lastframe=1"
            + " output=["
            + files.file("found.setup")
            + "]');";
    assertNull(LegacyGlue.runMacro(macro.replace("\\", "/")));
    Setup found = read("found.setup");
    assertEquals(100, found.pixelSize().getAsDouble(), 1e-3);
    assertEquals(150, found.psfSigma().getAsDouble(), 3);
    assertArrayEquals(new double[] {1.2, 1, 1, 0.8}, found.planeGains(), 0.016);
    assertFalse(found.lastFrame().isPresent());
  }

  @Test
  public void depthsFromATableWithNoAnglesKnown() throws IOException {
    assertEquals(0, run("simulate output=@up.tif sample=raised depths=200,80 spots=60 frames=1"));
    assertEquals(0, run("calibrate input=@up.tif heights=@up.truth.csv planes=2 output=@s.setup"));
    assertEquals(200, read("s.setup").depths()[0], 20);
    assertEquals(80, read("s.setup").depths()[1], 4);
    assertTrue(ImageIO.read(files.file("s.depths.png")).getWidth() > 500);
  }

  @Test
  public void localizeReadsTheCameraAndItsMaps() {
    assertTrue(files.file("lit").mkdir());
    String frames = "simulate preset=flat spots=0 width=32 frames=100 ";
    assertEquals(0, run(frames + "background=0 output=@lit/dark.tif"));
    assertEquals(0, run(frames + "background=500 seed=2 output=@lit/a.tif"));
    assertEquals(
        0,
        run(
            "calibrate dark=@lit/dark.tif lit=@lit setup=@scope.setup output=@scope.setup photonsPerAdu=9"));
    assertEquals(0.46, read("scope.setup").photonsPerAdu().getAsDouble(), 0.01);
    assertEquals(files.file("scope.maps.tif").toPath(), read("scope.setup").cameraMaps().get());
    assertNull(
        LegacyGlue.runMacro(
            ("run('OffGrid Localize...', 'input=["
                    + files.stack()
                    + "] setup=["
                    + files.setup()
                    + "]');")
                .replace("\\", "/")));
    SampleStack.assertResultsAreTheSpots();
  }

  @Test
  public void precisionNeedsNoImage() throws IOException {
    assertEquals(0, run("calibrate mode=precision setup=@scope.setup plot=@z.png"));
    assertTrue(ImageIO.read(files.file("z.png")).getWidth() > 500);
  }

  @Test
  public void badInputChangesNoFile() throws IOException {
    byte[] stack = Files.readAllBytes(files.stack().toPath());
    String setup = SampleStack.read(files.setup());
    String good = "calibrate input=@cell.tif setup=@scope.setup ";
    for (String keys :
        Arrays.asList(
            "output=@cell.tif",
            "plot=@cell.tif",
            "output=@scope.setup mode=depths",
            "output=@scope.setup planes=3",
            "output=@scope.setup firstFrame=9",
            "output=@scope.setup heights=@missing.csv",
            "output=@scope.setup sphereRadius=50",
            "output=@scope.setup sphereRadius=50000",
            "output=@scope.setup mode=camera")) {
      assertEquals(keys, 2, run(good + keys));
    }
    assertArrayEquals(stack, Files.readAllBytes(files.stack().toPath()));
    assertEquals(setup, SampleStack.read(files.setup()));
    assertEquals(2, files.file("").list().length);
  }
}
