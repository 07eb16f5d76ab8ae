package org.offgrid.fiji.explore;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.offgrid.math.Quantiles;
import org.offgrid.table.Column;

/** Equal bins over the bulk of a column. Values beyond them count in the bins at the ends. */
final class Histogram {
  private static final int BINS = 56;
  private static final int MOST_SAMPLES = 20_011;
  private static final double OUTLIERS = 0.005;

  /** How far past the bulk the bins may reach, as a share of its width. */
  private static final double MARGIN = 0.2;

  /** A dragged value is rounded to the power of ten that gives at least so many steps. */
  private static final int STEPS = 200;

  final double low;
  final double high;
  final int bins;

  private final Column column;

  /** From the column's first rows, as many as the table has. */
  Histogram(Column column, int size) {
    this.column = column;
    Quantiles sample =
        Quantiles.sampling(
            size,
            MOST_SAMPLES,
            row -> Double.isFinite(column.get(row)) ? column.get(row) : Double.NaN);
    if (sample.size() == 0) {
      sample.add(0);
    }
    int last = sample.size() - 1;
    double from = sample.ranked((int) (OUTLIERS * last));
    double to = sample.ranked(last - (int) (OUTLIERS * last));
    double margin = to > from ? MARGIN * (to - from) : Double.POSITIVE_INFINITY;
    from = Math.max(sample.ranked(0), from - margin);
    to = Math.min(sample.ranked(last), to + margin);
    boolean isWhole = sample.allMatch(value -> value % 1 == 0);
    if (isWhole) {
      // Each bin holds as many whole numbers as the next.
      double first = Math.floor(from);
      double step = Math.ceil((to - first + 1) / BINS);
      bins = (int) Math.ceil((to - first + 1) / step);
      low = first - 0.5;
      high = low + bins * step;
    } else {
      double pad = to > from ? 0 : Math.abs(from) / 2;
      bins = BINS;
      low = from - pad;
      high = to + pad;
    }
  }

  int[] count(int[] rows) {
    int[] counts = new int[bins];
    double scale = bins / (high - low);
    for (int row : rows) {
      double value = column.get(row);
      if (!Double.isNaN(value)) {
        counts[Math.max(0, Math.min((int) ((value - low) * scale), bins - 1))]++;
      }
    }
    return counts;
  }

  /** A round number at a share of the way from the low end to the high. */
  double valueAt(double share) {
    int decimals = (int) -Math.floor(Math.log10((high - low) / STEPS));
    return BigDecimal.valueOf(low + share * (high - low))
        .setScale(decimals, RoundingMode.HALF_UP)
        .doubleValue();
  }

  /** From 0 to 1. */
  double shareOf(double value) {
    return Math.max(0, Math.min((value - low) / (high - low), 1));
  }
}
