package org.offgrid.io;

import org.offgrid.text.Numbers;

/** Picks single values out of the text that acquisition programs put in their files. */
final class Fields {
  private Fields() {}

  /** The text between the first {@code opening} and the next of some characters, or "". */
  static String after(String text, String opening, String closers) {
    int start = text.indexOf(opening);
    if (start < 0) {
      return "";
    }
    start += opening.length();
    int end = start;
    while (end < text.length() && closers.indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return text.substring(start, end).trim();
  }

  /** A count or an index, or the fallback if the text is none. */
  static int whole(String text, int fallback) {
    double value = Numbers.tryParse(text);
    return value >= 0 ? (int) value : fallback;
  }
}
