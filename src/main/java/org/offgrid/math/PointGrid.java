package org.offgrid.math;

import java.util.Arrays;

/**
 * Finds the points within a fixed lateral distance. The grid wraps around, so its size follows the
 * number of points and not the field that they cover.
 */
public final class PointGrid {
  private static final int X = 0;
  private static final int Y = 1;
  private static final int POINT = 2;
  private static final int FIELDS = 3;

  private final double radius;
  private final int side;

  /** Each cell's points side by side, since a search of a large grid mostly waits for memory. */
  private final double[][] cells;

  private final int[] counts;
  private double[] found = new double[0];
  private double[] weights = new double[0];

  public PointGrid(int expectedPoints, double radius) {
    this.radius = radius;
    side = Math.max(4, 2 * Integer.highestOneBit((int) Math.sqrt(expectedPoints)));
    cells = new double[side * side][];
    counts = new int[side * side];
    Arrays.fill(cells, new double[0]);
  }

  public void add(int point, double x, double y) {
    int cell = cell(line(x), line(y));
    int at = FIELDS * counts[cell]++;
    if (at == cells[cell].length) {
      cells[cell] = Arrays.copyOf(cells[cell], FIELDS * (counts[cell] * 3 / 2));
    }
    cells[cell][at + X] = x;
    cells[cell][at + Y] = y;
    cells[cell][at + POINT] = point;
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
      if (count + taken > weights.length) {
        weights = Arrays.copyOf(weights, 2 * (count + taken));
        found = Arrays.copyOf(found, FIELDS * weights.length);
      }
      double weight = (double) counts[cell] / taken;
      double[] points = cells[cell];
      for (int at = FIELDS * (counts[cell] - 1); taken > 0; taken--, at -= FIELDS) {
        double dx = x - points[at + X];
        double dy = y - points[at + Y];
        if (dx * dx + dy * dy <= radius * radius) {
          found[FIELDS * count + X] = dx;
          found[FIELDS * count + Y] = dy;
          found[FIELDS * count + POINT] = points[at + POINT];
          weights[count++] = weight;
        }
      }
    }
    return count;
  }

  /** A point of the last search. */
  public int found(int index) {
    return (int) found[FIELDS * index + POINT];
  }

  /** The x searched for, less the x at which a found point was added. */
  public double dx(int index) {
    return found[FIELDS * index + X];
  }

  public double dy(int index) {
    return found[FIELDS * index + Y];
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
