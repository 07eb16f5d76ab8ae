package org.offgrid.math;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** Numbers gathered for their quantiles. NaN is passed over, and an infinite value has its rank. */
public final class Quantiles {
  /** The median of the square of a standard normal variable. */
  public static final double MEDIAN_SQUARE = 0.4549;

  /** The standard error of a median over that of a mean, for normal noise. */
  public static final double MEDIAN_ERROR = 1.25;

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

  public static Quantiles of(double... values) {
    return of(values.length, i -> values[i]);
  }

  /** Of the values at the indices under {@code count}. */
  public static Quantiles of(int count, IntToDoubleFunction value) {
    return sampling(count, count, value);
  }

  /** The same, of at most so many that are spread evenly. A prime falls in step with no pattern. */
  public static Quantiles sampling(int count, int most, IntToDoubleFunction value) {
    Quantiles sample = new Quantiles();
    int taken = Math.min(count, most);
    for (long i = 0; i < taken; i++) {
      sample.add(value.applyAsDouble((int) (i * count / taken)));
    }
    return sample;
  }

  public void add(double value) {
    if (!Double.isNaN(value)) {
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

  public int size() {
    return size;
  }

  public double median() {
    return quantile(0.5);
  }

  /** The standard deviation of the bulk of the values. */
  public double spread() {
    double centre = median();
    return NORMAL_SCALE * of(size, i -> Math.abs(values[i] - centre)).median();
  }

  /** Between the two nearest values. NaN if there are none. */
  public double quantile(double share) {
    double rank = share * (size - 1);
    double below = ranked((int) rank);
    double rise = ranked(Math.min((int) rank + 1, size - 1)) - below;
    return Double.isFinite(rise)
        ? below + (rank - (int) rank) * rise
        : ranked((int) Math.round(rank));
  }

  /** The value that has so many below it. NaN if there are none. */
  public double ranked(int rank) {
    if (sorted != size) {
      Arrays.sort(values, 0, size);
      sorted = size;
    }
    return size == 0 ? Double.NaN : values[rank];
  }
}
