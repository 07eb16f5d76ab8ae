package org.offgrid.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.offgrid.InputException;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.text.TextFile;

/** The record of a finished table, kept as comments in its setup file, with a seal. */
final class Receipt {
  private static final String WARNING = "# Warning: ";

  /** Tables of other models differ in their rows. Releases 1.0.0 and 1.1.0 named none. */
  private static final String MODEL = "Model: 2";

  private static final Pattern LINE =
      Pattern.compile("# Batch: (\\d{1,9}) frames, (\\d{1,18}) localizations, seal (\\w+)");

  /** As used, with its estimates. */
  final Setup setup;

  final int frames;
  final long rows;
  final List<String> warnings;

  /** Whether release 1.0.0 made the table, with fewer columns. */
  final boolean isOfFirstRelease;

  /** Whether it was made with today's model of the background and the spots. */
  final boolean isOfThisModel;

  Receipt(Setup setup, int frames, long rows, List<String> warnings) {
    this(setup, frames, rows, warnings, false, true);
  }

  private Receipt(
      Setup setup,
      int frames,
      long rows,
      List<String> warnings,
      boolean isOfFirstRelease,
      boolean isOfThisModel) {
    this.isOfThisModel = isOfThisModel;
    this.isOfFirstRelease = isOfFirstRelease;
    this.setup = setup;
    this.frames = frames;
    this.rows = rows;
    this.warnings = warnings;
  }

  /** Null unless the table is whole and answers this request. */
  static Receipt find(Path table, Seals seals) {
    Path record = SetupFile.beside(table);
    if (!Files.isRegularFile(table) || !Files.isRegularFile(record)) {
      return null;
    }
    try (TextFile text = TextFile.open(record)) {
      Setup setup = SetupFile.read(record);
      List<String> warnings = new ArrayList<>();
      boolean isOfThisModel = false;
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        isOfThisModel |= line.equals("# " + MODEL);
        Matcher fields = LINE.matcher(line);
        if (line.startsWith(WARNING)) {
          warnings.add(line.substring(WARNING.length()));
        } else if (fields.matches()) {
          int frames = Integer.parseInt(fields.group(1));
          long rows = Long.parseLong(fields.group(2));
          if (fields.group(3).equals(seals.of(table, setup))) {
            return new Receipt(setup, frames, rows, warnings, false, isOfThisModel);
          }
          return fields.group(3).equals(seals.ofFirstRelease(table, setup))
              ? new Receipt(Seals.asInFirstRelease(setup), frames, rows, warnings, true, false)
              : null;
        }
      }
      return null;
    } catch (InputException unreadable) {
      return null;
    }
  }

  /** Writes the setup file of a table that is already in its place. */
  void write(Path table, Seals seals) {
    List<String> comments = new ArrayList<>();
    for (String warning : warnings) {
      comments.add("Warning: " + warning.replaceAll("\\R", " "));
    }
    comments.add(MODEL);
    comments.add(
        "Batch: " + frames + " frames, " + rows + " localizations, seal " + seals.of(table, setup));
    SetupFile.write(SetupFile.beside(table), setup, comments.toArray(new String[0]));
  }
}
