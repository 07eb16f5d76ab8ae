package org.offgrid.job;

import java.nio.file.Path;
import org.offgrid.io.PsfFile;
import org.offgrid.localize.Setup;
import org.offgrid.run.Summary;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.text.AtomicFile;

/** Keeps the PSF that a run learned or refined beside its table. */
public final class LearnedPsf {
  private LearnedPsf() {}

  /** Where a table's PSF goes: {@code cell.csv.psf.tif}. */
  public static Path beside(Path table) {
    return table.resolveSibling(table.getFileName() + PsfFile.ENDING);
  }

  /** The setup with the PSF that lies beside a table. */
  public static Setup named(Setup setup, Path table) {
    return Setup.of(setup.settings().with(Keys.PSF, PsfChoice.of(beside(table))));
  }

  /** Saves the PSF, if one was learned, and gives the setup that repeats the run. */
  public static Setup save(Summary summary, Path table) {
    Setup used = Setup.of(summary.setup());
    if (!summary.learnedPsf().isPresent()) {
      return used;
    }
    AtomicFile.write(beside(table), file -> PsfFile.write(summary.learnedPsf().get(), file));
    return named(used, table);
  }
}
