package org.offgrid.analysis.calibrate;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Statistics that outliers do not move. */
final class Robust {
  /** A normal distribution's standard deviation over its median absolute deviation. */
  private static final double NORMAL_SCALE = 1.4826;

  private Robust() {}

  /** NaN values are left out. */
  static double median(double[] values) {
    return new Median().evaluate(values);
  }

  static <T> double median(Collection<T> items, ToDoubleFunction<T> value) {
    return median(items.stream().mapToDouble(value).toArray());
  }

  /** The standard deviation of the bulk of the values. */
  static double spread(double[] values) {
    double centre = median(values);
    return NORMAL_SCALE * median(Arrays.stream(values).map(v -> Math.abs(v - centre)).toArray());
  }

  static <T> double spread(Collection<T> items, ToDoubleFunction<T> value) {
    return spread(items.stream().mapToDouble(value).toArray());
  }
}
