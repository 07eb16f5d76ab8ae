package org.offgrid.analysis;

import java.util.Arrays;

/**
 * Finds the points within a fixed lateral distance. The grid wraps around, so its size follows the
 * number of points and not the field that they cover.
 */
public final class PointGrid {
  private final double radius;
  private final int side;
  private final int[] latest;
  private final int[] counts;
  private final int[] earlier;
  private final double[] xs;
  private final double[] ys;
  private int[] found = new int[16];
  private double[] weights = new double[16];

  /** For points with indices from 0 to under {@code capacity}. */
  public PointGrid(int capacity, double radius) {
    this.radius = radius;
    side = Math.max(4, 2 * Integer.highestOneBit((int) Math.sqrt(capacity)));
    latest = new int[side * side];
    counts = new int[side * side];
    earlier = new int[capacity];
    xs = new double[capacity];
    ys = new double[capacity];
  }

  public void add(int point, double x, double y) {
    int cell = cell(line(x), line(y));
    xs[point] = x;
    ys[point] = y;
    earlier[point] = latest[cell];
    latest[cell] = point;
    counts[cell]++;
  }

  /** Searches, and returns how many points {@link #found} now holds. */
  public int search(double x, double y) {
    return search(x, y, Integer.MAX_VALUE);
  }

  /** Looks at no more than the {@code mostPerCell} points last added to each of nine cells. */
  public int search(double x, double y, int mostPerCell) {
    long column = line(x);
    long row = line(y);
    int count = 0;
    for (int neighbour = 0; neighbour < 9; neighbour++) {
      int cell = cell(column + neighbour % 3 - 1, row + neighbour / 3 - 1);
      int taken = Math.min(counts[cell], mostPerCell);
      if (count + taken > found.length) {
        found = Arrays.copyOf(found, 2 * (count + taken));
        weights = Arrays.copyOf(weights, found.length);
      }
      double weight = (double) counts[cell] / taken;
      for (int point = latest[cell]; taken > 0; taken--, point = earlier[point]) {
        double dx = xs[point] - x;
        double dy = ys[point] - y;
        if (dx * dx + dy * dy <= radius * radius) {
          weights[count] = weight;
          found[count++] = point;
        }
      }
    }
    return count;
  }

  /** A point of the last search. */
  public int found(int index) {
    return found[index];
  }

  /** Where a point was when it was added. */
  public double x(int point) {
    return xs[point];
  }

  public double y(int point) {
    return ys[point];
  }

  /** How many points a found one stands for: more than 1 if its cell was only sampled. */
  public double weight(int index) {
    return weights[index];
  }

  private long line(double coordinate) {
    return (long) Math.floor(coordinate / radius);
  }

  private int cell(long column, long row) {
    return (int) (row & side - 1) * side + (int) (column & side - 1);
  }
}
