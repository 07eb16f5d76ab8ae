package org.offgrid.track;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import org.offgrid.Progress;
import org.offgrid.run.Run;
import org.offgrid.run.Summary;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Localization;

/**
 * A run of a square simulation, whose unmarked rows are matched with the emitters that stayed on.
 */
final class Trial {
  private static final double MATCH_NM = 100;
  private static final double RIM_NM = 100;

  final List<Localization> rows = new ArrayList<>();
  final Summary summary;

  private final List<TrueEmitter> truths = new ArrayList<>();
  private final List<Localization> matches = new ArrayList<>();
  private final double side;
  private int whole;
  private int unmatched;

  /** The run is not told the bleaching, but gets the flat field if there is one. */
  Trial(Simulation movie) {
    this(movie, lit(movie, untold(movie)));
  }

  Trial(Simulation movie, Run run) {
    side = movie.width() * movie.setup().settings().get(Keys.PIXEL_SIZE);
    summary =
        run.execute(Progress.SILENT, (frame, found) -> match(movie.emitters(frame - 1), found));
  }

  static Settings untold(Simulation movie) {
    return movie.setup().settings().with(Keys.BLEACHING, null);
  }

  static Run lit(Simulation movie, Settings setup) {
    Run run = new Run(movie, setup);
    movie.flatField().ifPresent(run::withIllumination);
    return run;
  }

  private void match(List<TrueEmitter> emitters, List<Localization> found) {
    rows.addAll(found);
    List<Localization> open = new ArrayList<>(found);
    open.removeIf(Localization::isUnsteady);
    for (TrueEmitter emitter : emitters) {
      Localization nearest = null;
      for (Localization row : open) {
        double limit = nearest == null ? MATCH_NM : distance(emitter, nearest);
        nearest = distance(emitter, row) < limit ? row : nearest;
      }
      boolean counts = emitter.isWhole() && isInside(emitter.x(), emitter.y());
      whole += counts ? 1 : 0;
      if (emitter.isWhole() && open.remove(nearest) && counts) {
        truths.add(emitter);
        matches.add(nearest);
      }
    }
    open.removeIf(row -> !isInside(row.x(), row.y()));
    unmatched += open.size();
  }

  /** Vesicles leave the field, and still shine into its rim. */
  private boolean isInside(double x, double y) {
    return Math.min(x, y) > RIM_NM && Math.max(x, y) < side - RIM_NM;
  }

  static double distance(TrueEmitter emitter, Localization row) {
    return Math.hypot(emitter.x() - row.x(), emitter.y() - row.y());
  }

  long marked() {
    return rows.stream().filter(Localization::isUnsteady).count();
  }

  double bleaching() {
    return summary.setup().get(Keys.BLEACHING);
  }

  double mean(ToDoubleBiFunction<TrueEmitter, Localization> measure) {
    double sum = 0;
    for (int i = 0; i < matches.size(); i++) {
      sum += measure.applyAsDouble(truths.get(i), matches.get(i)) / matches.size();
    }
    return sum;
  }

  Trial assertFound(double recall, double precision) {
    String counts = matches.size() + " of " + whole + ", and " + unmatched + " false";
    assertTrue(counts, matches.size() >= recall * whole);
    assertTrue(counts, matches.size() >= precision * (matches.size() + unmatched));
    return this;
  }

  /** The mean error of z in nm, and how far its RMS may be from the reported uncertainty. */
  Trial assertHeights(double bias, double dishonesty) {
    assertEquals("bias", 0, mean((emitter, row) -> row.z() - emitter.z()), bias);
    double squares =
        mean((emitter, row) -> Math.pow((row.z() - emitter.z()) / row.uncertaintyZ(), 2));
    assertEquals("error over uncertainty", 1, Math.sqrt(squares), dishonesty);
    return this;
  }

  /** There must be one warning for each of the given texts, and no other. */
  Trial assertWarnings(String... texts) {
    List<String> warnings = summary.warnings();
    assertEquals(warnings.toString(), texts.length, warnings.size());
    for (int i = 0; i < texts.length; i++) {
      assertTrue(warnings.get(i), warnings.get(i).contains(texts[i]));
    }
    return this;
  }

  List<String> table() {
    return rows.stream()
        .map(row -> row.frame() + " " + row.x() + " " + row.z() + " " + row.uncertaintyZ())
        .collect(Collectors.toList());
  }
}
