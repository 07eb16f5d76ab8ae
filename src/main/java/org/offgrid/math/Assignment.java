package org.offgrid.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The cheapest one-to-one matching of rows to columns, by shortest augmenting paths on a sparse
 * graph. Each row also has a column of its own, which stands for no match. Costs may be negative.
 */
public final class Assignment {
  /** The columns that a row may take. */
  public interface Edges {
    void visit(int row, Visitor visitor);
  }

  /** Takes one edge. */
  public interface Visitor {
    void edge(int column, double cost);
  }

  private static final int NONE = -1;

  private final Edges edges;
  private final int columns;
  private final double unmatchedCost;
  private final int[] columnOf;
  private final double[] matchCost;
  private final int[] rowOf;
  private final double[] price;

  /** By column: the best path to it in the current search. */
  private final Path[] paths;

  private final List<Path> reached = new ArrayList<>();
  private final PriorityQueue<Path> queue = new PriorityQueue<>();

  public Assignment(int rows, int columns, double unmatchedCost, Edges edges) {
    this.edges = edges;
    this.columns = columns;
    this.unmatchedCost = unmatchedCost;
    columnOf = new int[rows];
    matchCost = new double[rows];
    rowOf = new int[columns + rows];
    price = new double[columns + rows];
    paths = new Path[columns + rows];
    Arrays.fill(columnOf, NONE);
    Arrays.fill(rowOf, NONE);
  }

  /** Takes in one more row. The matching is then optimal for the rows so far. */
  public void add(int row) {
    extend(row, 0);
    Path end = nearest();
    while (rowOf[end.column] != NONE) {
      int holder = rowOf[end.column];
      extend(holder, end.length - matchCost[holder] - price[end.column]);
      end = nearest();
    }
    for (Path path : reached) {
      price[path.column] += path.isFinal ? end.length - path.length : 0;
    }
    for (Path step = end; step != null; ) {
      int released = columnOf[step.row];
      columnOf[step.row] = step.column;
      matchCost[step.row] = step.cost;
      rowOf[step.column] = step.row;
      step = released == NONE ? null : paths[released];
    }
    reached.forEach(path -> paths[path.column] = null);
    reached.clear();
    queue.clear();
  }

  /** Negative for a row without a match. */
  public int columnOf(int row) {
    return columnOf[row] < columns ? columnOf[row] : NONE;
  }

  private void extend(int row, double length) {
    Visitor relax =
        (column, cost) -> {
          double total = length + cost + price[column];
          Path known = paths[column];
          if (known == null || !known.isFinal && total < known.length) {
            paths[column] = new Path(row, column, cost, total, rowOf[column] == NONE);
            reached.add(paths[column]);
            queue.add(paths[column]);
          }
        };
    edges.visit(row, relax);
    relax.edge(columns + row, unmatchedCost);
  }

  private Path nearest() {
    Path path = queue.remove();
    while (paths[path.column] != path) {
      path = queue.remove();
    }
    path.isFinal = true;
    return path;
  }

  /** A path from the new row, known by its last edge. */
  private static final class Path implements Comparable<Path> {
    final int row;
    final int column;
    final double cost;
    final double length;
    final boolean endsFree;
    boolean isFinal;

    Path(int row, int column, double cost, double length, boolean endsFree) {
      this.row = row;
      this.column = column;
      this.cost = cost;
      this.length = length;
      this.endsFree = endsFree;
    }

    @Override
    public int compareTo(Path other) {
      int order = Double.compare(length, other.length);
      return order != 0 ? order : Boolean.compare(other.endsFree, endsFree);
    }
  }
}
