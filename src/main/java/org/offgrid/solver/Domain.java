package org.offgrid.solver;

import java.util.Arrays;

/** The box in which spikes lie, and the length on which atoms change along each of its axes. */
public final class Domain {
  private final double[] lower;
  private final double[] upper;
  private final double[] scale;
  private final double[] perUnit;

  /**
   * Each array has one value for each axis.
   *
   * @param scale the width of an atom: for a Gaussian blur, its standard deviation
   */
  public Domain(double[] lower, double[] upper, double[] scale) {
    this.lower = lower.clone();
    this.upper = upper.clone();
    this.scale = scale.clone();
    perUnit = Arrays.stream(scale).map(width -> 1 / width).toArray();
  }

  public int dimension() {
    return scale.length;
  }

  public double lower(int axis) {
    return lower[axis];
  }

  public double upper(int axis) {
    return upper[axis];
  }

  public double scale(int axis) {
    return scale[axis];
  }

  public double clamp(int axis, double coordinate) {
    return coordinate < lower[axis]
        ? lower[axis]
        : coordinate > upper[axis] ? upper[axis] : coordinate;
  }

  /** Whether a coordinate lies on a bound and a move in the given direction would cross it. */
  boolean blocks(int axis, double coordinate, double direction) {
    // The place first: unlike the direction, it is easy to predict.
    return coordinate <= lower[axis] && direction < 0
        || coordinate >= upper[axis] && !(direction < 0);
  }

  double perUnit(int axis) {
    return perUnit[axis];
  }

  /** The squared distance between two positions, in atom widths. */
  double squaredWidths(double[] first, double[] second) {
    double sum = 0;
    for (int axis = 0; axis < scale.length; axis++) {
      double widths = (first[axis] - second[axis]) * perUnit[axis];
      sum += widths * widths;
    }
    return sum;
  }
}
