package org.offgrid.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.offgrid.text.Numbers;

/**
 * One column of a {@link Table}: a number in each row, or text. Rows lie in small chunks, so that a
 * table grows and shrinks without ever being held twice.
 */
public final class Column {
  private static final int CHUNK_BITS = 12;
  private static final int CHUNK = 1 << CHUNK_BITS;

  private final String firstHeader;
  private String header;
  private Header parts;
  private double[][] numbers = new double[1][];
  private String[][] texts = new String[1][];
  private int size;

  public Column(String header) {
    firstHeader = header;
    rename(header);
  }

  /** The name with its unit, such as "x [nm]". */
  public String header() {
    return header;
  }

  public int size() {
    return size;
  }

  /** NaN for an empty cell and for text that is no number. */
  public double get(int row) {
    return numbers[row >>> CHUNK_BITS][row & CHUNK - 1];
  }

  /** The cell's text, or null if its number says all. */
  public String text(int row) {
    String[] chunk = texts[row >>> CHUNK_BITS];
    return chunk == null ? null : chunk[row & CHUNK - 1];
  }

  /** Sets a computed value without its meaningless digits: to 4 decimals, unless it is tiny. */
  public void setRounded(int row, double value) {
    set(row, Math.abs(value) < 0.01 ? Numbers.round(value, 3) : Math.rint(value * 1e4) / 1e4, null);
  }

  public void add(double value) {
    add(value, null);
  }

  /** Appends a cell that is written as the text, unless that is null. */
  public void add(double value, String text) {
    int chunk = size >>> CHUNK_BITS;
    if (chunk == numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * chunk);
      texts = Arrays.copyOf(texts, 2 * chunk);
    }
    if (numbers[chunk] == null) {
      numbers[chunk] = new double[CHUNK];
    }
    set(size++, value, text);
  }

  public double[] toArray() {
    double[] values = new double[size];
    Arrays.setAll(values, this::get);
    return values;
  }

  /** The header without its unit, as {@link Header#name} spells it. */
  String name() {
    return parts.name;
  }

  /** Empty if the header has none. */
  String unit() {
    return parts.unit;
  }

  boolean isInPixels() {
    return Units.isPixels(unit());
  }

  /** Null for a column that means nothing to us. */
  Quantity quantity() {
    return parts.quantity();
  }

  /** The header in the file, by which a user may still call a renamed column. */
  String firstHeader() {
    return firstHeader;
  }

  boolean holdsNonZero() {
    return IntStream.range(0, size).anyMatch(row -> Math.abs(get(row)) > 0);
  }

  /** Drops the text of the other rows, which leaves their numbers. */
  void keepTexts(IntPredicate rows) {
    for (int chunk = 0; chunk < texts.length; chunk++) {
      boolean isUsed = false;
      for (int i = 0; texts[chunk] != null && i < CHUNK; i++) {
        int row = chunk * CHUNK + i;
        boolean isKept = row < size && texts[chunk][i] != null && rows.test(row);
        texts[chunk][i] = isKept ? texts[chunk][i] : null;
        isUsed |= isKept;
      }
      texts[chunk] = isUsed ? texts[chunk] : null;
    }
  }

  /** A new column with copies of the given rows. */
  Column select(int[] rows) {
    Column copy = new Column(firstHeader);
    copy.rename(header);
    for (int row : rows) {
      copy.add(get(row), text(row));
    }
    return copy;
  }

  void rename(String newHeader) {
    header = newHeader;
    parts = new Header(newHeader);
  }

  /** Multiplies a length and adds an offset, to make it nm. */
  void toNanometres(double factor, double offset) {
    for (int row = 0; row < size; row++) {
      setRounded(row, get(row) * factor + offset);
    }
    rename(name() + " [nm]");
  }

  void retain(BitSet rows) {
    size = 0;
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      set(size++, get(row), text(row));
    }
    int chunks = (size + CHUNK - 1) >>> CHUNK_BITS;
    Arrays.fill(numbers, chunks, numbers.length, null);
    Arrays.fill(texts, chunks, texts.length, null);
  }

  private void set(int row, double value, String text) {
    int chunk = row >>> CHUNK_BITS;
    numbers[chunk][row & CHUNK - 1] = value;
    if (text != null && texts[chunk] == null) {
      texts[chunk] = new String[CHUNK];
    }
    if (texts[chunk] != null) {
      texts[chunk][row & CHUNK - 1] = text;
    }
  }
}
