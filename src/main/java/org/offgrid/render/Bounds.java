package org.offgrid.render;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.offgrid.InputException;
import org.offgrid.table.Column;
import org.offgrid.table.Spots;

/** The range to draw along one axis, in nm. An end that is null follows the data. */
public final class Bounds {
  private final int axis;
  final Double min;
  final Double max;

  public Bounds(int axis, Double min, Double max) {
    if (min != null && max != null && min >= max) {
      char name = "xyz".charAt(axis);
      throw new InputException(name + "Min must be less than " + name + "Max.");
    }
    this.axis = axis;
    this.min = min;
    this.max = max;
  }

  /** Drops the rows outside. */
  public void crop(Spots spots) {
    if (min == null && max == null || axis >= spots.dimensions()) {
      return;
    }
    BitSet inside = new BitSet();
    Arrays.stream(select(spots, IntStream.range(0, spots.size()).toArray())).forEach(inside::set);
    spots.table().retain(inside);
  }

  /** Those of some rows that are inside. */
  public int[] select(Spots spots, int[] rows) {
    double low = min == null ? Double.NEGATIVE_INFINITY : min;
    double high = max == null ? Double.POSITIVE_INFINITY : max;
    Column column = spots.axis(axis);
    int[] inside = new int[rows.length];
    int count = 0;
    for (int row : rows) {
      double value = column.get(row);
      inside[count] = row;
      count += value >= low && value <= high ? 1 : 0;
    }
    return count == rows.length ? rows : Arrays.copyOf(inside, count);
  }

  DoubleSummaryStatistics extent(Spots spots) {
    return IntStream.range(0, spots.size())
        .mapToDouble(row -> axis < spots.dimensions() ? spots.axis(axis).get(row) : 0)
        .summaryStatistics();
  }

  /**
   * Pixels over the data and a margin, with edges on multiples of the step. x and y start at 0
   * where the data come near it, so that the picture lines up with the camera's image.
   */
  Ruler ruler(DoubleSummaryStatistics data, double step, double margin) {
    boolean isEmpty = data.getCount() == 0;
    double low = isEmpty ? 0 : data.getMin() - margin;
    double high = isEmpty ? 0 : data.getMax() + margin;
    if (axis < 2 && !isEmpty && data.getMin() >= 0 && data.getMin() <= data.getMax() / 2) {
      low = 0;
    }
    double start = min != null ? min : Math.floor(low / step) * step;
    return new Ruler(
        start,
        step,
        max != null
            ? Math.ceil((max - start) / step - 1e-9)
            : Math.floor((high - start) / step) + 1);
  }
}
