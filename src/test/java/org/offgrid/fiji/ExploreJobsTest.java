package org.offgrid.fiji;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeFalse;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JTabbedPane;
import javax.swing.JTable;
import javax.swing.JTextField;
import org.junit.After;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.junit.rules.Timeout;
import org.offgrid.cli.Main;

/** Three jobs by mouse, from a table to a figure. Each recorded macro must give the same bytes. */
public class ExploreJobsTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();
  @Rule public final Timeout hangs = Timeout.seconds(Long.getLong("hang", 120));

  private final List<File> saved = new ArrayList<>();
  private Recorder recorder;

  @Before
  public void record() {
    assumeFalse(GraphicsEnvironment.isHeadless());
    recorder = new Recorder(false);
  }

  @After
  public void closeWindows() {
    if (Recorder.getInstance() != null) {
      Recorder.getInstance().close();
    }
    WindowManager.closeAllWindows();
    DialogTest.forgetAll();
  }

  private File file(String name) {
    return new File(folder.getRoot(), name);
  }

  private void shell(String line) {
    assertEquals(
        line,
        0,
        Main.run(line.replace("@", folder.getRoot() + File.separator).split(" (?=\\w+=)")));
  }

  private void explore() {
    ExploreTest.run("OffGrid Explore", "input", file("a.csv"));
    Screen.find(JTable.class, rows -> rows.getRowCount() > 0);
  }

  private static void tab(String title) {
    JTabbedPane tabs = Screen.find(JTabbedPane.class, pane -> pane.indexOfTab(title) >= 0);
    Rectangle place = tabs.getBoundsAt(tabs.indexOfTab(title));
    Screen.click(tabs, (int) place.getCenterX(), (int) place.getCenterY());
  }

  private static void enter(String name, String text) {
    JTextField field = Screen.named(JTextField.class, name);
    EventQueue.invokeLater(
        () -> {
          field.setText(text);
          field.postActionEvent();
        });
  }

  private static void choose(String name, String item) {
    JComboBox<?> box = Screen.named(JComboBox.class, name);
    EventQueue.invokeLater(() -> box.setSelectedItem(item));
  }

  private void save(String button, String name) {

    Screen.click(Screen.button(button));
    Screen.chooseFile(file(name));
    Screen.awaitText("explore messages", name);
    Screen.button(button);
    saved.add(file(name));
  }

  private void assertReplays() throws IOException {
    String macro = recorder.getText().replaceAll("run\\(\"OffGrid Explore.*", "");
    recorder.close();
    List<byte[]> expected = new ArrayList<>();
    for (File file : saved) {
      expected.add(Files.readAllBytes(file.toPath()));
      Files.delete(file.toPath());
    }
    assertNull(macro, LegacyGlue.runMacro(macro));
    for (int i = 0; i < saved.size(); i++) {
      assertArrayEquals(
          saved.get(i) + " by " + macro,
          expected.get(i),
          Files.readAllBytes(saved.get(i).toPath()));
    }
  }

  @Test
  public void vesiclesToAPlotOfTheirHeight() throws IOException {
    shell(
        "simulate output=@a.tif width=96 frames=60 spots=12 blinkLength=20 motion=25 descent=2 zMin=150 zMax=300");
    shell("localize input=@a.tif setup=@a.setup emitters=moving frameTime=0.1 output=@a.csv");
    ImagePlus stack = IJ.openImage(file("a.tif").getPath());
    stack.show();
    stack.getWindow().setLocationAndSize(0, 20, 300, 400);
    explore();
    JTable rows = Screen.named(JTable.class, "rows");
    Screen.click(rows, 10, 2 * rows.getRowHeight() + 4);
    save("Save chart...", "track.png");
    Screen.click(Screen.named(JComponent.class, "track"), 250, 60);
    Screen.await(() -> stack.getT() > 1);
    save("Save picture...", "trails.png");
    tab("Steps");
    enter("Keep tracks with", "detections > 5");
    tab("Tracks");
    choose("Align tracks at their", "end");
    Screen.awaitText("Tracks findings", "Mean dwell time (s)");
    save("Save chart...", "tracks.csv");
    assertReplays();
  }

  @Test
  public void moleculesToAFigureWithoutDriftAndAProfile() throws IOException {
    shell(
        "simulate output=@a.tif preset=flat sample=filaments width=48 frames=1500 spots=5 blinkLength=2 driftX=150 driftY=-100");
    shell("localize input=@a.tif setup=@a.setup output=@a.csv");
    explore();
    Screen.click(Screen.button("Correct drift"));
    Screen.click(Screen.button("Merge repeats"));
    enter("condition", "detections < 6");
    Screen.awaitText("explore messages", "Drift from");
    tab("Look");
    choose("Color by", "frame");
    choose("Lookup table", "viridis");
    Screen.click(Screen.button("Line"));
    Screen.drag(Screen.named(JComponent.class, "picture"), 150, 190, 250);
    save("Save picture...", "figure.png");
    tab("Profile");
    Screen.awaitText("Profile findings", "Line: ");
    save("Save chart...", "profile.png");
    tab("Quality");
    Screen.awaitText("Quality findings", "FRC resolution");
    save("Save chart...", "quality.png");
    assertReplays();
  }

  @Test
  public void twoColoursToHeightsAboveTheMembrane() throws IOException {
    shell(
        "simulate output=@a.tif sample=membrane views=channels width=96 frames=4 spots=40 zMin=50");
    shell("calibrate input=@a.views.tif mode=views setup=@a.setup output=@b.setup plot=@b.png");
    shell("depthmap input=@a.tif setup=@b.setup channel=1 output=@map.tif");
    shell("localize input=@a.tif setup=@b.setup channel=2 output=@a.csv");
    explore();
    tab("Steps");
    Screen.click(Screen.button("Browse..."));
    Screen.chooseFile(file("map.tif"));
    tab("Look");
    choose("Color by", "z_above [nm]");
    Screen.click(Screen.button("Polygon"));
    Component picture = Screen.named(JComponent.class, "picture");
    for (int[] corner : new int[][] {{80, 100}, {350, 120}, {330, 380}, {100, 340}, {80, 100}}) {
      Screen.click(picture, corner[0], corner[1]);
    }
    Screen.awaitText("explore messages", "Region: ");
    save("Save table...", "above.csv");
    save("Save picture...", "above.png");
    assertTrue(SampleStack.read(file("above.csv")).contains("z_above"));
    assertReplays();
  }
}
