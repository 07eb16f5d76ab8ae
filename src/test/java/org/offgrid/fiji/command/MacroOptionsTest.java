package org.offgrid.fiji.command;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.util.Random;
import org.junit.Test;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.scijava.plugin.Parameter;

/** From a macro's options to the fields of a command. */
public class MacroOptionsTest {
  /** One key of each kind. */
  static final class Probe extends OffGridCommand {
    @Parameter(min = "1", max = "9")
    int count = 3;

    @Parameter(required = false)
    Double width;

    @Parameter boolean drift;
    @Parameter Setup.Solver solver = Setup.Solver.BCD;

    @Parameter(required = false)
    File file;

    @Override
    protected void execute(Progress progress) {
      throw new OutOfMemoryError();
    }
  }

  @Test
  public void aNameMayLookLikeTheEndOfItsBrackets() {
    Probe probe = assigned("file=[a] drift=true.csv] count=4");
    assertEquals(new File("a] drift=true.csv"), probe.file);
    assertTrue(probe.count == 4 && !probe.drift);
  }

  @Test
  public void readsEachKindInAnyCase() {
    Probe probe = assigned("COUNT=4 drift width=1e2 file='a b' solver=SFW ");
    assertEquals(4, probe.count);
    assertEquals(100, probe.width, 0);
    assertTrue(probe.drift);
    assertEquals(new File("a b"), probe.file);
    assertEquals(Setup.Solver.SFW, probe.solver);
    assertEquals(new File(System.getProperty("user.home"), "a"), assigned("file=\"~/a\"").file);
    assertEquals(3, assigned("count=[] file= drift=no").count);
  }

  @Test
  public void refusesWhatSciJavaLetsThrough() {
    for (String bad :
        "count=2.7|count=10|count=0|count=4294967297|count|width=NaN|width=x|drift=2|solver=best|cuont=2|file=[a b|=1"
            .split("\\|")) {
      assertThrows(bad, InputException.class, () -> assigned(bad));
    }
  }

  @Test
  public void runningOutOfMemoryIsExplained() {
    InputException error =
        assertThrows(InputException.class, () -> new Probe().runInShell(Progress.SILENT));
    assertTrue(error.getMessage().contains("-Xmx"));
  }

  @Test
  public void anyPathSurvivesAsTheRecorderWritesIt() {
    Random random = new Random(1);
    for (int trial = 0; trial < 5000; trial++) {
      String path = "d" + join(random, "[", "]", " ", "x", "'", "-count=7", ".") + ".tif";
      String recorded = path.contains(" ") ? "[" + path + "]" : path;
      Probe probe = assigned("count=2 file=" + recorded + " drift=true solver=[pgd] ");
      assertEquals(path, probe.file.getPath());
      assertEquals(2, probe.count);
    }
  }

  @Test
  public void garbageGivesOnlyOurError() {
    Random random = new Random(2);
    int refused = 0;
    for (int trial = 0; trial < 5000; trial++) {
      try {
        assigned(
            join(
                random, "[", "]", " ", "=", "'", "count", "file=", "width=", "1", "e", "\0", "\n"));
      } catch (InputException e) {
        refused++;
      }
    }
    assertTrue(refused > 0 && refused < 5000);
  }

  private static String join(Random random, String... pieces) {
    StringBuilder text = new StringBuilder();
    for (int count = random.nextInt(9); count > 0; count--) {
      text.append(pieces[random.nextInt(pieces.length)]);
    }
    return text.toString();
  }

  private static Probe assigned(String options) {
    Probe probe = new Probe();
    CommandKey.assign(probe, MacroOptions.parse(options));
    probe.checkKeys();
    return probe;
  }
}
