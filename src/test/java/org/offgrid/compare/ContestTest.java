package org.offgrid.compare;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Progress;
import org.offgrid.cli.Main;
import org.offgrid.solver.SolverOptions;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Table;

/** The comparison's figures other than times, and its command. */
public class ContestTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void descentsShareTheirStartAndBcdComputesFewerGradients() {
    Contest comparison = comparison(Problem.tirf(1, 30, 1));
    assertTrue(Contest.run(Collections.singletonList(comparison), 1, Progress.SILENT));
    Trace start = trace(comparison, Contender.OP_COMP);
    assertTrue(start.found.size() > 40);
    for (Contender contender : Contender.values()) {
      Trace trace = trace(comparison, contender);
      if (contender.isDescent) {
        assertEquals(start.lastResidual(), trace.squaredResiduals.getElement(0), 1e-12);
      }
      assertEquals(contender != Contender.OP_COMP, trace.lastResidual() <= 2e-8);
    }
    Trace pgd = trace(comparison, Contender.PGD);
    assertEquals(1, pgd.gradientShares.getElement(pgd.iterations() / 2), 0.1);
    assertTrue(trace(comparison, Contender.BCD).gradients < 0.75 * pgd.gradients);
  }

  @Test
  public void aMatchIsTwentyNanometresOrTheSameShareOfAnAtom() {
    for (Problem problem : new Problem[] {Problem.tirf(1, 4, 1), Problem.fourier(1, 4, 1)}) {
      List<Dirac> found = new ArrayList<>();
      for (Dirac spike : problem.signals.get(0)) {
        double[] position = spike.position.clone();
        position[0] += (found.isEmpty() ? 21 : 19) / 186.0 * problem.atomWidth();
        found.add(new Dirac(1, position));
      }
      assertEquals(3 / 5.0, problem.score(Collections.singletonList(found)).jaccard(), 1e-12);
    }
  }

  @Test
  public void aCanceledComparisonSaysSo() {
    Progress canceled =
        new Progress() {
          @Override
          public boolean isCanceled() {
            return true;
          }
        };
    List<Contest> comparisons = Collections.singletonList(comparison(Problem.tirf(2, 50, 1)));
    assertFalse(Contest.run(comparisons, 3, canceled));
  }

  @Test
  public void theCommandWritesATableAndPlots() throws IOException {
    File csv = new File(folder.getRoot(), "my run.csv");
    assertEquals(0, Main.run("compare", "output=" + csv, "signals=2", "spikes=4", "repeats=1"));
    Table table = CsvReader.read(csv.toPath());
    int contenders = Contender.values().length;
    assertEquals(2 * contenders, table.size());
    for (int row = 0; row < table.size(); row++) {
      assertTrue(row % contenders == 0 || table.column("recall").get(row) == 1);
    }
    for (String name : new String[] {"my run-tirf.png", "my run-fourier.png"}) {
      assertTrue(ImageIO.read(new File(folder.getRoot(), name)).getHeight() > 1000);
    }
  }

  @Test
  public void theCommandRefusesBadKeysAndFolders() {
    assertEquals(2, Main.run("compare", "spikes=0"));
    assertEquals(2, Main.run("compare", "output=" + new File(folder.getRoot(), "no/such.csv")));
  }

  private static Contest comparison(Problem problem) {
    return new Contest(problem, SolverOptions.DEFAULTS, 0, 2e-8);
  }

  private static Trace trace(Contest comparison, Contender contender) {
    return comparison.traces.get(contender).get(0);
  }
}
