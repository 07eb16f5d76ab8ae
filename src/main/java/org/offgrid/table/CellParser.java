package org.offgrid.table;

import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;
import org.offgrid.InputException;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;

/**
 * Turns cells into numbers or text. Known columns must hold numbers, all with the same decimal
 * mark. Any other column keeps what it holds.
 */
final class CellParser {
  /** So many digits, and their power of ten, are exact in a double. */
  private static final int EXACT_DIGITS = 15;

  private static final Pattern MISSING = Pattern.compile("(?i)|-|-?nan|#?n/?a|null|none");
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?(inf(inity)?|\u221e)");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+\\-\u2212]?[1-9]\\d{0,2}(?:(?:[ '\u2019\u00a0\u202f]\\d{3}){1,4}(?:[.,]\\d+)?"
              + "|(?:,\\d{3}){1,4}\\.\\d+|(?:\\.\\d{3}){1,4},\\d+)");

  private final Cells cells;
  private final Column[] columns;

  /** Null for a known column. */
  private final Spellings[] spellings;

  /** The decimal mark of the known columns, or 0 before the first. */
  private char mark;

  /** A cell such as 1,234, for as long as no other shows that commas are decimal. */
  private String doubtful;

  CellParser(Cells cells, Table table) {
    this.cells = cells;
    columns = table.columns().toArray(new Column[0]);
    spellings = new Spellings[columns.length];
    for (int i = 0; i < columns.length; i++) {
      Quantity quantity = columns[i].quantity();
      boolean isKnown = quantity != null && table.find(quantity) == columns[i];
      spellings[i] = isKnown ? null : new Spellings(columns[i]);
    }
  }

  static boolean isMissing(String text) {
    return MISSING.matcher(text).matches();
  }

  /** Appends the current record. The message of an error is a clause. */
  void appendRow() {
    for (int cell = 0; cell < columns.length; cell++) {
      double plain = plainNumber(cell);
      if (!Double.isNaN(plain) && (spellings[cell] == null || !hasSpelling(cell, plain))) {
        columns[cell].add(plain);
      } else if (spellings[cell] == null) {
        columns[cell].add(knownNumber(cells.text(cell).trim(), columns[cell]));
      } else {
        String text = CsvWriter.unguarded(cells.text(cell));
        spellings[cell].add(Double.isNaN(plain) ? otherNumber(text) : plain, text);
      }
    }
  }

  /** Call this after the last row. */
  void finish() {
    Arrays.stream(spellings).filter(Objects::nonNull).forEach(Spellings::finish);
  }

  /** Whether a plain number may be a label that would be written otherwise, as 1.10 or 1,5. */
  private boolean hasSpelling(int cell, double value) {
    if (!spellings[cell].areWanted()) {
      return false;
    }
    boolean isWhole = value == Math.rint(value);
    int digits = isWhole ? Long.toString((long) value).length() : 0;
    return isWhole
        ? cells.length(cell) != digits
        : mark == ',' || cells.charAt(cell, cells.length(cell) - 1) == '0';
  }

  private double otherNumber(String text) {
    boolean takesCommas = mark == ',' || mark == 0 && cells.delimiter() != ',';
    double value = Numbers.tryParse(takesCommas ? text.replace(',', '.') : text);
    return Double.isNaN(value) && INFINITE.matcher(text).matches() ? infinity(text) : value;
  }

  /** A cell that may have a thousands separator or a decimal comma, or null. */
  String doubtful() {
    return doubtful;
  }

  /** The quick way for nearly all cells: digits, with the mark seen before. Otherwise NaN. */
  private double plainNumber(int cell) {
    int length = cells.length(cell);
    int first = length > 0 && cells.charAt(cell, 0) == '-' ? 1 : 0;
    if (length == first || length - first > EXACT_DIGITS || doubtful != null) {
      return Double.NaN;
    }
    long digits = 0;
    long scale = 0;
    for (int i = first; i < length; i++) {
      char c = cells.charAt(cell, i);
      boolean followsLeadingZero = i > first && digits == 0 && scale == 0;
      if (c >= '0' && c <= '9' && !followsLeadingZero) {
        digits = 10 * digits + c - '0';
        scale *= 10;
      } else if (c == mark && scale == 0 && i > first) {
        scale = 1;
      } else {
        return Double.NaN;
      }
    }
    double size = scale == 0 ? digits : (double) digits / scale;
    return first == 0 ? size : -size;
  }

  private double knownNumber(String text, Column column) {
    int last = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
    double value = Numbers.tryParse(text.replace(',', '.'));
    if (Double.isNaN(value)) {
      if (isMissing(text)) {
        return value;
      }
      if (INFINITE.matcher(text).matches()) {
        return infinity(text);
      }
      if (!GROUPED.matcher(text).matches()) {
        throw new InputException(
            Names.quote(column.header()) + " must be a number, not " + Names.quote(text) + ".");
      }
      String whole = (last < 0 ? text : text.substring(0, last)).replace('\u2212', '-');
      String decimals = last < 0 ? "" : text.substring(last + 1);
      value = Numbers.tryParse(whole.replaceAll("[^-\\d]", "") + "." + decimals);
    }
    if (last >= 0) {
      noteMark(text.charAt(last), text);
    }
    return value;
  }

  private void noteMark(char seen, String text) {
    if (mark != 0 && seen != mark) {
      throw new InputException(
          Names.quote(text)
              + " has a "
              + (seen == ',' ? "comma" : "point")
              + " where earlier numbers have a "
              + (seen == ',' ? "point" : "comma")
              + ". Save the table with one decimal mark and no thousands separators.");
    }
    if (cells.delimiter() == ';' || !Numbers.mayBeThousands(text)) {
      doubtful = null;
    } else if (mark == 0) {
      doubtful = text;
    }
    mark = seen;
  }

  private static double infinity(String text) {
    return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }
}
