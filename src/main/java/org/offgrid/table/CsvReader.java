package org.offgrid.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.offgrid.InputException;
import org.offgrid.Progress;

/** Reads a table as programs and spreadsheets save it. A fault is named with its line. */
public final class CsvReader {
  static final int MOST_COLUMNS = 1000;

  private static final int LINES_SEARCHED_FOR_HEADER = 100;
  private static final int MOST_LINES_OF_RECORD = 100;
  private static final int ROWS_BETWEEN_CHECKS = 1 << 14;

  /** The share of the heap that a table's numbers may fill. The rest is room to work. */
  private static final double HEAP_SHARE = 0.7;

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
    Table table = new Table(path.toString());
    header.headers.forEach(name -> table.with(new Column(name)));
    Column[] columns = table.columns().toArray(new Column[0]);
    boolean[] isKnown = new boolean[columns.length];
    for (int i = 0; i < columns.length; i++) {
      Quantity quantity = new Header(columns[i].header()).quantity();
      isKnown[i] = quantity != null && table.find(quantity) == columns[i];
    }
    String headerText = firstLines.get(header.index);
    Cells cells = new Cells(header.delimiter);
    CellParser parser = new CellParser(cells);
    int doubtfulLine = 0;
    for (String line = nextLine(); line != null; line = nextLine()) {
      // Joined files repeat their header.
      if (line.equals(headerText) || !splitRecord(line, cells, columns.length)) {
        continue;
      }
      try {
        for (int i = 0; i < columns.length; i++) {
          parser.append(i, columns[i], isKnown[i]);
        }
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
        Steps.advance(progress, Math.min(characters, bytes), bytes);
      }
    }
    if (parser.doubtful() != null) {
      throw error(
          doubtfulLine,
          "the comma in "
              + Names.quote(parser.doubtful())
              + " may mark decimals or thousands. Save the table with decimal points.");
    }
    return table;
  }

  private HeaderLine header() {
    String line;
    while (firstLines.size() < LINES_SEARCHED_FOR_HEADER && (line = file.readLine()) != null) {
      firstLines.add(line);
    }
    HeaderLine header = HeaderLine.find(firstLines);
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
        && first.text(row - 1) == null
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
    long heap = Runtime.getRuntime().maxMemory();
    if (Math.max(held, whole / 2) > HEAP_SHARE * heap) {
      throw FileErrors.cannotRead(
          path,
          "it needs about "
              + ((long) (whole / HEAP_SHARE) >> 20)
              + " MB of memory, and Java may use "
              + (heap >> 20)
              + " MB. Allow more with -Xmx, or in Edit > Options > Memory & Threads");
    }
  }

  private InputException error(int line, String cause) {
    return new InputException(path + ", line " + line + ": " + cause);
  }
}
