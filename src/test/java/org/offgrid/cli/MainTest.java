package org.offgrid.cli;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.Rule;
import org.junit.Test;
import org.offgrid.fiji.SampleStack;
import org.offgrid.localize.SetupFile;
import org.offgrid.text.AtomicFile;

/** The launcher's keys, messages and exit codes. */
public class MainTest {
  @Rule public final SampleStack sample = new SampleStack();

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @Test
  public void theSetupBesideATableRepeatsTheRun() {
    String input = "input=" + sample.stack();
    assertEquals(
        0,
        run(
            "localize",
            input,
            "SETUP=" + sample.setup(),
            output("a.csv"),
            "MaxDepth=380",
            "psfSigma=auto"));
    assertEquals("", out.toString());
    assertEquals(0, run("localize", input, "setup=" + sample.file("a.csv.setup"), output("b.csv")));
    assertEquals(380, sample.used("b.csv").maxDepth(), 0);
    assertEquals(SampleStack.read(sample.file("a.csv")), SampleStack.read(sample.file("b.csv")));
  }

  @Test
  public void badInputGivesOneLineAndKeepsTheOldTable() {
    AtomicFile.writeText(sample.file("a.csv").toPath(), "old");
    String input = "input=" + sample.stack();
    String[][] cases = {
      {"input=" + sample.file("missing.tif"), "seed=1", "does not exist"},
      {"input=" + sample.setup(), "seed=1", "Cannot read"},
      {"maxDepth=300", "seed=1", "no image"},
      {input, "pixelsise=100", "Did you mean pixelSize?"},
      {input, "pixelSize=1OO", "pixelSize"},
      {input, "pixelSize", "needs a value"},
      {input, input, "twice"},
      {input, "cell.tif", "key=value"},
      {input, "angles=62,64,66,68,70", "divide"},
      {input, "angles=40,64,66,68", "critical"},
    };
    for (String[] bad : cases) {
      assertEquals(
          bad[1], 2, run("localize", "setup=" + sample.setup(), output("a.csv"), bad[0], bad[1]));
      assertTrue(err.toString(), err.toString().contains(bad[2]));
      assertEquals(err.toString(), 1, err.toString().split("\n").length);
      assertEquals("old", SampleStack.read(sample.file("a.csv")));
    }
  }

  @Test
  public void aNameThatIsNoCommandIsRefused() {
    for (String name : new String[] {"localise", "objective", ""}) {
      assertEquals(name, 2, run(name));
      assertTrue(err.toString(), err.toString().contains("Unknown command"));
    }
  }

  @Test
  public void helpListsCommandsAndTheirKeys() {
    assertEquals(2, run());
    assertTrue(err.toString().contains("localize"));
    assertEquals(10, Commands.all().size());
    for (String name : Commands.all().keySet()) {
      assertEquals(0, run("help", name));
      assertTrue(out.toString().startsWith("Usage: offgrid " + name));
    }
    assertEquals(0, run("localize", "--help"));
    for (String key : SetupFile.keys()) {
      assertTrue(key, out.toString().contains("\n  " + key + " "));
    }
  }

  private String output(String name) {
    return "output=" + sample.file(name);
  }

  private int run(String... args) {
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    out.reset();
    err.reset();
    System.setOut(new PrintStream(out, true));
    System.setErr(new PrintStream(err, true));
    try {
      return Main.run(args);
    } finally {
      System.setOut(realOut);
      System.setErr(realErr);
    }
  }
}
