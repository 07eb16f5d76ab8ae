package org.offgrid.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.table.AtomicFile;
import org.offgrid.table.FileErrors;
import org.offgrid.table.TextFile;

/** A movie cut into ranges of frames, whose tables join into the one that a single run gives. */
final class MovieParts {
  private final TableJob whole;

  /** Fewer than were asked for if the movie has fewer frames. */
  private final List<TableJob> parts = new ArrayList<>();

  MovieParts(TableJob whole, int count) {
    this.whole = whole;
    int frames;
    try (ImageSource image = ImageSource.open(whole.stack)) {
      frames = image.movie(whole.setup, Progress.SILENT).frames();
    }
    int first = whole.setup.firstFrame().orElse(1);
    int last = Math.min(frames, whole.setup.lastFrame().orElse(frames));
    if (first > last) {
      throw new InputException(
          "firstFrame is " + first + ", but the movie has " + frames + " frames.");
    }
    long length = last - first + 1;
    long used = Math.min(count, length);
    for (int i = 0; i < used; i++) {
      int from = first + (int) (length * i / used);
      int to = first + (int) (length * (i + 1) / used) - 1;
      Path table =
          whole.table.resolveSibling(whole.table.getFileName() + ".frames-" + from + "-" + to);
      parts.add(
          new TableJob(
              whole.stack, whole.setup.toBuilder().firstFrame(from).lastFrame(to).build(), table));
    }
  }

  /** Makes one part, counted from 1, unless it is finished or has no frames. */
  Receipt runPart(int number, StackProgress progress) {
    return number <= parts.size()
        ? receiptOf(parts.get(number - 1), progress)
        : new Receipt(whole.setup, 0, 0, new ArrayList<>());
  }

  /** Makes the parts that are missing, joins all, and deletes them. */
  Receipt join(StackProgress progress) {
    Setup used = null;
    int frames = 0;
    Set<String> warnings = new LinkedHashSet<>();
    for (TableJob part : parts) {
      Receipt receipt = receiptOf(part, progress);
      Setup own = withWholeRange(receipt.setup);
      if (used != null && !Receipt.decisiveValues(own).equals(Receipt.decisiveValues(used))) {
        throw new InputException(
            part.table
                + " was made with other estimates than the part before it. Delete the parts, and use one Java on all nodes.");
      }
      used = own;
      frames += receipt.frames;
      warnings.addAll(receipt.warnings);
    }
    Receipt receipt = new Receipt(used, frames, concatenate(), new ArrayList<>(warnings));
    receipt.write(whole.table, whole.request);
    deleteParts();
    return receipt;
  }

  private static Receipt receiptOf(TableJob part, StackProgress progress) {
    Receipt receipt = part.finished();
    if (receipt != null) {
      return receipt;
    }
    progress.inform("making " + part.table.getFileName());
    return part.run(progress);
  }

  private Setup withWholeRange(Setup setup) {
    Setup.Builder builder = setup.toBuilder();
    for (String key : new String[] {"firstFrame", "lastFrame", "threads"}) {
      SetupFile.apply(builder, key, SetupFile.values(whole.setup).get(key));
    }
    return builder.build();
  }

  /** Copies the rows as text, so that no digit changes, and counts their ids on. */
  private long concatenate() {
    whole.discardDrafts();
    long rows = 0;
    try (AtomicFile joined = AtomicFile.create(whole.table)) {
      for (TableJob part : parts) {
        try (TextFile text = TextFile.open(part.table)) {
          String header = text.readLine();
          if (part == parts.get(0)) {
            joined.writeText(header + "\n");
          }
          for (String row = text.readLine(); row != null; row = text.readLine()) {
            joined.writeText(++rows + row.substring(row.indexOf(',')) + "\n");
          }
        }
      }
      joined.commit();
    }
    return rows;
  }

  private void deleteParts() {
    for (TableJob part : parts) {
      try {
        Files.deleteIfExists(part.table);
        Files.deleteIfExists(SetupFile.beside(part.table));
      } catch (IOException e) {
        throw FileErrors.cannotWrite(part.table, e);
      }
    }
  }
}
