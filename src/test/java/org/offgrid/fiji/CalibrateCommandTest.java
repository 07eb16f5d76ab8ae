package org.offgrid.fiji;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import javax.imageio.ImageIO;
import org.junit.Rule;
import org.junit.Test;
import org.offgrid.cli.Main;
import org.offgrid.io.PsfFile;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.psf.PsfSamples;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.text.AtomicFile;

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
  public void aPsfFromTheImagesOwnStepStaysWhileItFits() throws IOException {
    assertEquals(
        0,
        run("simulate output=@a.tif preset=flat pixelSize=130 astigmatism=60 zStep=60 frames=1"));
    assertEquals(2, run("calibrate input=@cell.tif setup=@scope.setup mode=psf"));
    assertEquals(0, run("calibrate input=@a.beads.tif mode=psf output=@s.setup"));
    Path psf = files.file("s.psf.tif").toPath();
    assertEquals(Optional.of(psf), read("s.setup").psfFile());
    assertEquals(130, PsfFile.read(psf).pixelSize, 0.01);
    assertTrue(ImageIO.read(files.file("s.psf.png")).getWidth() > 500);
    assertEquals(2, run("calibrate input=@s.psf.tif zStep=25 output=@s.setup"));
    String other =
        "calibrate mode=precision angles=62,70 wavelength=640 setup=@s.setup output=@t.setup";
    assertEquals(0, run(other));
    assertEquals(Optional.of(psf), read("t.setup").psfFile());
    assertEquals(0, run(other + " pixelSize=65"));
    assertFalse(read("t.setup").psfFile().isPresent());
  }

  @Test
  public void whatARunFoundInItsMovieIsNotHandedOn() {
    float[][] slice = {{0, 0, 0, 0, 1, 0, 0, 0, 0}};
    try (AtomicFile file = AtomicFile.create(files.file("learned.tif").toPath())) {
      PsfFile.write(new PsfSamples(100, 1, PsfSamples.Axis.BLUR, 0, 1, slice), file);
      file.commit();
    }
    for (String psf : Arrays.asList("learned.tif", "gaussian", "gone.tif")) {
      AtomicFile.writeText(
          files.file("run.csv.setup").toPath(),
          "angles = 62, 70\nwavelength = 640\nbleaching = 0.03\npsf = " + psf);
      assertEquals(0, run("calibrate mode=precision setup=@run.csv.setup output=@t.setup"));
      assertEquals(PsfChoice.AUTO, read("t.setup").settings().get(Keys.PSF));
      assertFalse(read("t.setup").settings().find(Keys.BLEACHING).isPresent());
    }
  }

  @Test
  public void gainsUnderFringes() {
    String beads =
        "simulate output=@b.tif fringes=0.3 photons=40000 planeGains=1.2,1,1,0.8 frames=1 ";
    assertEquals(0, run(beads + "sample=beads spots=12"));
    assertEquals(
        0, run("calibrate input=@b.tif setup=@b.setup planeGains=1,1,1,1 output=@s.setup"));
    assertArrayEquals(new double[] {1.2, 1, 1, 0.8}, read("s.setup").planeGains(), 0.015);
    assertEquals(2, run("calibrate input=@cell.tif setup=@b.setup"));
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
