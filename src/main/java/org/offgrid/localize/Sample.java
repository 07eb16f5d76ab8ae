package org.offgrid.localize;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Numbers gathered for their quantiles. Values that are not finite are passed over. */
final class Sample {
  private double[] values = new double[64];
  private int size;

  static <T> Sample of(List<T> items, ToDoubleFunction<T> measure) {
    Sample sample = new Sample();
    for (T item : items) {
      sample.add(measure.applyAsDouble(item));
    }
    return sample;
  }

  void add(double value) {
    if (Double.isFinite(value)) {
      if (size == values.length) {
        values = Arrays.copyOf(values, 2 * size);
      }
      values[size++] = value;
    }
  }

  void clear() {
    size = 0;
  }

  int size() {
    return size;
  }

  double median() {
    return quantile(0.5);
  }

  /** NaN if there are no values. */
  double quantile(double share) {
    if (size == 0) {
      return Double.NaN;
    }
    Arrays.sort(values, 0, size);
    double rank = share * (size - 1);
    int below = (int) rank;
    return values[below] + (rank - below) * (values[Math.min(below + 1, size - 1)] - values[below]);
  }
}
