package org.offgrid.fiji;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import org.junit.Rule;
import org.junit.Test;
import org.scijava.Context;
import org.scijava.console.ConsoleService;
import org.scijava.startup.StartupService;

/** The shell and {@code --run}, each in a process with no display. */
public class OtherStartsTest {
  private static final String MAIN = "org.offgrid.cli.Main";
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @Rule public final SampleStack sample = new SampleStack();

  /** Takes Fiji's command line. */
  public static void main(String[] args) {
    Context context = new Context();
    context.service(ConsoleService.class).processArgs(args);
    context.service(StartupService.class).executeOperations();
    System.exit(0);
  }

  @Test
  public void runRefusesWhatSciJavaWouldReadAsFalseOrZero() throws Exception {
    Files.write(
        sample.file("a.csv").toPath(),
        "frame,x [nm],y [nm]\n1,5,5\n2,6,5\n".getBytes(StandardCharsets.UTF_8));
    String title = "OffGrid Postprocess...";
    String log =
        java(
            OtherStartsTest.class.getName(),
            "--run",
            title,
            "input='a.csv',output='b.csv',drift='ture'",
            "--run",
            title,
            "input='a.csv',output='b.csv',merge=true,mergeGap='2x'",
            "--run",
            title,
            "input='a.csv',output='c.csv',merge='yes',mergeGap=2");
    assertTrue(log, log.contains("drift must be true or false"));
    assertTrue(log, log.contains("mergeGap must be a whole number"));
    assertFalse(sample.file("b.csv").exists());
    assertEquals(2, SampleStack.read(sample.file("c.csv")).split("\n").length);
  }

  @Test
  public void theShellLoadsNoSwing() throws Exception {
    String log = java("-verbose:class", MAIN, "localize", "input=cell.tif", "setup=scope.setup");
    assertTrue(log.contains("org.offgrid.fiji.LocalizeCommand"));
    assertFalse(log.contains("javax.swing"));
  }

  @Test
  public void theShellWritesResidualAndModel() throws Exception {
    java(
        MAIN,
        "localize",
        "input=cell.tif",
        "setup=scope.setup",
        "firstFrame=2",
        "residualFile=r.tif");
    ImagePlus fit = IJ.openImage(sample.file("r.tif").getPath());
    assertEquals(2, fit.getNFrames());
    float[] data = (float[]) SampleStack.image(SampleStack.FRAMES).getStack().getPixels(5);
    float[] residual = (float[]) fit.getStack().getPixels(1);
    float[] model = (float[]) fit.getStack().getPixels(2);
    double unexplained = 0;
    double brightest = 0;
    for (int i = 0; i < data.length; i++) {
      assertEquals(data[i], residual[i] + model[i], 0.01);
      unexplained = Math.max(unexplained, Math.abs(residual[i]));
      brightest = Math.max(brightest, data[i]);
    }
    assertTrue(unexplained < 0.15 * brightest);
  }

  private String java(String... arguments) throws Exception {
    File folder = sample.stack().getParentFile();
    String[] all = new String[arguments.length + 2];
    all[0] = "-cp";
    all[1] = CLASS_PATH;
    System.arraycopy(arguments, 0, all, 2, arguments.length);
    assertEquals(0, Jvm.run(folder, all));
    return SampleStack.read(sample.file("log.txt"));
  }
}
