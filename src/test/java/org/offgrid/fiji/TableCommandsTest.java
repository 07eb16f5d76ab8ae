package org.offgrid.fiji;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.measure.Calibration;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.cli.Main;
import org.offgrid.table.CsvReader;

/** Postprocess, Render and Evaluate from the shell and from macros. */
public class TableCommandsTest {
  private static final String HEADER =
      "\"id\",\"frame\",\"x [um]\",\"y [um]\",\"z [um]\",\"intensity [photon]\",\"note\"\n";
  private static final String ROWS =
      "1,1,2.005,3.005,0.1,900,first\n2,2,2.007,3.005,0.1,900,again\n3,2,2.505,3.105,0.305,100,dim\n";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private String input;

  @Before
  public void writeTable() throws IOException {
    input = "input=" + write("a.csv", HEADER + ROWS);
  }

  @Test
  public void postprocessWritesBesideTheInputAndKeepsOtherColumns() throws IOException {
    assertEquals(
        0, Main.run("postprocess", input, "filter=intensity > 500", "merge=true", "drift=true"));
    assertEquals(
        HEADER.replace("um]", "nm]").trim()
            + ",\"detections\"\n1,1,2006.000,3005.000,100.000,1800,\"first\",2\n",
        read("a.post.csv"));
    assertEquals(2, folder.getRoot().list().length);
  }

  @Test
  public void badInputLosesNothing() throws IOException {
    String old = "output=" + write("old.csv", "old");
    assertEquals(2, Main.run("postprocess", input, "output=" + path("./a.csv")));
    assertEquals(2, Main.run("postprocess", input, old, "filter=nothing > 1"));
    assertEquals(2, Main.run("postprocess", input, old, "keepMerged=detections > 1"));
    assertEquals(2, Main.run("render", input, old));
    assertEquals(2, Main.run("evaluate", input, old, "truth=" + path("old.csv")));
    assertEquals(HEADER + ROWS + "old", read("a.csv") + read("old.csv"));
    assertEquals(2, folder.getRoot().list().length);
    assertEquals(
        0,
        Main.run("postprocess", input, "output=" + path("a.csv"), "overwrite=true", "filter=id=3"));
    assertEquals(1, CsvReader.read(path("a.csv")).size());
  }

  @Test
  public void aSavedPictureShowsTheTablesCoordinates() {
    assertEquals(0, Main.run("render", input, "style=histogram", "view=xz"));
    ImagePlus image = IJ.openImage(path("a.render.tif").toString());
    Calibration scale = image.getCalibration();
    int right = image.getWidth() - 1;
    assertEquals(1, image.getProcessor().getf(right, 0), 0);
    assertEquals(2.505, scale.getX(right + 0.5), 1e-9);
    assertEquals(0.305, scale.getY(0.5, image.getHeight()), 1e-9);
  }

  @Test
  public void theScaleBarIsAsLongAsItSays() throws IOException {
    assertEquals(0, Main.run("render", input, "pixelSize=2", "output=" + path("a.png")));
    BufferedImage picture = ImageIO.read(path("a.png").toFile());
    long white =
        IntStream.range(0, picture.getWidth())
            .filter(x -> picture.getRGB(x, picture.getHeight() - 10) == -1)
            .count();
    assertEquals("200 nm in pixels", 100, white);
  }

  @Test
  public void anEmptyTableIsNoCrash() throws IOException {
    String empty = "input=" + write("e.csv", HEADER);
    assertEquals(0, Main.run("postprocess", empty, "drift=true", "merge=true", "filter=x > 0"));
    assertEquals(0, Main.run("postprocess", empty, "drift=true", "driftFrom=fiducials"));
    assertEquals(0, CsvReader.read(path("e.post.csv")).size());
    assertEquals(0, Main.run("render", empty, "frc=true"));
    assertNotNull(ImageIO.read(path("e.render.frc.png").toFile()));
    assertEquals(
        0, Main.run("evaluate", empty, "truth=" + path("a.csv"), "output=" + path("s.csv")));
    assertEquals(0, CsvReader.read(path("s.csv")).column("recall").get(0), 0);
  }

  @Test
  public void aMacroChainsTheCommandsThroughTheResultsTable() {
    assertNull(
        LegacyGlue.runMacro(
            run(
                    "Postprocess",
                    "input=[" + path("a.csv") + "] filter=[x [nm] < 2100 | note = 'dim']")
                + run("Postprocess", "merge=true output=[" + path("m.csv") + "]")
                + run("Render", "style=histogram output=[" + path("m.tif") + "]")
                + run("Evaluate", "truth=[" + path("a.csv") + "] results=true")));
    assertEquals(2.0 / 3, ResultsTable.getResultsTable().getValue("jaccard", 0), 1e-12);
    assertEquals("dim", CsvReader.read(path("m.csv")).column("note").text(1));
    assertEquals(1, IJ.openImage(path("m.tif").toString()).getProcessor().getf(0, 0), 0);
    assertTrue(LegacyGlue.runMacro(run("Render", "view=top")).contains("no column"));
    for (int open = WindowManager.getImageCount(); open > 0; open--) {
      WindowManager.getImage(open).close();
    }
  }

  private static String run(String command, String options) {
    return "run(\"OffGrid " + command + "...\", \"" + Recorder.fixString(options) + "\");";
  }

  private Path path(String name) {
    return folder.getRoot().toPath().resolve(name);
  }

  private Path write(String name, String text) throws IOException {
    return Files.write(path(name), text.getBytes(StandardCharsets.UTF_8));
  }

  private String read(String name) throws IOException {
    return new String(Files.readAllBytes(path(name)), StandardCharsets.UTF_8);
  }
}
