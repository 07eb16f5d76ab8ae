package org.offgrid.table;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.offgrid.Progress;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Numbers;

/** Writes a table in ThunderSTORM's conventions. Every number reads back exactly. */
public final class CsvWriter {
  private static final int POSITION_DECIMALS = 3;
  private static final int MOST_QUICK_DECIMALS = 9;

  /** Labels such as -ctrl and +5 uM, with which a spreadsheet can run nothing. */
  private static final Pattern SIGNED_WORD = Pattern.compile("[+-][\\p{L}\\p{N} _.%]++");

  private final AtomicFile file;
  private final byte[] buffer = new byte[1 << 16];
  private int length;

  private CsvWriter(AtomicFile file) {
    this.file = file;
  }

  public static void write(Table table, Path path) {
    AtomicFile.write(path, file -> write(table, file, Progress.SILENT));
  }

  /** Leaves the commit to the caller. */
  public static void write(Table table, AtomicFile file, Progress progress) {
    file.writeText(
        table.headers().stream().map(CsvWriter::quote).collect(Collectors.joining(",", "", "\n")));
    new CsvWriter(file).writeRows(table, progress);
  }

  /** Text as a cell. An apostrophe keeps a spreadsheet from running it as a formula. */
  public static String quote(String text) {
    boolean isFormula = startsLikeFormula(text, 0) && !SIGNED_WORD.matcher(text).matches();
    return (isFormula ? "\"'" : "\"") + text.replace("\"", "\"\"") + '"';
  }

  /** A cell's text without the apostrophe that {@link #quote} puts before a formula. */
  static String unguarded(String text) {
    return text.startsWith("'") && startsLikeFormula(text, 1) ? text.substring(1) : text;
  }

  private static boolean startsLikeFormula(String text, int start) {
    return text.length() > start + 1 && "=+-@\t\r".indexOf(text.charAt(start)) >= 0;
  }

  private void writeRows(Table table, Progress progress) {
    Column[] columns = table.columns().toArray(new Column[0]);
    int[] leastDecimals = new int[columns.length];
    for (int i = 0; i < columns.length; i++) {
      Quantity quantity = columns[i].quantity();
      leastDecimals[i] = quantity != null && quantity.isPosition() ? POSITION_DECIMALS : 0;
    }
    for (int row = 0; row < table.size(); row++) {
      progress.stepRow(row, table.size());
      for (int i = 0; i < columns.length; i++) {
        if (length + Numbers.MAX_LENGTH >= buffer.length) {
          flush();
        }
        String text = columns[i].text(row);
        if (text == null) {
          number(columns[i].get(row), leastDecimals[i]);
        } else if (!text.isEmpty()) {
          put(text.equals("NaN") ? text : quote(text));
        }
        buffer[length++] = (byte) (i == columns.length - 1 ? '\n' : ',');
      }
    }
    flush();
  }

  private void number(double value, int leastDecimals) {
    double scale = 1;
    for (int decimals = 0; decimals <= MOST_QUICK_DECIMALS; decimals++, scale *= 10) {
      double digits = Math.rint(value * scale);
      if (decimals >= leastDecimals && digits / scale == value && Math.abs(digits) < 1e14) {
        length = Numbers.putFixed(buffer, length, value, decimals);
        return;
      }
    }
    put(Double.toString(value));
  }

  private void put(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    if (length + bytes.length >= buffer.length) {
      flush();
      file.write(bytes, bytes.length);
    } else {
      System.arraycopy(bytes, 0, buffer, length, bytes.length);
      length += bytes.length;
    }
  }

  private void flush() {
    file.write(buffer, length);
    length = 0;
  }
}
