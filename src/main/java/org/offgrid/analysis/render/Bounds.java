package org.offgrid.analysis.render;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.offgrid.InputException;
import org.offgrid.analysis.ColumnQuantiles;
import org.offgrid.table.Column;
import org.offgrid.table.Spots;

/** The range to draw along one axis, in nm. An end that is null follows the data. */
public final class Bounds {
  /** The share of rows at each end whose depths do not stretch the colour scale. */
  private static final double OUTLIERS = 0.005;

  private static final double ROUND_DEPTH = 10;

  private final int axis;
  private final Double min;
  private final Double max;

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
    for (int row = 0; row < spots.size(); row++) {
      double value = spots.axis(axis).get(row);
      inside.set(row, (min == null || value >= min) && (max == null || value <= max));
    }
    spots.table().retain(inside);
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

  /** The depths of the first and the last colour. */
  double[] colourRange(Column z) {
    double low = min != null ? min : ROUND_DEPTH * Math.floor(inSteps(z, OUTLIERS));
    double high = max != null ? max : ROUND_DEPTH * Math.ceil(inSteps(z, 1 - OUTLIERS));
    return new double[] {low, high > low ? high : low + ROUND_DEPTH};
  }

  private static double inSteps(Column z, double share) {
    return z.size() == 0 ? 0 : ColumnQuantiles.of(z, Double::isFinite, share) / ROUND_DEPTH;
  }
}
