package org.offgrid.fiji;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeFalse;

import ij.ImagePlus;
import ij.gui.OvalRoi;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.Container;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.awt.Window;
import java.io.File;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JFileChooser;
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
  @Rule public final Timeout hangs = Timeout.seconds(120);

  private final ImagePlus image = SampleStack.image(SampleStack.FRAMES);
  private CompletableFuture<Module> command;

  @Before
  public void showImage() {
    assumeFalse(GraphicsEnvironment.isHeadless());
    image.show();
  }

  @After
  public void forget() {
    LegacyGlue.CONTEXT.service(PrefService.class).clear(LocalizeCommand.class);
    LegacyGlue.CONTEXT.service(PrefService.class).clear(MicroscopeCommand.class);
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
    JFileChooser chooser = find(JFileChooser.class, any -> any.isShowing());
    EventQueue.invokeLater(
        () -> {
          chooser.setSelectedFile(saved);
          chooser.approveSelection();
        });
    find(
        JTextComponent.class,
        text -> "setup".equals(text.getName()) && text.getText().equals(saved.getPath()));
    Setup expected = SampleStack.SETUP.toBuilder().maxDepth(350).build();
    assertEquals(expected, SetupFile.read(saved.toPath()));
    assertEquals("", field("maxDepth").getText());
    close("Cancel");
  }

  @Test
  public void everyDialogFitsALaptop() {
    for (CommandInfo info : LegacyGlue.commands()) {
      if (info.getInput("input") != null || info.getInput("output") != null) {
        open(info.getTitle());
        Component dialog = field("messages").getTopLevelAncestor();
        assertTrue(info.getTitle(), dialog.getPreferredSize().height <= 700);
        assertTrue(info.getTitle(), dialog.getPreferredSize().width <= 900);
        close("Cancel");
      }
    }
  }

  private void open(String title) {
    command = LegacyGlue.chooseFromMenu(title);
    field("messages");
  }

  private void close(String button) {
    click(button);
    command.join();
    onEventThread(() -> null);
  }

  private static void type(String key, String text) {
    JTextComponent field = field(key);
    EventQueue.invokeLater(() -> field.setText(text));
  }

  private static void click(String label) {
    JButton button = find(JButton.class, any -> label.equals(any.getText()));
    EventQueue.invokeLater(() -> button.doClick(0));
  }

  private static void awaitMessage(String part) {
    find(
        JTextComponent.class,
        text -> "messages".equals(text.getName()) && text.getText().contains(part));
  }

  private static JTextComponent field(String key) {
    return find(JTextComponent.class, text -> key.equals(text.getName()));
  }

  /** Waits until a window on the screen has such a component. */
  private static <T> T find(Class<T> type, Predicate<T> test) {
    while (!Thread.currentThread().isInterrupted()) {
      T found =
          onEventThread(
              () ->
                  Arrays.stream(Window.getWindows())
                      .filter(Window::isShowing)
                      .flatMap(DialogTest::family)
                      .filter(type::isInstance)
                      .map(type::cast)
                      .filter(test)
                      .findAny()
                      .orElse(null));
      if (found != null) {
        return found;
      }
      LockSupport.parkNanos(10_000_000);
    }
    throw new AssertionError("No such " + type.getSimpleName());
  }

  private static Stream<Component> family(Component component) {
    Component[] children =
        component instanceof Container ? ((Container) component).getComponents() : new Component[0];
    return Stream.concat(Stream.of(component), Arrays.stream(children).flatMap(DialogTest::family));
  }

  private static <T> T onEventThread(Supplier<T> call) {
    return CompletableFuture.supplyAsync(call, EventQueue::invokeLater).join();
  }
}
