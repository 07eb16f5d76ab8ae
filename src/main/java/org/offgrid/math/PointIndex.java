package org.offgrid.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A {@link PointGrid} of objects that stay where they are. */
public final class PointIndex<T> {
  private final List<T> items;
  private final ToDoubleFunction<T> x;
  private final ToDoubleFunction<T> y;
  private final PointGrid grid;

  /** Finds the items within the radius. */
  public PointIndex(List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y, double radius) {
    this.items = items;
    this.x = x;
    this.y = y;
    grid = new PointGrid(items.size(), radius);
    for (int i = 0; i < items.size(); i++) {
      grid.add(i, x.applyAsDouble(items.get(i)), y.applyAsDouble(items.get(i)));
    }
  }

  /** In the items' order. An item of the list is near itself. */
  public List<T> near(T centre) {
    int[] found = new int[grid.search(x.applyAsDouble(centre), y.applyAsDouble(centre))];
    Arrays.setAll(found, grid::found);
    Arrays.sort(found);
    List<T> near = new ArrayList<>();
    for (int index : found) {
      near.add(items.get(index));
    }
    return near;
  }
}
