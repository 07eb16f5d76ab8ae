package org.offgrid.math;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.ToDoubleFunction;

/** Numbers gathered for their quantiles. Values that are not finite are passed over. */
public final class Quantiles {
  /** A normal distribution's standard deviation over its median absolute deviation. */
  private static final double NORMAL_SCALE = 1.4826;

  private double[] values = new double[64];
  private int size;

  /** How many there were at the last sort. */
  private int sorted;

  public static <T> Quantiles of(Collection<T> items, ToDoubleFunction<T> measure) {
    Quantiles sample = new Quantiles();
    for (T item : items) {
      sample.add(measure.applyAsDouble(item));
    }
    return sample;
  }

  public static Quantiles of(double[] values) {
    Quantiles sample = new Quantiles();
    for (double value : values) {
      sample.add(value);
    }
    return sample;
  }

  /** The standard deviation of the bulk of the values. */
  public double spread() {
    double centre = median();
    return NORMAL_SCALE
        * of(Arrays.stream(values, 0, size).map(v -> Math.abs(v - centre)).toArray()).median();
  }

  public void add(double value) {
    if (Double.isFinite(value)) {
      if (size == values.length) {
        values = Arrays.copyOf(values, 2 * size);
      }
      values[size++] = value;
    }
  }

  public void clear() {
    sorted = 0;
    size = 0;
  }

  int size() {
    return size;
  }

  public double median() {
    return quantile(0.5);
  }

  /** NaN if there are no values. */
  public double quantile(double share) {
    if (size == 0) {
      return Double.NaN;
    }
    if (sorted != size) {
      Arrays.sort(values, 0, size);
      sorted = size;
    }
    double rank = share * (size - 1);
    int below = (int) rank;
    return values[below] + (rank - below) * (values[Math.min(below + 1, size - 1)] - values[below]);
  }
}
