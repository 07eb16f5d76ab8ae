package org.offgrid.calibrate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.Progress;
import org.offgrid.table.Column;
import org.offgrid.table.Quantity;
import org.offgrid.table.Table;
import org.offgrid.table.Units;

/** The heights that a user's table gives to beads: by place, by frame, or by both. */
final class HeightTable {
  private final Column x;
  private final Column y;
  private final Column z;
  private final Map<Integer, List<Integer>> rowsOfFrame = new HashMap<>();

  HeightTable(Table table, Progress progress) {
    Units.DEFAULT.convert(table, progress);
    x = table.find(Quantity.X);
    y = table.find(Quantity.Y);
    z = table.find(Quantity.Z);
    Column frames = table.find(Quantity.FRAME);
    if (z == null || (x == null) != (y == null) || x == null && frames == null) {
      throw table.error("a table of heights needs a z column, with x and y, frame, or all three.");
    }
    for (int row = 0; row < table.size(); row++) {
      double frame = frames == null ? 1 : frames.get(row);
      if (!(frame >= 1 && frame == Math.rint(frame))) {
        throw table.error("the frame of row " + (row + 1) + " must be a whole number from 1.");
      }
      if (!Double.isFinite(z.get(row))) {
        throw table.error("z of row " + (row + 1) + " is no number.");
      }
      List<Integer> rows = rowsOfFrame.computeIfAbsent((int) frame, key -> new ArrayList<>());
      rows.add(row);
      if (x == null && rows.size() > 1) {
        throw table.error(
            "frame " + (int) frame + " has two rows, and no x and y tell them apart.");
      }
    }
  }

  /** Whether the same rows hold in every frame. */
  boolean isForAllFrames() {
    return x != null && rowsOfFrame.size() == 1;
  }

  /** The height of the nearest row within a reach in nm, or NaN. */
  double of(Bead bead, double reach) {
    List<Integer> rows =
        isForAllFrames()
            ? rowsOfFrame.values().iterator().next()
            : rowsOfFrame.getOrDefault(bead.frame, Collections.emptyList());
    double height = Double.NaN;
    double least = reach * reach;
    for (int row : rows) {
      double squared =
          x == null ? 0 : Math.pow(x.get(row) - bead.x, 2) + Math.pow(y.get(row) - bead.y, 2);
      if (squared < least) {
        least = squared;
        height = z.get(row);
      }
    }
    return height;
  }
}
