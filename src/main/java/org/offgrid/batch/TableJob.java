package org.offgrid.batch;

import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.run.Run;
import org.offgrid.run.Summary;
import org.offgrid.store.FileRun;
import org.offgrid.table.AtomicFile;
import org.offgrid.table.LocalizationWriter;

/** One table to be made from one stack, unless it is there already. */
final class TableJob {
  final Path stack;
  final Setup setup;
  final Path table;
  final String request;

  TableJob(Path stack, Setup setup, Path table) {
    this.stack = stack;
    this.setup = setup;
    this.table = table;
    this.request = Receipt.request(stack, setup);
  }

  /** Null if the table is still to be made. */
  Receipt finished() {
    return Receipt.find(table, request);
  }

  /** Throws a {@link CancellationException}, and leaves no table, if the user stops it. */
  Receipt run(StackProgress progress) {
    discardDrafts();
    try (ImageSource image = ImageSource.open(stack)) {
      return write(new FileRun(image, setup).prepare(progress), progress);
    }
  }

  private Receipt write(Run run, StackProgress progress) {
    try (LocalizationWriter writer = LocalizationWriter.create(table, run.hasZ())) {
      Summary summary = run.execute(progress, (frame, rows) -> writer.write(rows));
      if (summary.isCanceled()) {
        throw new CancellationException();
      }
      writer.commit();
      Receipt receipt =
          new Receipt(
              Setup.of(summary.setup()),
              summary.framesDone(),
              summary.localizationCount(),
              progress.takeWarnings());
      receipt.write(table, request);
      return receipt;
    }
  }

  void discardDrafts() {
    AtomicFile.discardDrafts(table);
    AtomicFile.discardDrafts(SetupFile.beside(table));
  }
}
