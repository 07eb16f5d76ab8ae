package org.offgrid.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.offgrid.Progress;
import org.offgrid.evaluate.Honesty;
import org.offgrid.evaluate.Score;
import org.offgrid.table.Column;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;

/**
 * Simulates, localizes and scores the {@link Experiments}, and prints Markdown tables. Arguments:
 * {@code [SCENE or TABLE ...] [seed=1] [page=docs/accuracy.md]}. In the page, it replaces each
 * table that was measured whole.
 */
public final class Accuracy {
  private static final String END_MARKER = "<!-- end of the table -->";

  /** In nm. A smaller error is rounding, of which no uncertainty speaks. */
  private static final double ROUNDING = 0.01;

  private Accuracy() {}

  public static void main(String[] words) throws IOException {
    Map<String, List<Experiment>> tables = Experiments.all();
    List<String> names = new ArrayList<>(tables.keySet());
    tables.values().forEach(table -> table.forEach(experiment -> names.add(experiment.name)));
    Arguments arguments = new Arguments(words, names, "seed", "page");
    String page = arguments.get("page", null);
    for (String table : tables.keySet()) {
      List<Map<String, String>> rows = new ArrayList<>();
      for (Experiment experiment : tables.get(table)) {
        if (arguments.chooses(table) || arguments.chooses(experiment.name)) {
          rows.add(measure(experiment.with("seed", arguments.get("seed", "1"))));
        }
      }
      if (!rows.isEmpty()) {
        System.out.println(markdown(rows));
      }
      if (page != null && rows.size() == tables.get(table).size()) {
        replace(Paths.get(page), table, markdown(rows));
      }
    }
  }

  /** A row's cells by their headers. A cell is empty where its measure does not apply. */
  private static Map<String, String> measure(Experiment experiment) throws IOException {
    try (Workspace work = new Workspace()) {
      Path table = work.file("found.csv");
      work.prepare(experiment);
      Workspace.run(work.localize(experiment.localizeKeys, table));
      Table score = work.score(table, experiment.hasShapedPsf());
      Spots truth = Spots.of(CsvReader.read(work.truth));
      Spots found = Spots.of(CsvReader.read(table));
      double zShift =
          experiment.hasShapedPsf()
              ? Score.removeShift(truth, found, Score.LATERAL, Progress.SILENT)[2]
              : Double.NaN;
      Honesty honesty = new Honesty(truth, found);

      Map<String, String> row = new LinkedHashMap<>();
      row.put("Scene", "`" + experiment.name + "`");
      row.put("Stack", experiment.description);
      row.put("Spots", cell("%,.0f", value(score, "truth")));
      row.put("Found", cell("%,.0f", value(score, "found")));
      row.put("Jaccard", truth.size() == 0 ? "" : cell("%.3f", value(score, "jaccard")));
      double rmse = value(score, "rmse_xy");
      boolean isExact = rmse < ROUNDING;
      row.put("RMSE xy, z (nm)", cell(isExact ? "%.5f" : "%.1f", rmse, value(score, "rmse_z")));
      row.put("Efficiency", cell("%.1f", value(score, "efficiency")));
      row.put("Honesty xy, z", isExact ? "" : cell("%.2f", honesty.lateral(), honesty.axial()));
      row.put("Links", cell("%.3f", value(score, "links")));
      // A pupil counts z from the coverslip, and the truth from the focal plane.
      row.put("Zero (nm)", cell("%.0f", zShift - experiment.focus()));
      return row;
    }
  }

  private static double value(Table score, String measure) {
    Column column = score.lookUp(measure);
    return column == null ? Double.NaN : column.get(0);
  }

  private static String cell(String format, double... values) {
    return Arrays.stream(values)
        .filter(value -> !Double.isNaN(value))
        .mapToObj(value -> String.format(Locale.ROOT, format, value))
        .collect(Collectors.joining(", "));
  }

  /** Without the columns that are empty in every row. */
  private static String markdown(List<Map<String, String>> rows) {
    List<String> headers = new ArrayList<>(rows.get(0).keySet());
    headers.removeIf(header -> rows.stream().allMatch(row -> row.get(header).isEmpty()));
    StringBuilder text = new StringBuilder(line(headers));
    text.append(line(Collections.nCopies(headers.size(), "---")));
    for (Map<String, String> row : rows) {
      text.append(line(headers.stream().map(row::get).collect(Collectors.toList())));
    }
    return text.toString();
  }

  private static String line(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static void replace(Path page, String table, String markdown) throws IOException {
    String text = new String(Files.readAllBytes(page), StandardCharsets.UTF_8);
    String marker = "<!-- the table " + table + ": Accuracy writes it -->";
    int start = text.indexOf(marker);
    int end = text.indexOf(END_MARKER, start);
    if (start < 0 || end < 0) {
      throw new IllegalArgumentException(page + " needs " + marker + " and then " + END_MARKER);
    }
    text = text.substring(0, start) + marker + "\n\n" + markdown + "\n" + text.substring(end);
    Files.write(page, text.getBytes(StandardCharsets.UTF_8));
  }
}
