package org.offgrid.evaluate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.math.Assignment;
import org.offgrid.math.PointGrid;
import org.offgrid.table.Column;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;

/** Pairs true with found spots in each frame: as many as possible, and then as close. */
final class Matching {
  private static final int MOST_CANDIDATES = 1000;

  private final Spots truth;
  private final Spots found;
  private final double lateral;
  private final double axial;
  private final Progress progress;
  private final int[] partners;
  private final Column trueChannels;
  private final Column foundChannels;
  private int done;

  /** An axial tolerance of NaN leaves z out. */
  Matching(Spots truth, Spots found, double lateral, double axial, Progress progress) {
    this.truth = truth;
    this.found = found;
    this.lateral = lateral;
    this.axial = axial;
    this.progress = progress;
    partners = new int[truth.size()];
    trueChannels = truth.table().lookUp("channel");
    foundChannels = found.table().lookUp("channel");
  }

  /** For each true row, its found row or a negative value. */
  int[] partners() {
    Arrays.fill(partners, -1);
    if (!truth.hasFrames() || !found.hasFrames()) {
      match(IntStream.range(0, truth.size()).toArray(), IntStream.range(0, found.size()).toArray());
      return partners;
    }
    Frames trueFrames = new Frames(truth);
    Frames foundFrames = new Frames(found);
    for (int index = 0; index < trueFrames.count(); index++) {
      int other = foundFrames.indexOf(trueFrames.number(index));
      if (other >= 0) {
        match(trueFrames.rows(index), foundFrames.rows(other));
      }
    }
    return partners;
  }

  private void match(int[] trueRows, int[] foundRows) {
    PointGrid grid = new PointGrid(foundRows.length, lateral);
    for (int i = 0; i < foundRows.length; i++) {
      grid.add(i, found.x(foundRows[i]), found.y(foundRows[i]));
    }
    // No match is dearer than any chain of exchanges that makes room for one more.
    double greatestCost = lateral + (Double.isNaN(axial) ? 0 : axial);
    Assignment assignment =
        new Assignment(
            trueRows.length,
            foundRows.length,
            greatestCost * (Math.min(trueRows.length, foundRows.length) + 1),
            (i, visitor) -> visitCandidates(trueRows[i], grid, foundRows, visitor));
    for (int i = 0; i < trueRows.length; i++) {
      progress.step(done++, truth.size());
      assignment.add(i);
    }
    for (int i = 0; i < trueRows.length; i++) {
      int column = assignment.columnOf(i);
      partners[trueRows[i]] = column < 0 ? column : foundRows[column];
    }
  }

  private void visitCandidates(
      int row, PointGrid grid, int[] foundRows, Assignment.Visitor visitor) {
    int count = grid.search(truth.x(row), truth.y(row));
    if (count > MOST_CANDIDATES) {
      throw new InputException(
          "A true spot has more than "
              + MOST_CANDIDATES
              + " found ones within the lateral tolerance. Check the tables' units and frame"
              + " columns, or lower lateral.");
    }
    for (int i = 0; i < count; i++) {
      int other = foundRows[grid.found(i)];
      double dx = found.x(other) - truth.x(row);
      double dy = found.y(other) - truth.y(row);
      double dz = Double.isNaN(axial) ? 0 : found.z(other) - truth.z(row);
      boolean isAlike =
          trueChannels == null
              || foundChannels == null
              || !(Math.abs(trueChannels.get(row) - foundChannels.get(other)) > 0);
      if (isAlike && (Double.isNaN(axial) || Math.abs(dz) <= axial)) {
        double depth = Score.AXIAL_WEIGHT * dz;
        visitor.edge(grid.found(i), Math.sqrt(dx * dx + dy * dy + depth * depth));
      }
    }
  }
}
