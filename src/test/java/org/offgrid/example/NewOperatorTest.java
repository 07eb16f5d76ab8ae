package org.offgrid.example;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import org.junit.Test;
import org.offgrid.solver.Atom;
import org.offgrid.solver.Criterion;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.ExactRecovery;
import org.offgrid.solver.LeastSquares;
import org.offgrid.solver.Operator;
import org.offgrid.solver.SolverOptions;
import org.offgrid.solver.Solvers;

/** The example of docs/method.md. */
public class NewOperatorTest {
  @Test
  public void recoversLinesCloserThanTheirWidth() {
    double[] lines = {40.25, 42.5, 120.75};
    double[] spectrum = new double[200];
    Atom atom = new LorentzianLines().newAtom();
    for (double line : lines) {
      atom.moveTo(new double[] {line});
      atom.addTo(spectrum, 1 + line / 100);
    }
    double[] found =
        recover(spectrum).spikes().stream().mapToDouble(s -> s.position(0)).sorted().toArray();
    assertArrayEquals(lines, found, 1e-4);
  }

  private static Estimate recover(double[] spectrum) {
    Operator operator = new LorentzianLines();
    LeastSquares term = new LeastSquares(operator.layout(), spectrum);
    Estimate estimate = new Estimate(operator, term);
    Criterion criterion = new ExactRecovery(term, 5, 0);
    Solvers.create(estimate, criterion, SolverOptions.DEFAULTS).solve(state -> true);
    return estimate;
  }

  @Test
  public void theDocumentShowsThisCode() throws IOException {
    String folder = "src/test/java/org/offgrid/example/";
    String code = read(folder + "LorentzianLines.java") + read(folder + "NewOperatorTest.java");
    String[] parts = read("docs/method.md").split("```java");
    assertTrue(parts.length > 1);
    for (int i = 1; i < parts.length; i++) {
      String shown = parts[i].substring(0, parts[i].indexOf("```"));
      assertTrue(shown, code.contains(shown));
    }
  }

  private static String read(String path) throws IOException {
    byte[] bytes = Files.readAllBytes(Paths.get(path));
    return new String(bytes, StandardCharsets.UTF_8).replaceAll("\\s+", "");
  }
}
