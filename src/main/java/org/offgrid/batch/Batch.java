package org.offgrid.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.store.SetupInputs;
import org.offgrid.table.FileErrors;

/**
 * Makes the tables that are missing for a folder of stacks, or for one movie. The work can be cut
 * into parts for processes that share nothing but the disk: a folder by files, a movie by frames.
 */
public final class Batch {
  private final Setup setup;
  private final Path output;
  private final int parts;
  private final boolean isMovie;
  private final List<Path> stacks;
  private final Map<Path, String> tables;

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
    new SetupInputs(setup);
    this.setup = setup;
    this.output = output;
    this.parts = parts;
    this.isMovie = !Files.isDirectory(input);
    this.stacks =
        isMovie ? Collections.singletonList(input) : StackFiles.in(input, wildcard, setup);
    this.tables = StackFiles.tableNames(stacks);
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
    BatchSummary summary = new BatchSummary();
    for (int i = 0; i < chosen.size(); i++) {
      Path stack = chosen.get(i);
      StackProgress share = new StackProgress(progress, stack, i, chosen.size());
      try {
        if (progress.isCanceled()) {
          throw new CancellationException();
        }
        TableJob job = new TableJob(stack, setup, output.resolve(tables.get(stack)));
        Receipt earlier = job.finished();
        Receipt receipt = earlier != null ? earlier : work.apply(job, share);
        if (receipt == null) {
          summary.addLeft(stack);
        } else {
          summary.addDone(stack, tables.get(stack), receipt, earlier == null);
          String done =
              receipt.isOfFirstRelease ? ", already done by release 1.0.0" : ", already done";
          share.inform(receipt.rows + " localizations" + (earlier == null ? "" : done));
        }
      } catch (CancellationException e) {
        summary.addLeft(stack);
      } catch (RuntimeException | OutOfMemoryError e) {
        summary.addFailed(stack, causeOf(e));
        share.warn("failed. " + causeOf(e));
      }
    }
    return summary;
  }

  private static Receipt check(TableJob job, Progress progress) {
    try (ImageSource image = ImageSource.open(job.stack)) {
      Movie movie = image.movie(image.calibrate(job.setup, progress), progress);
      progress.inform("to do, " + movie.frames() + " frames");
      return null;
    }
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
