package org.offgrid.solver;

import java.util.Arrays;
import java.util.List;

/** A spatial index: spikes chained in the cells of a grid over the first two axes. */
final class SpikeGrid {
  private static final double CELL_WIDTHS = 6;
  private static final int MAX_CELLS_PER_AXIS = 2048;

  private final int secondAxis;
  private final double[] origin = new double[2];
  private final double[] cellsPerUnit = new double[2];
  private final int[] cellCount = {1, 1};
  private final Spike[] heads;

  SpikeGrid(Domain domain) {
    secondAxis = Math.min(1, domain.dimension() - 1);
    for (int axis = 0; axis <= secondAxis; axis++) {
      double extent = domain.upper(axis) - domain.lower(axis);
      double cells = Math.ceil(extent / (CELL_WIDTHS * domain.scale(axis)));
      cellCount[axis] = (int) Math.min(cells, MAX_CELLS_PER_AXIS);
      origin[axis] = domain.lower(axis);
      cellsPerUnit[axis] = cellCount[axis] / extent;
    }
    heads = new Spike[cellCount[0] * cellCount[1]];
  }

  void clear() {
    Arrays.fill(heads, null);
  }

  void insert(Spike spike) {
    spike.cell = cellOf(spike.position);
    spike.nextInCell = heads[spike.cell];
    heads[spike.cell] = spike;
  }

  void remove(Spike spike) {
    if (heads[spike.cell] == spike) {
      heads[spike.cell] = spike.nextInCell;
      return;
    }
    Spike before = heads[spike.cell];
    while (before.nextInCell != spike) {
      before = before.nextInCell;
    }
    before.nextInCell = spike.nextInCell;
  }

  void update(Spike spike) {
    if (cellOf(spike.position) != spike.cell) {
      remove(spike);
      insert(spike);
    }
  }

  /** Replaces the list's content by the other spikes within a radius along each indexed axis. */
  void collect(Spike centre, double radius, List<Spike> found) {
    found.clear();
    double x = centre.position[0];
    double y = centre.position[secondAxis];
    int firstColumn = along(0, x - radius);
    int lastColumn = along(0, x + radius);
    int lastRow = along(1, y + radius);
    for (int row = along(1, y - radius); row <= lastRow; row++) {
      for (int column = firstColumn; column <= lastColumn; column++) {
        Spike spike = heads[row * cellCount[0] + column];
        for (; spike != null; spike = spike.nextInCell) {
          if (spike != centre
              && Math.abs(spike.position[0] - x) <= radius
              && Math.abs(spike.position[secondAxis] - y) <= radius) {
            found.add(spike);
          }
        }
      }
    }
  }

  private int cellOf(double[] position) {
    return along(1, position[secondAxis]) * cellCount[0] + along(0, position[0]);
  }

  private int along(int axis, double coordinate) {
    int cell = (int) ((coordinate - origin[axis]) * cellsPerUnit[axis]);
    return Math.max(0, Math.min(cell, cellCount[axis] - 1));
  }
}
