package org.offgrid.job;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.io.MovieFiles;
import org.offgrid.localize.Setup;
import org.offgrid.run.Localizing;
import org.offgrid.run.Summary;
import org.offgrid.table.LocalizationWriter;
import org.offgrid.text.Drafts;

/** One table to be made from one stack, unless it is there already. */
class TableJob {
  final Path stack;
  final Setup setup;
  final Path table;
  final Seals seals;

  private final List<Path> files;

  /** The files are those of the stack's set. */
  TableJob(Path stack, List<Path> files, Setup setup, Path table) {
    this(stack, files, setup, table, new Seals(files, setup, ""));
  }

  TableJob(Path stack, List<Path> files, Setup setup, Path table, Seals seals) {
    this.stack = stack;
    this.files = files;
    this.setup = setup;
    this.table = table;
    this.seals = seals;
  }

  /** The same stack with another setup, for a table beside this one. */
  TableJob variant(Setup other, String tableName) {
    return new TableJob(stack, files, other, table.resolveSibling(tableName));
  }

  /** Null if the table is still to be made. */
  Receipt finished() {
    Receipt receipt = Receipt.find(table, seals);
    boolean isWrong =
        receipt != null
            && receipt.isOfFirstRelease
            && MovieFiles.wasMisreadByFirstRelease(stack, setup.settings());
    return isWrong ? null : receipt;
  }

  /** Makes the checks that need no work, and returns the number of frames. */
  int check(Progress progress) {
    try (ImageSource image = ImageSource.open(stack)) {
      return image.movie(image.calibrate(setup.settings(), progress), progress).frames();
    }
  }

  /** Throws a {@link CancellationException}, and leaves no table, if the user stops it. */
  Receipt run(StackProgress progress) {

    try (ImageSource image = ImageSource.open(stack)) {
      return write(new FileRun(image, setup).prepare(progress), progress);
    }
  }

  private Receipt write(Localizing run, StackProgress progress) {
    try (Drafts drafts = new Drafts()) {
      LocalizationWriter writer = new LocalizationWriter(drafts.add("Table", table), run.columns());
      Summary summary = run.execute(progress, (frame, rows) -> writer.write(rows));
      if (summary.isCanceled()) {
        throw new CancellationException();
      }
      Setup used = LearnedPsf.save(summary, table, drafts);
      Receipt receipt =
          new Receipt(
              used, summary.framesDone(), summary.localizationCount(), progress.takeWarnings());
      drafts.commitFor(() -> receipt.write(table, seals));
      return receipt;
    }
  }
}
