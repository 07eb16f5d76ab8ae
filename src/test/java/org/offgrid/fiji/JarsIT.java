package org.offgrid.fiji;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import java.io.File;
import java.nio.file.Files;
import java.util.Collections;
import java.util.StringJoiner;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import net.imglib2.Interval;
import org.apache.commons.math3.util.FastMath;
import org.junit.Rule;
import org.junit.Test;
import org.scijava.Context;

/** The two jars, after they are packaged, away from the checkout. */
public class JarsIT {
  private static final String STEM = System.getProperty("offgrid.jar.stem");

  @Rule public final SampleStack sample = new SampleStack();

  @Test
  public void thePluginHoldsOnlyOurClassesAndTheirIndex() throws Exception {
    try (JarFile jar = new JarFile(STEM + ".jar")) {
      assertNotNull(jar.getEntry("META-INF/json/org.scijava.plugin.Plugin"));
      for (JarEntry entry : Collections.list(jar.entries())) {
        assertTrue(entry.getName(), entry.getName().matches("org/|org/offgrid/.*|META-INF/.*"));
      }
    }
  }

  @Test
  public void bothJarsGiveTheSameTable() throws Exception {
    File standalone = sample.file("offgrid.jar");
    Files.copy(new File(STEM + "-standalone.jar").toPath(), standalone.toPath());
    StringJoiner whatFijiShips = new StringJoiner(File.pathSeparator).add(STEM + ".jar");
    for (Class<?> type : new Class<?>[] {IJ.class, Context.class, Interval.class, FastMath.class}) {
      whatFijiShips.add(
          new File(type.getProtectionDomain().getCodeSource().getLocation().toURI()).getPath());
    }
    File folder = standalone.getParentFile();
    String input = "input=cell.tif";
    String setup = "setup=scope.setup";
    assertEquals(
        0, Jvm.run(folder, "-jar", "offgrid.jar", "localize", input, setup, "output=a.csv"));
    assertEquals(
        0,
        Jvm.run(
            folder,
            "-cp",
            whatFijiShips.toString(),
            "org.offgrid.cli.Main",
            "localize",
            input,
            setup,
            "output=b.csv"));
    String table = SampleStack.read(sample.file("a.csv"));
    assertEquals(1 + SampleStack.ROWS, table.split("\n").length);
    assertEquals(table, SampleStack.read(sample.file("b.csv")));
    assertEquals(2, Jvm.run(folder, "-jar", "offgrid.jar", "localise"));
    assertTrue(SampleStack.read(sample.file("log.txt")).contains("Did you mean localize?"));
  }
}
