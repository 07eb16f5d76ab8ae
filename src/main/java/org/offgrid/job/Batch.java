package org.offgrid.job;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.MovieFiles;
import org.offgrid.io.SetupInputs;
import org.offgrid.localize.Setup;
import org.offgrid.register.Registration;
import org.offgrid.setup.Keys;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Names;

/**
 * Makes the tables that are missing for a folder of stacks, or for one movie. The work can be cut
 * into parts for processes that share nothing but the disk: a folder by files, a movie by frames.
 */
public final class Batch {
  private final Setup setup;
  private final Path output;
  private final int parts;
  private final boolean isMovie;
  private final Optional<String> passedOver;

  /** The first file of each set. */
  private final List<Path> stacks;

  private final Map<Path, List<Path>> sets;
  private final Map<Path, String> tables;

  /** Null for a batch that localizes. */
  private DepthMapOptions maps;

  /**
   * Throws for a fault that every stack would meet.
   *
   * @param wildcard the file names to take from a folder; null takes every stack
   */
  public Batch(Path input, String wildcard, Setup setup, Path output, int parts) {
    if (!Files.exists(input)) {
      throw FileErrors.cannotRead(input, "there is no such folder or file");
    }
    if (Files.exists(output) && !Files.isDirectory(output)) {
      throw FileErrors.cannotWrite(output, "output must be a folder");
    }
    new SetupInputs(setup.settings());
    setup.settings().find(Keys.REGISTRATION).ifPresent(Registration::read);
    this.setup = setup;
    this.output = output;
    this.parts = parts;
    this.isMovie = !Files.isDirectory(input);
    this.sets =
        StackFiles.sets(
            isMovie ? Collections.singletonList(input) : StackFiles.in(input, wildcard, setup));
    passedOver = isMovie ? Optional.empty() : StackFiles.passedOver(input, wildcard);
    this.stacks = new ArrayList<>(sets.keySet());
    this.tables = StackFiles.tableNames(stacks);
  }

  /** The folders in and under one that hold stacks, or else itself. */
  public static List<Path> folders(Path input, String wildcard, Path output) {
    List<Path> folders = StackFiles.folders(input, wildcard, output);
    return folders.isEmpty() ? Collections.singletonList(input) : folders;
  }

  /** Makes depth maps in place of tables. Throws for a fault that every stack would meet. */
  public Batch mapping(DepthMapOptions options) {
    options.requireUsableInBatch(setup);
    if (isMovie && parts > 1) {
      throw new InputException(
          "A depth map is not cut into parts. With one movie, leave parts out.");
    }
    options.blank().ifPresent(blank -> stacks.removeIf(stack -> FileErrors.isSame(blank, stack)));
    maps = options;
    return this;
  }

  /** Checks each stack's axes and calibration, and writes nothing. */
  public BatchSummary plan(Progress progress) {
    return each(stacks, progress, Batch::check);
  }

  /** Does whatever is missing, joins a movie's parts, and writes the summary. */
  public BatchSummary run(Progress progress) {
    createOutput();
    BatchSummary summary =
        each(
            stacks,
            progress,
            isMovie && parts > 1
                ? (job, share) -> new MovieParts(job, parts).join(share)
                : TableJob::run);
    summary.write(output);
    return summary;
  }

  /** Does one part, counted from 1, and leaves the summary to {@link #run}. */
  public BatchSummary runPart(int part, Progress progress) {
    if (part > parts) {
      throw new InputException("part is " + part + ", but parts is " + parts + ".");
    }
    createOutput();
    if (isMovie && parts > 1) {
      return each(
          stacks, progress, (job, share) -> new MovieParts(job, parts).runPart(part, share));
    }
    List<Path> own = new ArrayList<>();
    for (int i = part - 1; i < stacks.size(); i += parts) {
      own.add(stacks.get(i));
    }
    return each(own, progress, TableJob::run);
  }

  /**
   * Notes what becomes of each stack. No failure of one stops the others.
   *
   * @param work makes a table that is missing, or gives null to leave it so
   */
  private BatchSummary each(
      List<Path> chosen, Progress progress, BiFunction<TableJob, StackProgress, Receipt> work) {
    passedOver.ifPresent(progress::warn);
    BatchSummary summary = new BatchSummary();
    for (int i = 0; i < chosen.size(); i++) {
      Path stack = chosen.get(i);
      boolean isChosen = setup.settings().find(Keys.POSITION).isPresent();
      int positions =
          isChosen || progress.isCanceled() ? 1 : MovieFiles.positions(stack, setup.settings());
      for (long position = 1; position <= positions; position++) {
        Setup own =
            positions == 1 ? setup : Setup.of(setup.settings().with(Keys.POSITION, position));
        String name =
            stack.getFileName()
                + own.settings().find(Keys.POSITION).map(n -> ", position " + n).orElse("");
        StackProgress share =
            new StackProgress(
                progress,
                name,
                (long) i * positions + position - 1,
                (long) chosen.size() * positions);
        note(stack, own, share, work, summary);
      }
    }
    return summary;
  }

  private void note(
      Path stack,
      Setup own,
      StackProgress share,
      BiFunction<TableJob, StackProgress, Receipt> work,
      BatchSummary summary) {
    Optional<Long> position = own.settings().find(Keys.POSITION);
    String table =
        tables
            .get(stack)
            .replaceFirst(
                "\\.csv$",
                position.map(n -> ".position" + n).orElse("")
                    + (maps == null ? ".csv" : MapJob.ENDING));
    try {
      if (share.isCanceled()) {
        throw new CancellationException();
      }
      TableJob job =
          maps == null
              ? new TableJob(stack, sets.get(stack), own, output.resolve(table))
              : new MapJob(stack, sets.get(stack), own, maps, output.resolve(table));
      Receipt earlier = job.finished();
      Receipt receipt = earlier != null ? earlier : work.apply(job, share);
      if (receipt == null) {
        summary.addLeft(stack);
        return;
      }
      summary.addDone(stack, table, receipt, earlier == null);
      share.inform(
          Names.count(receipt.rows, maps == null ? "localization" : "height")
              + (earlier == null ? "" : ", already done")
              + (earlier != null && earlier.isOfFirstRelease ? " by release 1.0.0" : ""));
    } catch (CancellationException e) {
      summary.addLeft(stack);
    } catch (RuntimeException | OutOfMemoryError e) {
      summary.addFailed(stack, position.map(n -> "Position " + n + ": ").orElse("") + causeOf(e));
      share.warn("failed. " + causeOf(e));
    }
  }

  private static Receipt check(TableJob job, Progress progress) {
    progress.inform("to do, " + Names.count(job.check(progress), "frame"));
    return null;
  }

  private static String causeOf(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "Out of memory. Raise Java's -Xmx, or use fewer threads.";
    }
    return failure instanceof InputException ? failure.getMessage() : failure.toString();
  }

  private void createOutput() {
    try {
      if (!Files.isDirectory(output)) {
        Files.createDirectories(output);
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(output, e);
    }
  }
}
