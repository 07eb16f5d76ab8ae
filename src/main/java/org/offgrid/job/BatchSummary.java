package org.offgrid.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.offgrid.localize.SetupFile;
import org.offgrid.table.CsvWriter;
import org.offgrid.text.AtomicFile;

/** What became of each stack of a batch. */
public final class BatchSummary {
  static final String NAME = "summary.csv";

  /** The values that may differ between stacks, since they come from the data. */
  private static final String[] KEYS = {
    "pixelSize", "psfSigma", "cameraOffset", "photonsPerAdu", "readNoise"
  };

  private final StringBuilder csv = new StringBuilder();

  /** The tables that are there, by their names. */
  public final List<String> tables = new ArrayList<>();

  /** A line for each stack that failed. */
  public final List<String> failures = new ArrayList<>();

  private int made;
  private int kept;
  private int failed;
  private int left;

  BatchSummary() {
    csv.append("\"file\",\"status\",\"table\",\"frames\",\"localizations\",\"");
    csv.append(String.join("\",\"", KEYS)).append("\",\"message\"\n");
  }

  public boolean hasFailures() {
    return failed > 0;
  }

  @Override
  public String toString() {
    return made
        + " done, "
        + kept
        + " already done, "
        + failed
        + " failed"
        + (left > 0 ? ", " + left + " still to do" : "");
  }

  void addDone(Path stack, String table, Receipt receipt, boolean isNew) {
    tables.add(table);
    made += isNew ? 1 : 0;
    kept += isNew ? 0 : 1;
    StringJoiner cells =
        new StringJoiner(",").add(CsvWriter.quote(table)).add(receipt.frames + "," + receipt.rows);
    Map<String, String> values = SetupFile.values(receipt.setup);
    for (String key : KEYS) {
      cells.add(values.get(key));
    }
    add(stack, "done", cells.toString(), String.join(" ", receipt.warnings));
  }

  void addFailed(Path stack, String cause) {
    failed++;
    failures.add(stack + ": " + cause);
    add(stack, "failed", blanks(), cause);
  }

  void addLeft(Path stack) {
    left++;
    add(stack, "not run", blanks(), "");
  }

  void write(Path folder) {

    AtomicFile.writeText(folder.resolve(NAME), csv.toString());
  }

  private void add(Path stack, String status, String results, String message) {
    csv.append(
        String.join(
            ",",
            CsvWriter.quote(stack.getFileName().toString()),
            CsvWriter.quote(status),
            results,
            CsvWriter.quote(message)));
    csv.append('\n');
  }

  private static String blanks() {
    return new String(new char[2 + KEYS.length]).replace('\0', ',');
  }

  /** Counts another folder's stacks too. */
  public void include(BatchSummary other) {
    made += other.made;
    kept += other.kept;
    failed += other.failed;
    left += other.left;
    failures.addAll(other.failures);
  }
}
