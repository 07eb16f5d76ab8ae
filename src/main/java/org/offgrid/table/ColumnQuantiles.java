package org.offgrid.table;

import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * ColumnQuantiles as elements of the data, so that a table's infinite cells count. NaN of no data.
 */
public final class ColumnQuantiles {
  /** A prime, to fall in step with no pattern of rows. */
  private static final int MOST_SAMPLES = 100_003;

  private ColumnQuantiles() {}

  /** Of the cells that pass a test, in an even sample of a long column. */
  public static double of(Column column, DoublePredicate test, double share) {
    int count = Math.min(column.size(), MOST_SAMPLES);
    return of(
        IntStream.range(0, count)
            .mapToDouble(i -> column.get((int) ((long) i * column.size() / count)))
            .filter(test),
        share);
  }

  public static double of(DoubleStream values, double share) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[(int) Math.round(share * (sorted.length - 1))];
  }

  public static double median(DoubleStream values) {
    return of(values, 0.5);
  }
}
