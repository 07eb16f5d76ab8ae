package org.offgrid.table;

import java.util.Arrays;

/** The cells of one CSV record, as ranges of a buffer, so that numbers cost no strings. */
final class Cells {
  private final char delimiter;
  private char[] chars = new char[256];
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private int count;

  /** A space stands for any run of blanks. */
  Cells(char delimiter) {
    this.delimiter = delimiter;
  }

  /** Unquotes and trims the cells. False if a quote is still open at the end. */
  boolean split(String record) {
    int length = record.length();
    if (chars.length < length) {
      chars = new char[2 * length];
    }
    record.getChars(0, length, chars, 0);
    count = 0;
    for (int i = 0; i <= length; i++) {
      while (i < length && isBlank(chars[i]) && (delimiter == ' ' || chars[i] != delimiter)) {
        i++;
      }
      int start = i;
      int end = i;
      if (i < length && chars[i] == '"') {
        for (i++; i < length; i++) {
          if (chars[i] == '"' && (++i == length || chars[i] != '"')) {
            i--;
            break;
          }
          chars[end++] = chars[i];
        }
        if (i++ == length) {
          return false;
        }
      }
      int quotedEnd = end;
      while (i < length && chars[i] != delimiter) {
        chars[end++] = chars[i++];
      }
      while (end > quotedEnd && isBlank(chars[end - 1])) {
        end--;
      }
      add(start, end);
    }
    return true;
  }

  char delimiter() {
    return delimiter;
  }

  int count() {
    return count;
  }

  /** The number of cells up to the last that is not empty. */
  int filled() {
    int filled = count;
    while (filled > 0 && starts[filled - 1] == ends[filled - 1]) {
      filled--;
    }
    return filled;
  }

  String text(int cell) {
    return new String(chars, starts[cell], ends[cell] - starts[cell]);
  }

  int length(int cell) {
    return ends[cell] - starts[cell];
  }

  char charAt(int cell, int index) {
    return chars[starts[cell] + index];
  }

  private void add(int start, int end) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
    }
    starts[count] = start;
    ends[count++] = end;
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || c == '\u00a0' || c == '\u200b';
  }
}
