package org.offgrid.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.offgrid.evaluate.Score;
import org.offgrid.table.Table;

/** The figures of finished comparisons: a row for each operator and solver. */
public final class ContestTable {
  private final List<Row> rows = new ArrayList<>();
  public final Table table = new Table("The comparison");
  private final List<List<String>> printed = new ArrayList<>();

  /** Times and counts are means over the signals; the residual is the largest. */
  public ContestTable(List<Contest> comparisons) {
    for (Contest comparison : comparisons) {
      comparison.traces.keySet().forEach(contender -> rows.add(new Row(comparison, contender)));
    }
    text("operator", row -> row.comparison.problem.name);
    text("start", row -> row.contender.isDescent ? "op-comp" : "nothing");
    text("solver", row -> row.contender.solverName());
    text("update", row -> Contender.key(row.contender.update));
    text("selection", row -> Contender.key(row.contender.selection));
    number("time [ms]", "%.1f", Row::time);
    number(
        "time over pgd", "%.2f", row -> row.time() / new Row(row.comparison, Contender.PGD).time());
    number("iterations", "%.0f", row -> row.mean(Trace::iterations));
    number("gradients", "%.0f", row -> row.mean(trace -> trace.gradients));
    number("residual", "%.1e", Row::largestResidual);
    number("jaccard", "%.3f", row -> row.score().jaccard());
    number("precision", "%.3f", row -> row.score().precision());
    number("recall", "%.3f", row -> row.score().recall());
  }

  /** Aligned for a console, and also a Markdown table. */
  @Override
  public String toString() {
    String[] lines = new String[rows.size() + 2];
    Arrays.fill(lines, "|");
    for (List<String> cells : printed) {
      int width = cells.stream().mapToInt(String::length).max().getAsInt();
      for (int line = 0; line < lines.length; line++) {
        String cell = String.format(" %-" + width + "s |", cells.get(Math.max(0, line - 1)));
        lines[line] += line == 1 ? cell.replaceAll("[^|]", "-") : cell;
      }
    }
    return String.join("\n", lines);
  }

  private void text(String header, Function<Row, String> cell) {
    table.withText(header, rows.stream().map(cell).toArray(String[]::new));
    print(header, rows.stream().map(cell));
  }

  private void number(String header, String format, ToDoubleFunction<Row> cell) {
    double[] values = rows.stream().mapToDouble(cell).toArray();
    table.with(header, values);
    print(header, Arrays.stream(values).mapToObj(v -> String.format(Locale.ROOT, format, v)));
  }

  private void print(String header, Stream<String> cells) {
    printed.add(Stream.concat(Stream.of(header), cells).collect(Collectors.toList()));
  }

  /** One contender's runs on one problem. */
  private static final class Row {
    final Contest comparison;
    final Contender contender;
    private final List<Trace> traces;

    Row(Contest comparison, Contender contender) {
      this.comparison = comparison;
      this.contender = contender;
      traces = comparison.traces.get(contender);
    }

    double time() {
      return mean(Trace::totalMilliseconds);
    }

    double mean(ToDoubleFunction<Trace> figure) {
      return traces.stream().mapToDouble(figure).sum() / traces.size();
    }

    double largestResidual() {
      return traces.stream().mapToDouble(Trace::lastResidual).max().getAsDouble();
    }

    Score score() {
      return comparison.problem.score(
          traces.stream().map(trace -> trace.found).collect(Collectors.toList()));
    }
  }
}
