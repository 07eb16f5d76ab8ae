package org.offgrid.table;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Keeps how the cells of an unknown column were spelled, until it is clear whether it holds
 * measurements or labels. Among labels, 1.10 is not 1.1.
 */
final class Spellings {
  /** A column with more ways to spell numbers, and no word so far, holds measurements. */
  private static final int MOST_SHARED = 10_000;

  /** Numbers that are text in any column: 007, +49, the well 1E5, and a long serial number. */
  private static final Pattern CODE = Pattern.compile("0\\d++|\\+\\d++|\\d++[eE]\\d++|\\d{16,}+");

  private final Column column;
  private final Map<String, String> shared = new HashMap<>();
  private boolean holdsWords;
  private boolean holdsMeasurements;

  Spellings(Column column) {
    this.column = column;
  }

  boolean areWanted() {
    return holdsWords || !holdsMeasurements;
  }

  /** The value is NaN if the text is no number. */
  void add(double value, String text) {
    holdsWords |= Double.isNaN(value) && !CellParser.isMissing(text);
    boolean isKept = areWanted() || isText(value, text);
    column.add(value, isKept ? shared(text) : null);
    if (!holdsMeasurements && !holdsWords && shared.size() == MOST_SHARED) {
      holdsMeasurements = true;
      finish();
    }
  }

  /** Leaves only the numbers in a column without words. */
  void finish() {
    if (!holdsWords) {
      column.keepTexts(row -> isText(column.get(row), column.text(row)));
    }
  }

  private static boolean isText(double value, String text) {
    return Double.isNaN(value) || text.indexOf('.') < 0 && CODE.matcher(text).matches();
  }

  /** A label that stands in every row is held once. */
  private String shared(String text) {
    return shared.size() < MOST_SHARED
        ? shared.computeIfAbsent(text, same -> same)
        : shared.getOrDefault(text, text);
  }
}
