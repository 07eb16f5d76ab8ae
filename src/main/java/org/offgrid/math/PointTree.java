package org.offgrid.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;

/** Finds the nearest of some points in the plane, however far away it is. */
public final class PointTree {
  /**
   * Each is x, y and its name. The middle one of any part divides that part, along x and y in turn.
   */
  private final double[][] points;

  private double least;
  private int nearest;

  /** The points are named by whole numbers, from which the functions give their places. */
  public PointTree(int[] names, IntToDoubleFunction x, IntToDoubleFunction y) {
    points =
        Arrays.stream(names)
            .mapToObj(name -> new double[] {x.applyAsDouble(name), y.applyAsDouble(name), name})
            .toArray(double[][]::new);
    divide(0, points.length, 0);
  }

  private void divide(int from, int to, int axis) {
    if (to - from > 1) {
      Arrays.sort(points, from, to, Comparator.comparingDouble(point -> point[axis]));
      divide(from, (from + to) / 2, 1 - axis);
      divide((from + to) / 2 + 1, to, 1 - axis);
    }
  }

  /** Negative if there are no points. */
  public int nearest(double x, double y) {
    least = Double.POSITIVE_INFINITY;
    nearest = -1;
    search(new double[] {x, y}, 0, points.length, 0);
    return nearest;
  }

  private void search(double[] place, int from, int to, int axis) {
    if (from == to) {
      return;
    }
    int middle = (from + to) / 2;
    double along = place[axis] - points[middle][axis];
    double across = place[1 - axis] - points[middle][1 - axis];
    if (along * along + across * across < least) {
      least = along * along + across * across;
      nearest = (int) points[middle][2];
    }
    search(place, along < 0 ? from : middle + 1, along < 0 ? middle : to, 1 - axis);
    if (along * along < least) {
      search(place, along < 0 ? middle + 1 : from, along < 0 ? to : middle, 1 - axis);
    }
  }
}
