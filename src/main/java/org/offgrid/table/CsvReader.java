package org.offgrid.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Names;
import org.offgrid.text.TextFile;

/** Reads a table as programs and spreadsheets save it. A fault is named with its line. */
public final class CsvReader {
  static final int MOST_COLUMNS = 1000;

  private static final int LINES_SEARCHED_FOR_HEADER = 100;
  private static final int MOST_LINES_OF_RECORD = 100;
  private static final int ROWS_BETWEEN_CHECKS = 1 << 14;

  private final Path path;
  private final TextFile file;
  private final List<String> firstLines = new ArrayList<>();
  private int lineNumber;
  private long characters;

  private CsvReader(Path path, TextFile file) {
    this.path = path;
    this.file = file;
  }

  public static Table read(Path path) {
    return read(path, Progress.SILENT);
  }

  /** Throws {@link CancellationException} if the user stops it. */
  public static Table read(Path path, Progress progress) {
    try (TextFile file = TextFile.open(path)) {
      return new CsvReader(path, file).table(progress);
    }
  }

  private Table table(Progress progress) {
    HeaderLine header = header();
    Table table = new Table(path);
    header.headers.forEach(name -> table.with(new Column(CsvWriter.unguarded(name))));
    Column[] columns = table.columns().toArray(new Column[0]);
    String headerText = firstLines.get(header.index);
    Cells cells = new Cells(header.delimiter);
    CellParser parser = new CellParser(cells, table);
    int doubtfulLine = 0;
    for (String line = nextLine(); line != null; line = nextLine()) {
      // Joined files repeat their header.
      if (line.equals(headerText) || !splitRecord(line, cells, columns.length)) {
        continue;
      }
      try {
        parser.appendRow();
      } catch (InputException e) {
        throw error(lineNumber, e.getMessage());
      }
      if (isSummary(columns[0], table.size() - 1)) {
        throw error(lineNumber, "this row sums up the others, and is no localization. Remove it.");
      }
      doubtfulLine = doubtfulLine == 0 && parser.doubtful() != null ? lineNumber : doubtfulLine;
      if (table.size() % ROWS_BETWEEN_CHECKS == 0) {
        long bytes = path.toFile().length();
        requireRoom(table, bytes);
        progress.step(Math.min(characters, bytes), bytes);
      }
    }
    if (parser.doubtful() != null) {
      throw error(
          doubtfulLine,
          "the comma in "
              + Names.quote(parser.doubtful())
              + " may mark decimals or thousands. Save the table with decimal points.");
    }
    parser.finish();
    return table;
  }

  private HeaderLine findHeader() {
    String line;
    while (firstLines.size() < LINES_SEARCHED_FOR_HEADER && (line = file.readLine()) != null) {
      firstLines.add(line);
      for (Dialect dialect : Dialect.ALL) {
        HeaderLine declared = declaredHeader(dialect, line);
        if (declared != null) {
          return declared;
        }
        if (dialect.footerAfter(line) != null) {
          file.endAt(Pattern.compile(dialect.footerAfter(line)));
        }
      }
    }
    return HeaderLine.find(firstLines);
  }

  private HeaderLine declaredHeader(Dialect dialect, String line) {
    try {
      List<String> headers = dialect.declaredHeaders(line);
      return headers == null ? null : new HeaderLine(firstLines.size() - 1, headers);
    } catch (InputException e) {
      throw file.error(e.getMessage());
    }
  }

  private HeaderLine header() {
    HeaderLine header = findHeader();
    if (header == null) {
      throw FileErrors.cannotRead(path, "it is empty, without even a header");
    }
    lineNumber = header.index + 1;
    if (header.headers.size() > MOST_COLUMNS) {
      throw error(lineNumber, "there are more columns than the limit of " + MOST_COLUMNS + ".");
    }
    return header;
  }

  /** Whether the line starts a row, and is neither blank nor a comment. */
  private boolean splitRecord(String line, Cells cells, int columns) {
    int firstLine = lineNumber;
    String record = line;
    boolean isClosed = cells.split(record);
    if (line.startsWith("#") && (!isClosed || !looksLikeRow(cells, columns))) {
      return false;
    }
    while (!isClosed) {
      String more = nextLine();
      if (more == null || lineNumber - firstLine >= MOST_LINES_OF_RECORD) {
        throw error(firstLine, "a quote is never closed.");
      }
      record += "\n" + more;
      isClosed = cells.split(record);
    }
    if (cells.filled() > 0 && (cells.count() < columns || cells.filled() > columns)) {
      boolean isLong = cells.filled() > columns;
      throw error(
          firstLine,
          "the row has "
              + (isLong ? cells.filled() : cells.count())
              + " cell(s), but the header has "
              + columns
              + (isLong && cells.delimiter() == ','
                  ? ". Numbers with decimal commas need semicolons or tabs between them."
                  : "."));
    }
    return cells.filled() > 0;
  }

  /** A label such as "#3" may start a row. A comment has a blank after its mark. */
  private static boolean looksLikeRow(Cells cells, int columns) {
    return cells.count() == columns && !cells.text(0).matches("#(\\s.*)?");
  }

  /** As spreadsheets add: a word such as "Total" under a first column of numbers. */
  private static boolean isSummary(Column first, int row) {
    return row > 0
        && first.text(row) != null
        && !Double.isNaN(first.get(row - 1))
        && first.text(row).matches("(?i)(grand )?(total|sum|summe|mean|average):?");
  }

  private String nextLine() {
    String line = lineNumber < firstLines.size() ? firstLines.get(lineNumber) : file.readLine();
    if (line != null) {
      lineNumber++;
      characters += line.length() + 1;
    }
    return line;
  }

  /** Refuses early from the file's length. Half of that is a safe guess, as UTF-16 doubles it. */
  private void requireRoom(Table table, long bytes) {
    double held = (double) Double.BYTES * table.size() * table.columns().size();
    double whole = held * Math.max(1, (double) bytes / characters);
    TableFile.requireRoom(path, Math.max(held, whole / 2), whole);
  }

  private InputException error(int line, String cause) {
    return new InputException(path + ", line " + line + ": " + cause);
  }
}
