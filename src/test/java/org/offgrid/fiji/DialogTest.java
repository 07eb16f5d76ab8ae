package org.offgrid.fiji;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeFalse;

import ij.ImagePlus;
import ij.ImageStack;
import ij.WindowManager;
import ij.gui.OvalRoi;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JOptionPane;
import javax.swing.text.JTextComponent;
import org.junit.After;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.Timeout;
import org.offgrid.fiji.command.MicroscopeCommand;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.scijava.command.CommandInfo;
import org.scijava.module.Module;
import org.scijava.prefs.PrefService;

/** The dialogs, filled in and clicked as a user would. */
public class DialogTest {
  private static final String LOCALIZE = "OffGrid Localize...";

  @Rule public final SampleStack sample = new SampleStack();
  @Rule public final Timeout hangs = Timeout.seconds(Long.getLong("hang", 120));

  private final ImagePlus image = SampleStack.image(SampleStack.FRAMES);
  private CompletableFuture<Module> command;

  @Before
  public void showImage() {
    assumeFalse(GraphicsEnvironment.isHeadless());
    image.show();
  }

  @After
  public void forget() {
    forgetAll();
  }

  /** Closes our windows, and empties what their dialogs remember. */
  static void forgetAll() {
    if (!GraphicsEnvironment.isHeadless()) {
      Screen.clear();
    }
    PrefService preferences = LegacyGlue.CONTEXT.service(PrefService.class);
    Stream.of(LocalizeCommand.class, PostprocessCommand.class, MicroscopeCommand.class)
        .forEach(preferences::clear);
  }

  @Test
  public void whatIsRecordedReplaysToTheSameTable() throws Exception {
    Recorder recorder = new Recorder(false);
    File table = sample.file("a.csv");
    open(LOCALIZE);
    type("setup", sample.setup().getPath());
    type("output", table.getPath());
    type("angles", "62, 64, 67.5, 73.2");
    close("OK");
    String recorded = recorder.getText();
    recorder.close();
    String expected = SampleStack.read(table);
    assertEquals(73.2, sample.used("a.csv").angles()[3], 0);
    assertFalse(recorded, recorded.contains("psfsigma"));

    String inBatchMode = "setBatchMode(true);" + MacroTest.open(sample) + recorded;
    for (String macro : Arrays.asList(recorded, inBatchMode)) {
      Files.delete(table.toPath());
      assertNull(LegacyGlue.runMacro(macro));
      assertEquals(expected, SampleStack.read(table));
    }
    Files.delete(table.toPath());
    String classPath = System.getProperty("java.class.path");
    assertEquals(
        0, Jvm.run(sample.getRoot(), "-cp", classPath, LegacyGlue.class.getName(), inBatchMode));
    assertEquals(expected, SampleStack.read(table));
  }

  @Test
  public void badInputKeepsTheDialogOpen() {
    open(LOCALIZE);
    type("pixelSize", "0.1");
    click("OK");
    awaitMessage("Pixel size");
    assertFalse(command.isDone());
    close("Cancel");
  }

  @Test
  public void aPreviewMarksTheFrameOnViewUntilTheDialogCloses() {
    image.setPosition(1, 3, 2);
    open(LOCALIZE);
    type("setup", sample.setup().getPath());
    click("Preview");
    awaitMessage("Frame 2: 2 spots");
    assertEquals(
        2,
        Arrays.stream(image.getOverlay().toArray())
            .filter(mark -> mark instanceof OvalRoi && mark.getTPosition() == 2)
            .count());
    close("Cancel");
    assertNull(image.getOverlay());
  }

  @Test
  public void valuesComeBackButNotOverACalibration() {
    open(LOCALIZE);
    type("setup", sample.setup().getPath());
    type("pixelSize", "101");
    type("lastFrame", "1");
    close("OK");
    open(LOCALIZE);
    assertEquals("101", field("pixelSize").getText());
    assertEquals("", field("lastFrame").getText());
    close("Cancel");
    image.getCalibration().setUnit("nm");
    image.getCalibration().pixelWidth = 100;
    image.getCalibration().pixelHeight = 100;
    open(LOCALIZE);
    assertEquals("", field("pixelSize").getText());
    assertEquals(sample.setup().getPath(), field("setup").getText());
    close("Cancel");
  }

  @Test
  public void savesTheSetupAndTakesItUp() {
    File saved = sample.file("new.setup");
    open(LOCALIZE);
    type("setup", sample.setup().getPath());
    type("maxDepth", "350");
    type("lastFrame", "2");
    click("Save setup...");
    Screen.chooseFile(saved);
    Screen.find(
        JTextComponent.class,
        text -> "setup".equals(text.getName()) && text.getText().equals(saved.getPath()));
    Setup expected = SampleStack.SETUP.toBuilder().maxDepth(350).build();
    assertEquals(expected, SetupFile.read(saved.toPath()));
    assertEquals("", field("maxDepth").getText());
    close("Cancel");
  }

  @Test
  public void anErrorInTheWorkBringsTheDialogBack() {
    localize();
    open("OffGrid Postprocess...");
    type("filter", "intensty > 5");
    click("OK");
    awaitMessage("Did you mean intensity");
    assertEquals("intensty > 5", field("filter").getText());
    type("filter", "z > 150");
    close("OK");
    assertEquals(SampleStack.FRAMES, ResultsTable.getResultsTable().size());
  }

  @Test
  public void aTypedFileIsReplacedOnlyAfterAYes() throws Exception {
    File table = sample.file("a.csv");
    Files.write(table.toPath(), "x,y".getBytes(StandardCharsets.UTF_8));
    open(LOCALIZE);
    type("setup", sample.setup().getPath());
    type("output", table.getPath());
    click("OK");
    JOptionPane question = Screen.find(JOptionPane.class, Component::isShowing);
    EventQueue.invokeLater(() -> question.setValue("Cancel"));
    Screen.await(() -> !question.isShowing());
    assertEquals("x,y", SampleStack.read(table));
    click("OK");
    close("Replace");
    assertEquals(1 + SampleStack.ROWS, SampleStack.read(table).split("\n").length);
  }

  @Test
  public void unsavedLocalizationsOutliveTheNextRun() {
    String kept = "Earlier localizations";
    Optional.ofNullable(WindowManager.getWindow(kept)).ifPresent(WindowManager::removeWindow);
    localize();
    ResultsTable.getResultsTable().deleteRow(0);
    localize();
    assertEquals(SampleStack.ROWS - 1, ResultsTable.getResultsTable(kept).size());
  }

  @Test
  public void rememberedAnglesAreQuestionedOnA2dMovie() {
    localize();
    ImageStack flat = new ImageStack(32, 32);
    ImageStack sweeps = SampleStack.image(8).getStack();
    for (int frame = 0; frame < 8; frame++) {
      flat.addSlice(sweeps.getProcessor(4 * frame + 1));
    }
    new ImagePlus("flat", flat).show();
    open(LOCALIZE);
    type("input", "flat");
    click("OK");
    close("Localize in 2D");
    ResultsTable results = ResultsTable.getResultsTable();
    assertFalse(results.columnExists("z [nm]"));
    assertEquals(8, results.getValue("frame", results.size() - 1), 0);
  }

  @Test
  public void calibrateStartsFromTheMicroscopeLastUsed() {
    localize();
    open("OffGrid Calibrate...");
    assertEquals(sample.setup().getPath(), field("setup").getText());
    click("Help");
    Screen.awaitText("help", "sphereRadius");
    close("Cancel");
  }

  @Test
  public void everyDialogFitsALaptop() {
    int dialogs = 0;
    for (CommandInfo info : LegacyGlue.commands()) {
      if (info.getInput("input") != null || info.getInput("output") != null) {
        dialogs++;
        open(info.getTitle());
        Component dialog = field("messages").getTopLevelAncestor();
        assertTrue(info.getTitle(), dialog.getPreferredSize().height <= 700);
        assertTrue(info.getTitle(), dialog.getPreferredSize().width <= 900);
        close("Cancel");
      }
    }
    assertEquals("All commands but the demo", LegacyGlue.commands().size() - 1, dialogs);
  }

  private void localize() {
    open(LOCALIZE);
    type("setup", sample.setup().getPath());
    close("OK");
  }

  private void open(String title) {
    command = LegacyGlue.chooseFromMenu(title);
    field("messages");
  }

  private void close(String button) {
    click(button);
    command.join();
    Screen.clear();
  }

  private static void type(String key, String text) {
    JTextComponent field = field(key);
    EventQueue.invokeLater(() -> field.setText(text));
  }

  private static void click(String label) {
    AbstractButton button = Screen.button(label);
    EventQueue.invokeLater(() -> button.doClick(0));
  }

  private static void awaitMessage(String part) {
    Screen.awaitText("messages", part);
  }

  private static JTextComponent field(String key) {
    return Screen.named(JTextComponent.class, key);
  }
}
