package org.offgrid.job;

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
import org.offgrid.movie.FrameRange;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Drafts;
import org.offgrid.text.FileErrors;
import org.offgrid.text.TextFile;
import org.offgrid.track.TrackNumbers;

/** A movie cut into ranges of frames, whose tables join into the one that a single run gives. */
final class MovieParts {

  private final TableJob whole;
  private final int frames;

  /** Fewer than were asked for if the movie has fewer frames. */
  private final List<TableJob> parts = new ArrayList<>();

  MovieParts(TableJob whole, int count) {
    this.whole = whole;
    FrameRange range;
    try (ImageSource image = ImageSource.open(whole.stack)) {
      Settings asked = whole.setup.settings();
      range = new FrameRange(asked, image.movie(asked, Progress.SILENT));
    }
    long length = range.count();
    // The frames that a part repeats tell which of its tracks go on from the part before.
    int overlap =
        whole.setup.emitters() == Setup.Emitters.INDEPENDENT ? 0 : TrackNumbers.LONGEST_LINK;
    frames = range.count();
    long used = Math.min(count, length);
    for (int i = 0; i < used; i++) {
      int from = range.first + (int) (length * i / used);
      int to = range.first + (int) (length * (i + 1) / used) - 1;
      parts.add(
          whole.variant(
              whole.setup.toBuilder()
                  .firstFrame(Math.max(range.first, from - overlap))
                  .lastFrame(to)
                  .build(),
              whole.table.getFileName() + ".frames-" + from + "-" + to));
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

    Set<String> warnings = new LinkedHashSet<>();
    for (TableJob part : parts) {
      Receipt receipt = receiptOf(part, progress);
      if (used != null && !areAlike(receipt.setup, used)) {
        throw new InputException(
            part.table
                + " was made with other estimates or another PSF than the part before it. Delete the parts, and use one Java on all nodes.");
      }
      used = withRangeOf(whole, receipt.setup);

      warnings.addAll(receipt.warnings);
    }
    try (Drafts drafts = new Drafts()) {
      Setup repeating =
          LearnedPsf.copy(used, parts.get(parts.size() - 1).table, whole.table, drafts);
      Receipt receipt =
          new Receipt(
              repeating,
              frames,
              concatenate(drafts.add("Table", whole.table)),
              new ArrayList<>(warnings));
      drafts.commitFor(() -> receipt.write(whole.table, whole.seals));
      deleteParts();
      return receipt;
    }
  }

  private Receipt receiptOf(TableJob part, StackProgress progress) {
    Receipt receipt = part.finished();
    if (receipt != null && receipt.isOfThisModel) {
      return receipt;
    }
    progress.inform(
        "making "
            + part.table.getFileName()
            + (receipt == null
                ? ""
                : " again: an earlier release made it, and no table mixes two models"));
    return part.run(progress);
  }

  /** Whether two parts were made with the same values, whatever their frames. */
  private boolean areAlike(Setup one, Setup other) {
    return Seals.decisiveValues(withRangeOf(whole, one))
        .equals(Seals.decisiveValues(withRangeOf(whole, other)));
  }

  private static Setup withRangeOf(TableJob job, Setup setup) {
    Settings own = job.setup.settings();
    return Setup.of(
        setup.settings().withValuesOf(own, Keys.FIRST_FRAME, Keys.LAST_FRAME, Keys.THREADS));
  }

  /** Copies the rows as text, so that no digit changes, and counts their ids and tracks on. */
  private long concatenate(AtomicFile joined) {
    String header = null;
    JoinedRows rows = null;

    for (TableJob part : parts) {
      try (TextFile text = TextFile.open(part.table)) {
        String own = text.readLine();
        if (header == null) {
          header = own;
          joined.writeText(header + "\n");
          rows = new JoinedRows(header);
        } else if (!own.equals(header)) {
          throw new InputException(
              "The parts of " + whole.table + " differ in their columns. Delete the parts.");
        }
        for (String row = text.readLine(); row != null; row = text.readLine()) {
          rows.renumber(row).ifPresent(line -> joined.writeText(line + "\n"));
        }
        rows.endPart(part.setup.lastFrame().getAsInt());
      }
    }

    return rows.count;
  }

  private void deleteParts() {
    for (TableJob part : parts) {
      try {
        Files.deleteIfExists(part.table);
        Files.deleteIfExists(SetupFile.beside(part.table));
        for (Path learned : LearnedPsf.all(part.table)) {
          Files.deleteIfExists(learned);
        }
      } catch (IOException e) {
        throw FileErrors.cannotWrite(part.table, e);
      }
    }
  }
}
