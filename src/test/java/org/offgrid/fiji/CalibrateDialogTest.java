package org.offgrid.fiji;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assume.assumeFalse;

import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.io.File;
import java.util.concurrent.CompletableFuture;
import javax.swing.text.JTextComponent;
import org.junit.After;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.Timeout;
import org.offgrid.cli.Main;
import org.offgrid.localize.SetupFile;
import org.scijava.module.Module;

/** Calibrate's dialog, between two of Localize's. */
public class CalibrateDialogTest {
  @Rule public final SampleStack sample = new SampleStack();
  @Rule public final Timeout hangs = Timeout.seconds(Long.getLong("hang", 120));

  @After
  public void forget() {
    DialogTest.forgetAll();
  }

  @Test
  public void startsFromTheLastMicroscopeSurvivesAnErrorAndHandsItsResultOn() throws Exception {
    assumeFalse(GraphicsEnvironment.isHeadless());
    File beads = sample.file("beads.tif");
    assertEquals(
        0,
        Main.run(
            new String[] {
              "simulate", "sample=beads", "frames=1", "psfSigma=150", "output=" + beads
            }));
    CompletableFuture<Module> command = LegacyGlue.chooseFromMenu("OffGrid Localize...");
    type("input", sample.stack().getPath());
    type("setup", sample.setup().getPath());
    click("OK");
    command.join();
    Screen.clear();

    command = LegacyGlue.chooseFromMenu("OffGrid Calibrate...");
    assertEquals(sample.setup().getPath(), field("setup").getText());
    type("input", beads.getPath());
    type("zStep", "20");
    click("OK");
    Screen.awaitText("messages", "at least 5 slices");
    assertFalse(command.isDone());
    type("zStep", "");
    click("OK");
    click("Save...");
    File saved = sample.file("found.setup");
    Screen.chooseFile(saved);
    command.join();
    Screen.clear();
    assertEquals(150, SetupFile.read(saved.toPath()).psfSigma().getAsDouble(), 3);

    command = LegacyGlue.chooseFromMenu("OffGrid Localize...");
    assertEquals(saved.getPath(), field("setup").getText());
    click("Cancel");
    command.join();
  }

  private static JTextComponent field(String key) {
    return Screen.named(JTextComponent.class, key);
  }

  private static void type(String key, String text) {
    JTextComponent field = field(key);
    EventQueue.invokeLater(() -> field.setText(text));
  }

  private static void click(String label) {
    EventQueue.invokeLater(Screen.button(label)::doClick);
  }
}
