package org.offgrid.measure;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Counts of values in even bins. */
final class Tallies {
  final double step;
  final double[] middles;
  final double[] counts;

  /** Values beyond the bins are left out. */
  Tallies(double[] values, double low, double step, int bins) {
    this.step = step;
    middles = IntStream.range(0, bins).mapToDouble(bin -> low + (bin + 0.5) * step).toArray();
    counts = new double[bins];
    Arrays.stream(values)
        .map(value -> Math.floor((value - low) / step))
        .filter(bin -> bin >= 0 && bin < bins)
        .forEach(bin -> counts[(int) bin]++);
  }

  /** What a density would put into the bins. */
  double[] expected(DoubleUnaryOperator density) {
    return Arrays.stream(middles).map(middle -> step * density.applyAsDouble(middle)).toArray();
  }
}
