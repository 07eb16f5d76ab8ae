package org.offgrid.fiji;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeFalse;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import ij.plugin.frame.RoiManager;
import java.awt.GraphicsEnvironment;
import java.io.File;
import org.junit.Rule;
import org.junit.Test;

/** Localize through ImageJ's macro interpreter. */
public class MacroTest {
  @Rule public final SampleStack sample = new SampleStack();

  @Test
  public void resultsCanBeReadAfterwards() {
    assertNull(
        LegacyGlue.runMacro(
            localize("input=[" + sample.stack() + "]")
                + note("'' + nResults + ' ' + getResult('frame', nResults - 1)")));
    SampleStack.assertResultsAreTheSpots();
    assertEquals(SampleStack.ROWS + " " + SampleStack.FRAMES, SampleStack.read(noteFile()).trim());
  }

  @Test
  public void anOmittedKeyTakesNeitherARememberedValueNorOneFromAPath() {
    String input = "input=[" + sample.stack() + "] output=[" + sample.file("a.csv") + "]";
    assertNull(LegacyGlue.runMacro(localize(input + " maxDepth=333 results=false")));
    assertEquals(333, sample.used("a.csv").maxDepth(), 0);
    assertNull(LegacyGlue.runMacro(localize(input)));
    assertEquals(SampleStack.SETUP.maxDepth(), sample.used("a.csv").maxDepth(), 0);
    SampleStack.assertResultsAreTheSpots();
  }

  @Test
  public void badOptionsStopTheMacroWithTheirCause() {
    String[][] cases = {
      {"maxdept=300", "Did you mean maxDepth?"},
      {"psfsigma=abc", "psfSigma"},
      {"psfsigma=NaN", "psfSigma"},
      {"firstframe=1.5", "firstFrame"},
      {"overlay=maybe", "true or false"},
      {"angles=62,64,66,68,70", "divide"},
      {"angles=40,64,66,68", "critical"},
    };
    for (String[] bad : cases) {
      String error =
          LegacyGlue.runMacro(
              localize("input=[" + sample.stack() + "] " + bad[0]) + note("'went on'"));
      assertTrue(bad[0] + ": " + error, error != null && error.contains(bad[1]));
      assertFalse(bad[0], noteFile().exists());
    }
  }

  @Test
  public void batchModeUsesTheHiddenImageNotAVisibleOne() {
    assumeFalse(GraphicsEnvironment.isHeadless());
    IJ.createImage("decoy", 32, 32, 4, 16).show();
    assertNull(LegacyGlue.runMacro("setBatchMode(true);" + open(sample) + localize("")));
    SampleStack.assertResultsAreTheSpots();
  }

  @Test
  public void inputNamesAnOpenImageWhoseSpotsReachTheRoiManager() {
    assumeFalse(GraphicsEnvironment.isHeadless());
    ImagePlus image = SampleStack.image(SampleStack.FRAMES);
    image.show();
    IJ.createImage("decoy", 32, 32, 4, 16).show();
    assertNull(LegacyGlue.runMacro(localize("input=cell roimanager")));
    RoiManager manager = RoiManager.getInstance();
    assertEquals(SampleStack.ROWS, manager.getCount());
    assertEquals(SampleStack.FRAMES, manager.getRoi(SampleStack.ROWS - 1).getTPosition());
    assertNull(WindowManager.getImage("decoy").getOverlay());
    manager.reset();
    manager.close();
  }

  @Test
  public void anImageThatACommandShowsBecomesTheMacrosInBatchMode() {
    String options =
        Recorder.fixString("width=16 frames=1 spots=1 output=[" + sample.file("new.tif") + "]");
    String simulate = "run(\"OffGrid Simulate...\", \"" + options + "\");";
    assertNull(
        LegacyGlue.runMacro("setBatchMode(true);" + open(sample) + simulate + note("getTitle()")));
    assertEquals("new.tif", SampleStack.read(noteFile()).trim());
  }

  static String open(SampleStack sample) {
    return "open(\"" + Recorder.fixString(sample.stack().getPath()) + "\");";
  }

  private String localize(String options) {
    String all = "setup=[" + sample.setup() + "] " + options;
    return "run(\"OffGrid Localize...\", \"" + Recorder.fixString(all) + "\");";
  }

  private String note(String expression) {
    return "File.saveString("
        + expression
        + ", \""
        + Recorder.fixString(noteFile().getPath())
        + "\");";
  }

  private File noteFile() {
    return sample.file("note.txt");
  }
}
