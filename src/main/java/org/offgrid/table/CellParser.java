package org.offgrid.table;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.offgrid.InputException;

/**
 * Turns cells into numbers or text. Known columns must hold numbers, all with the same decimal
 * mark. Any other column keeps what it holds.
 */
final class CellParser {
  /** So many digits, and their power of ten, are exact in a double. */
  private static final int EXACT_DIGITS = 15;

  private static final int MOST_SHARED_TEXTS = 10_000;
  private static final Pattern MISSING = Pattern.compile("(?i)|-|-?nan|#?n/?a|null|none");
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?(inf(inity)?|\u221e)");
  private static final Pattern CODE = Pattern.compile("0\\d++|\\d{16,}+");
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+\\-\u2212]?[1-9]\\d{0,2}(?:(?:[ '\u2019\u00a0\u202f]\\d{3}){1,4}(?:[.,]\\d+)?"
              + "|(?:,\\d{3}){1,4}\\.\\d+|(?:\\.\\d{3}){1,4},\\d+)");

  private final Cells cells;
  private final Map<String, String> sharedTexts = new HashMap<>();

  /** The decimal mark of the known columns, or 0 before the first. */
  private char mark;

  /** A cell such as 1,234, for as long as no other shows that commas are decimal. */
  private String doubtful;

  CellParser(Cells cells) {
    this.cells = cells;
  }

  /** Appends a cell of the current record. The message of an error is a clause. */
  void append(int cell, Column column, boolean isKnown) {
    double plain = plainNumber(cell);
    if (!Double.isNaN(plain)) {
      column.add(plain);
      return;
    }
    String text = cells.text(cell);
    if (isKnown) {
      column.add(knownNumber(text.trim(), column));
      return;
    }
    boolean takesCommas = mark == ',' || mark == 0 && cells.delimiter() != ',';
    double value = Numbers.tryParse(takesCommas ? text.replace(',', '.') : text);
    if (INFINITE.matcher(text).matches()) {
      column.add(infinity(text));
    } else if (Double.isNaN(value) || CODE.matcher(text).matches()) {
      column.add(value, shared(text));
    } else {
      column.add(value);
    }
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
      if (MISSING.matcher(text).matches()) {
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
    if (cells.delimiter() == ';' || !MAYBE_THOUSANDS.matcher(text).matches()) {
      doubtful = null;
    } else if (mark == 0) {
      doubtful = text;
    }
    mark = seen;
  }

  private static double infinity(String text) {
    return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  /** A label that stands in every row is held once. */
  private String shared(String text) {
    return sharedTexts.size() < MOST_SHARED_TEXTS
        ? sharedTexts.computeIfAbsent(text, same -> same)
        : sharedTexts.getOrDefault(text, text);
  }
}
