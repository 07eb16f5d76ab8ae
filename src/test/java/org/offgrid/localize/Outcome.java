package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.offgrid.Progress;
import org.offgrid.math.Quantiles;
import org.offgrid.run.Run;
import org.offgrid.run.Summary;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Localization;

/** What a run found and said, matched with the truth. */
final class Outcome implements Progress {
  private static final double MATCH_NM = 250;

  final List<Localization> rows = new ArrayList<>();
  final List<String> facts = new ArrayList<>();
  final Summary summary;

  private final List<TrueEmitter> matchedTruth = new ArrayList<>();
  private final List<Localization> matchedRows = new ArrayList<>();
  private int truthCount;

  Outcome(Run run, List<List<TrueEmitter>> truth) {
    summary = run.execute(this, (frame, found) -> match(truth.get(frame - 1), found));
  }

  @Override
  public void inform(String message) {
    facts.add(message);
  }

  /** The closest pairs first. */
  private void match(List<TrueEmitter> emitters, List<Localization> found) {
    rows.addAll(found);
    truthCount += emitters.size();
    List<double[]> pairs = new ArrayList<>();
    for (int t = 0; t < emitters.size(); t++) {
      for (int f = 0; f < found.size(); f++) {
        double dx = emitters.get(t).x() - found.get(f).x();
        double dy = emitters.get(t).y() - found.get(f).y();
        double dz = Double.isNaN(found.get(f).z()) ? 0 : emitters.get(t).z() - found.get(f).z();
        if (dx * dx + dy * dy < MATCH_NM * MATCH_NM) {
          pairs.add(new double[] {dx * dx + dy * dy + dz * dz / 4, t, f});
        }
      }
    }
    pairs.sort(Comparator.comparingDouble(pair -> pair[0]));
    boolean[] truthTaken = new boolean[emitters.size()];
    boolean[] rowTaken = new boolean[found.size()];
    for (double[] pair : pairs) {
      if (!truthTaken[(int) pair[1]] && !rowTaken[(int) pair[2]]) {
        truthTaken[(int) pair[1]] = true;
        rowTaken[(int) pair[2]] = true;
        matchedTruth.add(emitters.get((int) pair[1]));
        matchedRows.add(found.get((int) pair[2]));
      }
    }
  }

  double jaccard() {
    return (double) matchedRows.size() / (truthCount + rows.size() - matchedRows.size());
  }

  /** The root mean square of a measure over the matched pairs. */
  double rms(ToDoubleBiFunction<TrueEmitter, Localization> measure) {
    double sum = 0;
    for (int i = 0; i < matchedRows.size(); i++) {
      sum += Math.pow(measure.applyAsDouble(matchedTruth.get(i), matchedRows.get(i)), 2);
    }
    return Math.sqrt(sum / matchedRows.size());
  }

  /** The error along one lateral axis. */
  double median(ToDoubleBiFunction<TrueEmitter, Localization> measure) {
    Quantiles values = new Quantiles();
    for (int i = 0; i < matchedRows.size(); i++) {
      values.add(measure.applyAsDouble(matchedTruth.get(i), matchedRows.get(i)));
    }
    return values.median();
  }

  static double lateralError(TrueEmitter emitter, Localization row) {
    return Math.hypot(row.x() - emitter.x(), row.y() - emitter.y()) / Math.sqrt(2);
  }

  static double depthError(TrueEmitter emitter, Localization row) {
    return row.z() - emitter.z();
  }

  /** Errors over reported uncertainties: 1 is honest. */
  double honestyXy() {
    return rms((emitter, row) -> lateralError(emitter, row) / row.uncertaintyXy());
  }

  double honestyZ() {
    return rms((emitter, row) -> depthError(emitter, row) / row.uncertaintyZ());
  }

  Outcome assertJaccard(double least) {
    String counts = rows.size() + " found, " + matchedRows.size() + " of " + truthCount + " true";
    assertTrue(counts + ", and false: " + falseRows(), jaccard() >= least);
    return this;
  }

  List<String> falseRows() {
    List<String> places = new ArrayList<>();
    for (Localization row : rows) {
      if (!matchedRows.contains(row)) {
        places.add(
            String.format(
                "%d: %.0f %.0f %.0f %.0f", row.frame(), row.x(), row.y(), row.z(), row.photons()));
      }
    }
    return places;
  }

  Outcome assertNoWarning() {
    assertEquals(new ArrayList<String>(), summary.warnings());
    return this;
  }

  Outcome assertWarning(String text) {
    List<String> warnings = summary.warnings();
    assertTrue(warnings.toString(), warnings.stream().anyMatch(warning -> warning.contains(text)));
    return this;
  }

  Outcome assertFact(String text) {
    assertTrue(facts.toString(), facts.stream().anyMatch(fact -> fact.contains(text)));
    return this;
  }

  /** Every value of every row, for comparing runs exactly. */
  List<String> table() {
    List<String> lines = new ArrayList<>();
    for (Localization row : rows) {
      lines.add(
          String.format(
              "%d %a %a %a %a %a %a",
              row.frame(),
              row.x(),
              row.y(),
              row.z(),
              row.photons(),
              row.uncertaintyXy(),
              row.background()));
    }
    return lines;
  }
}
