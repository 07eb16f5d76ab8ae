package org.offgrid.table;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A table's rows in order of frame. Only frames that have rows count, indexed from 0. */
public final class Frames {
  private final int[] order;
  private final int[] starts;
  private final int[] numbers;

  public Frames(Spots spots) {
    int size = spots.size();
    boolean isSorted = IntStream.range(1, size).allMatch(i -> spots.frame(i - 1) <= spots.frame(i));
    order = isSorted ? IntStream.range(0, size).toArray() : sorted(spots);
    starts =
        IntStream.rangeClosed(0, size)
            .filter(i -> i == 0 || i == size || spots.frame(order[i - 1]) != spots.frame(order[i]))
            .toArray();
    numbers = Arrays.stream(starts, 0, starts.length - 1).map(i -> spots.frame(order[i])).toArray();
  }

  public int count() {
    return numbers.length;
  }

  /** The frame's number in the table. */
  public int number(int index) {
    return numbers[index];
  }

  /** The index of the frame with a number, or a negative value. */
  public int indexOf(int number) {
    return Arrays.binarySearch(numbers, number);
  }

  /** The frame's rows, in the table's order. */
  public int[] rows(int index) {
    return Arrays.copyOfRange(order, starts[index], starts[index + 1]);
  }

  private static int[] sorted(Spots spots) {
    long[] keys = new long[spots.size()];
    Arrays.setAll(keys, row -> (long) spots.frame(row) << 32 | row);
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }
}
