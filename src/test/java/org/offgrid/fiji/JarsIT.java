package org.offgrid.fiji;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import java.io.DataInputStream;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.util.Collections;
import java.util.Scanner;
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
  private static final int JAVA_8 = 52;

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
  public void thePluginRunsOnJava8AndCarriesItsLicences() throws Exception {
    try (JarFile jar = new JarFile(STEM + ".jar")) {
      int shaded = 0;
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().matches("org/offgrid/shaded/.*class")) {
          shaded++;
          try (DataInputStream bytes = new DataInputStream(jar.getInputStream(entry))) {
            assertTrue(entry.getName(), (bytes.readLong() & 0xffff) <= JAVA_8);
          }
        }
      }
      assertTrue("The jar has no shaded class", shaded > 0);
      String licences =
          new Scanner(jar.getInputStream(jar.getEntry("META-INF/LICENSE.txt")), "UTF-8")
              .useDelimiter("\\A")
              .next();
      for (String holder : new String[] {"OffGrid", "James Mudd", "QOS.ch", "TERMS AND COND"}) {
        assertTrue(holder, licences.contains(holder));
      }
    }
  }

  @Test
  public void bothJarsReadHdf5AndLogNothing() throws Exception {
    File table = sample.file("pyme.h5r");
    Files.copy(
        new File(getClass().getResource("/tables/pyme.h5r").toURI()).toPath(), table.toPath());
    for (String path : new String[] {STEM + "-standalone.jar", whatFijiShips()}) {
      int exit =
          Jvm.run(
              table.getParentFile(),
              "-cp",
              path,
              "org.offgrid.cli.Main",
              "postprocess",
              "input=pyme.h5r");
      String log = SampleStack.read(sample.file("log.txt"));
      assertEquals(log, 0, exit);
      assertTrue(log, log.contains("PYME") && !log.matches("(?is).*(slf4j|jhdf).*"));
      assertTrue(SampleStack.read(sample.file("pyme.post.csv")).contains("830.000,770.000"));
    }
  }

  @Test
  public void bothJarsGiveTheSameTable() throws Exception {
    File standalone = sample.file("offgrid.jar");
    Files.copy(new File(STEM + "-standalone.jar").toPath(), standalone.toPath());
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
            whatFijiShips(),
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

  private static String whatFijiShips() throws URISyntaxException {
    StringJoiner path = new StringJoiner(File.pathSeparator).add(STEM + ".jar");
    for (Class<?> type : new Class<?>[] {IJ.class, Context.class, Interval.class, FastMath.class}) {
      path.add(
          new File(type.getProtectionDomain().getCodeSource().getLocation().toURI()).getPath());
    }
    return path.toString();
  }
}
