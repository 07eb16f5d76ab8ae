package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.run.Run;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Localization;

/** The solver keys on camera data. */
public class SolverChoiceTest {
  private final Simulation movie =
      new Simulation(Microscopes.tirf(), new Scene().size(32, 32).frames(2).spots(8).spacing(400));

  @Test
  public void everyChoiceFindsTheSpotsAndForgetsEarlierFrames() {
    for (Setup.Solver solver : Setup.Solver.values()) {
      for (Setup.Update update : Setup.Update.values()) {
        for (Setup.Selection selection : Setup.Selection.values()) {
          Setup.Builder setup = setup().solver(solver).update(update).selection(selection);
          String name = solver + " " + update + " " + selection;
          List<Localization> rows = lastFrame(setup);
          assertEquals(name, 8, rows.size());
          for (TrueEmitter truth : movie.emitters(1)) {
            assertTrue(name, rows.stream().anyMatch(row -> matches(row, truth)));
          }
          assertEquals(name, positions(rows), positions(lastFrame(setup.firstFrame(2))));
        }
      }
    }
  }

  @Test
  public void everyKeyReachesTheSolver() {
    Setup.Builder[] setups = {
      setup(),
      setup().update(Setup.Update.FISTA),
      setup().update(Setup.Update.FISTA).blockThreshold(0.5),
      setup().update(Setup.Update.FISTA).selection(Setup.Selection.RANDOM),
      setup().update(Setup.Update.FISTA).selection(Setup.Selection.RANDOM).seed(2),
      setup().solver(Setup.Solver.SCOMP),
      setup().solver(Setup.Solver.SFW),
      setup().solver(Setup.Solver.SFW).lambda(0.3),
      setup().separation(1500)
    };
    Set<List<Double>> results = new HashSet<>();
    for (Setup.Builder setup : setups) {
      assertTrue("setup " + results.size(), results.add(positions(lastFrame(setup))));
    }
  }

  private Setup.Builder setup() {
    return movie.setup().toBuilder().threads(1);
  }

  private List<Localization> lastFrame(Setup.Builder setup) {
    List<List<Localization>> frames = new ArrayList<>();
    new Run(movie, setup.build().settings())
        .execute(Progress.SILENT, (frame, rows) -> frames.add(rows));
    return frames.get(frames.size() - 1);
  }

  private static boolean matches(Localization row, TrueEmitter truth) {
    return Math.hypot(row.x() - truth.x(), row.y() - truth.y()) < 4 * row.uncertaintyXy()
        && Math.abs(row.z() - truth.z()) < 4 * row.uncertaintyZ()
        && Math.abs(row.photons() / truth.photons() - 1) < 0.15;
  }

  private static List<Double> positions(List<Localization> rows) {
    return rows.stream().map(Localization::x).collect(Collectors.toList());
  }
}
