package org.offgrid.math;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.DoublePredicate;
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

    size = 0;
  }

  public int size() {
    return size;
  }

  public boolean allMatch(DoublePredicate test) {
    return Arrays.stream(values, 0, size).allMatch(test);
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
    // The selection has left all larger values after it.
    double above = (int) rank + 1 < size ? Double.POSITIVE_INFINITY : below;
    for (int i = (int) rank + 1; i < size; i++) {
      above = values[i] < above ? values[i] : above;
    }
    double part = rank - (int) rank;
    return Double.isFinite(above - below)
        ? below + part * (above - below)
        : part < 0.5 ? below : above;
  }

  /**
   * The value that has so many below it. NaN if there are none. By Hoare's selection, which is far
   * quicker than a sort.
   */
  public double ranked(int rank) {
    for (int low = 0, high = size - 1, turn = 0; low < high; ) {
      // From a scattered place, so that no order of the values makes it slow.
      double pivot =
          values[low + (int) ((0x9E3779B9L * ++turn & 0xffffffffL) * (high - low + 1) >>> 32)];
      int i = low;
      int j = high;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (pivot < values[j]) {
          j--;
        }
        if (i <= j) {
          double swapped = values[i];
          values[i++] = values[j];
          values[j--] = swapped;
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
    return size == 0 ? Double.NaN : values[rank];
  }
}
