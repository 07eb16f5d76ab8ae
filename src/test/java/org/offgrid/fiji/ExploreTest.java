package org.offgrid.fiji;

import static java.awt.event.KeyEvent.VK_2;
import static java.awt.event.KeyEvent.VK_BACK_SPACE;
import static java.awt.event.KeyEvent.VK_DOWN;
import static java.awt.event.KeyEvent.VK_ENTER;
import static java.awt.event.KeyEvent.VK_Q;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeFalse;

import ij.ImagePlus;
import ij.gui.ImageCanvas;
import ij.gui.OvalRoi;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.CompletableFuture;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JTable;
import javax.swing.text.JTextComponent;
import org.junit.After;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.Timeout;
import org.offgrid.fiji.display.SpotOverlay;
import org.offgrid.simulate.TrueEmitter;
import org.scijava.module.Module;

/** The Explore window under a real mouse and keyboard. Its spots lie at z = 60 and 250 nm. */
public class ExploreTest {
  private static final String LOCALIZE = "OffGrid Localize...";

  @Rule public final SampleStack sample = new SampleStack();
  @Rule public final Timeout hangs = Timeout.seconds(Long.getLong("hang", 120));

  private final ImagePlus image = SampleStack.image(SampleStack.FRAMES);

  @Before
  public void showImage() {
    assumeFalse(GraphicsEnvironment.isHeadless());
    image.show();
    image.getWindow().setLocation(0, 0);
  }

  @After
  public void closeWindows() {
    if (Recorder.getInstance() != null) {
      Recorder.getInstance().close();
    }
    DialogTest.forgetAll();
  }

  @Test
  public void aDraggedRangeFiltersAndLooseningBringsTheRowsBack() {
    run(LOCALIZE, "setup", sample.setup());
    awaitRows(6);
    Component histogram = Screen.named(JComponent.class, "histogram z [nm]");
    Screen.drag(histogram, 6, histogram.getWidth() / 2, 30);
    awaitRows(3);
    Screen.drag(histogram, histogram.getWidth() / 2, 1, 30);
    awaitRows(6);
    Screen.type(Screen.named(JTextComponent.class, "to z [nm]"), VK_2, VK_ENTER);
    awaitRows(0);
    Screen.click(Screen.named(JComponent.class, "remove z [nm]"));
    awaitRows(6);
    Screen.type(Screen.named(JTextComponent.class, "condition"), VK_Q, VK_ENTER);
    Screen.awaitText("explore messages", "The condition needs");
    Screen.press(VK_BACK_SPACE, VK_ENTER);
    Screen.click(Screen.button("Merge repeats"));
    awaitCount("6 of 6 rows, merged into 2 rows");
    assertEquals(SampleStack.ROWS, ResultsTable.getResultsTable().size());
  }

  @Test
  public void rowsAndSpotsLeadToEachOther() {
    run(LOCALIZE, "setup", sample.setup());
    awaitRows(6);
    JTable rows = Screen.named(JTable.class, "rows");
    Screen.click(rows, 10, 3 * rows.getRowHeight() + 4);
    Screen.awaitText("spot", "Frame 2: z = ");
    assertEquals(2, image.getT());
    Screen.await(rows::isFocusOwner);
    Screen.press(VK_DOWN);
    Screen.awaitText("spot", "Frame 3: z = ");
    assertEquals(3, image.getT());

    ImageCanvas canvas = image.getCanvas();
    for (TrueEmitter spot : SampleStack.SPOTS) {
      Screen.click(canvas, canvas.screenXD(spot.x() / 100), canvas.screenYD(spot.y() / 100));
      Screen.await(() -> isChosen(rows, spot) && rows.getSelectedRow() >= 4);
    }
    Component picture = Screen.named(JComponent.class, "picture");
    int height = picture.getHeight() - 33;
    double scale = Math.min(picture.getWidth(), height) / 3232.0;
    TrueEmitter first = SampleStack.SPOTS.get(0);
    Screen.click(
        picture,
        (int) (picture.getWidth() / 2.0 + scale * (first.x() - 1600)),
        (int) (height / 2.0 + scale * (first.y() - 1600)));
    Screen.await(() -> isChosen(rows, first));
  }

  @Test
  public void whatWasSavedReplaysFromTheResultsTable() throws IOException {
    Recorder recorder = new Recorder(false);
    run(LOCALIZE, "setup", sample.setup());
    saveAndReplay(recorder);
  }

  @Test
  public void whatWasSavedReplaysFromTheRunsFile() throws IOException {
    Recorder recorder = new Recorder(false);
    run(LOCALIZE, "setup", sample.setup(), "output", sample.file("all.csv"));
    saveAndReplay(recorder);
  }

  @Test
  public void aMacroOpensNoWindowAndItsFileIsLinkedLater() {
    String options = "setup=[" + sample.setup() + "] output=[" + sample.file("all.csv") + "]";
    assertNull(
        LegacyGlue.runMacro(
            "run(\"" + LOCALIZE + "\", \"" + Recorder.fixString(options) + " overlay=false\");"));
    Screen.await(() -> true);
    assertFalse(Screen.all(JTable.class).findAny().isPresent());
    run("OffGrid Explore", "input", sample.file("all.csv"));
    awaitRows(6);
    Screen.click(Screen.named(JTable.class, "rows"), 10, 4);
    Screen.awaitText("spot", "Frame 1: z = ");
  }

  /** The looser filter comes second, when the macro's Results table has lost rows already. */
  private void saveAndReplay(Recorder recorder) throws IOException {
    awaitRows(6);
    Component histogram = Screen.named(JComponent.class, "histogram z [nm]");
    Screen.drag(histogram, 6, histogram.getWidth() / 2, 30);
    awaitRows(3);
    File[] files = {
      save("Save table...", "high.csv"), save("Save picture...", "high.png"), null, null
    };
    Screen.drag(histogram, histogram.getWidth() / 2, 1, 30);
    Screen.click(Screen.button("Merge repeats"));
    awaitCount("6 of 6 rows, merged into 2 rows");
    files[2] = save("Save table...", "merged.csv");
    files[3] = save("Save picture...", "merged.tif");
    assertEquals(4, SampleStack.read(files[0]).split("\n").length);
    assertEquals(3, SampleStack.read(files[2]).split("\n").length);
    String macro = recorder.getText();
    recorder.close();
    byte[][] expected = new byte[files.length][];
    for (int i = 0; i < files.length; i++) {
      expected[i] = Files.readAllBytes(files[i].toPath());
      Files.delete(files[i].toPath());
    }
    assertNull(macro, LegacyGlue.runMacro("selectImage(" + image.getID() + ");" + macro));
    for (int i = 0; i < files.length; i++) {
      assertArrayEquals(macro, expected[i], Files.readAllBytes(files[i].toPath()));
    }
  }

  private File save(String button, String name) {
    Screen.click(Screen.button(button));
    Screen.chooseFile(sample.file(name));
    Screen.awaitText("explore messages", name);
    Screen.button(button);
    assertTrue(sample.file(name).isFile());
    return sample.file(name);
  }

  private static boolean isChosen(JTable rows, TrueEmitter spot) {
    int row = rows.getSelectedRow();
    return row >= 0
        && Math.abs(Double.parseDouble((String) rows.getValueAt(row, 2)) - spot.x()) < 10;
  }

  /** The count, the list and the overlay must all follow. */
  private void awaitRows(int count) {
    awaitCount(count + " of 6 rows");
    Screen.find(JTable.class, rows -> rows.getRowCount() == count);
    Screen.await(
        () ->
            SpotOverlay.current(image).stream().filter(OvalRoi.class::isInstance).count() == count);
  }

  private static void awaitCount(String text) {
    Screen.find(JLabel.class, label -> text.equals(label.getText()));
  }

  static void run(String title, Object... keysAndValues) {
    CompletableFuture<Module> command = LegacyGlue.chooseFromMenu(title);
    for (int i = 0; i < keysAndValues.length; i += 2) {
      JTextComponent field = Screen.named(JTextComponent.class, (String) keysAndValues[i]);
      String text = keysAndValues[i + 1].toString();
      EventQueue.invokeLater(() -> field.setText(text));
    }
    // Queued after the texts. On a busy machine the pointer has failed to reach this button.
    EventQueue.invokeLater(Screen.button("OK")::doClick);
    command.join();
  }
}
