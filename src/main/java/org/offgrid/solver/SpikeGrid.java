package org.offgrid.solver;

import java.util.Arrays;
import java.util.List;

/**
 * A spatial index: spikes in the cells of a grid over the first two axes. The cells are long, since
 * a scan of a few more spikes costs less than a visit to another cell.
 */
final class SpikeGrid {
  /** In atom widths, by axis. */
  private static final double[] CELL_WIDTHS = {64, 10};

  private static final int MAX_CELLS_PER_AXIS = 2048;

  private final int secondAxis;
  private final double[] origin = new double[2];
  private final double[] cellsPerUnit = new double[2];
  private final int[] cellCount = {1, 1};
  private final Cell[] cells;
  private int[] hits = new int[1];

  SpikeGrid(Domain domain) {
    secondAxis = Math.min(1, domain.dimension() - 1);
    for (int axis = 0; axis <= secondAxis; axis++) {
      double extent = domain.upper(axis) - domain.lower(axis);
      double count = Math.ceil(extent / (CELL_WIDTHS[axis] * domain.scale(axis)));
      cellCount[axis] = (int) Math.min(count, MAX_CELLS_PER_AXIS);
      origin[axis] = domain.lower(axis);
      cellsPerUnit[axis] = cellCount[axis] / extent;
    }
    cells = new Cell[cellCount[0] * cellCount[1]];
    Arrays.setAll(cells, i -> new Cell());
  }

  void clear() {
    for (Cell cell : cells) {
      cell.count = 0;
    }
  }

  void insert(Spike spike) {
    spike.cell = cellOf(spike.position);
    Cell cell = cells[spike.cell];
    if (cell.count == cell.spikes.length) {
      cell.spikes = Arrays.copyOf(cell.spikes, 2 * cell.count);
      cell.places = Arrays.copyOf(cell.places, 4 * cell.count);
    }
    put(spike, cell, cell.count++);
  }

  void remove(Spike spike) {
    Cell cell = cells[spike.cell];
    put(cell.spikes[--cell.count], cell, spike.indexInCell);
  }

  void update(Spike spike) {
    if (cellOf(spike.position) == spike.cell) {
      note(spike, cells[spike.cell]);
    } else {
      remove(spike);
      insert(spike);
    }
  }

  private void put(Spike spike, Cell cell, int index) {
    spike.indexInCell = index;
    cell.spikes[index] = spike;
    note(spike, cell);
  }

  private void note(Spike spike, Cell cell) {
    cell.places[2 * spike.indexInCell] = spike.position[0];
    cell.places[2 * spike.indexInCell + 1] = spike.position[secondAxis];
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
        Cell cell = cells[row * cellCount[0] + column];
        for (int k = scan(cell, x, y, radius) - 1; k >= 0; k--) {
          if (cell.spikes[hits[k]] != centre) {
            found.add(cell.spikes[hits[k]]);
          }
        }
      }
    }
  }

  /** Counts by sign bits, since no processor could predict these branches. */
  private int scan(Cell cell, double x, double y, double radius) {
    if (hits.length < cell.count) {
      hits = new int[cell.spikes.length];
    }
    double[] places = cell.places;
    int count = 0;
    for (int i = 0; i < cell.count; i++) {
      long across = Double.doubleToRawLongBits(radius - Math.abs(places[2 * i] - x));
      long down = Double.doubleToRawLongBits(radius - Math.abs(places[2 * i + 1] - y));
      hits[count] = i;
      count += (int) (~(across | down) >>> 63);
    }
    return count;
  }

  private int cellOf(double[] position) {
    return along(1, position[secondAxis]) * cellCount[0] + along(0, position[0]);
  }

  private int along(int axis, double coordinate) {
    int cell = (int) ((coordinate - origin[axis]) * cellsPerUnit[axis]);
    return Math.max(0, Math.min(cell, cellCount[axis] - 1));
  }

  /** Its spikes, and the x and y of each. */
  private static final class Cell {
    Spike[] spikes = new Spike[8];
    double[] places = new double[16];
    int count;
  }
}
