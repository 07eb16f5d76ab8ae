package org.offgrid.table;

import java.nio.file.Path;
import org.offgrid.Progress;

/** Reads a table from a file of any kind that OffGrid knows. */
public final class TableFile {
  private TableFile() {}

  /** The cells as they are stored. {@link Spots#of} brings them to OffGrid's conventions. */
  public static Table read(Path path, Progress progress) {
    return CsvReader.read(path, progress);
  }
}
