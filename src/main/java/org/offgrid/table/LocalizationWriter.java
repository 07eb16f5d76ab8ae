package org.offgrid.table;

import java.nio.file.Path;
import java.util.List;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Numbers;

/** Streams localizations to a CSV file, which appears only at {@link #commit}. */
public final class LocalizationWriter implements AutoCloseable {

  private final AtomicFile file;
  private final RunColumns.Cell[] cells;
  private final byte[] buffer = new byte[1 << 16];
  private final int longestRow;
  private int length;
  private long rows;

  /** Writes to a draft that the caller may commit with others. */
  public LocalizationWriter(AtomicFile file, RunColumns columns) {
    this.file = file;
    cells = columns.cells.toArray(new RunColumns.Cell[0]);
    longestRow = (cells.length + 1) * (Numbers.MAX_LENGTH + 1);
    file.writeText('"' + String.join("\",\"", columns.headers()) + "\"\n");
  }

  /** Fails at once if the file cannot be written. */
  public static LocalizationWriter create(Path path, RunColumns columns) {
    return new LocalizationWriter(AtomicFile.create(path), columns);
  }

  /** Appends rows. Their ids count on from 1. */
  public void write(List<Localization> localizations) {
    for (Localization localization : localizations) {
      if (length + longestRow > buffer.length) {
        flush();
      }
      writeRow(localization);
    }
    flush();
  }

  /** Puts the finished table in its place. */
  public void commit() {
    file.commit();
  }

  /** Without a commit, discards the rows and leaves an existing file as it was. */
  @Override
  public void close() {
    file.close();
  }

  private void writeRow(Localization spot) {
    length = Numbers.putFixed(buffer, length, ++rows, 0);
    for (RunColumns.Cell cell : cells) {
      buffer[length++] = ',';
      double value = cell.value.applyAsDouble(spot);
      length =
          cell.isFixed
              ? Numbers.putFixed(buffer, length, value, cell.digits)
              : Numbers.putSignificant(buffer, length, value, cell.digits);
    }
    buffer[length++] = '\n';
  }

  private void flush() {
    file.write(buffer, length);
    length = 0;
  }
}
