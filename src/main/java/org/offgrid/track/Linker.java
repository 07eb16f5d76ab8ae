package org.offgrid.track;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.math.PointGrid;
import org.offgrid.table.Channels;
import org.offgrid.table.Frames;
import org.offgrid.table.Precision;
import org.offgrid.table.Spots;

/** Links the rows that show one emitter in successive frames. The closest pairs link first. */
public final class Linker {
  /** Two sightings of one emitter are farther apart in 3 of 10,000 cases. */
  private static final double STANDARD_ERRORS = 4;

  /** In nm, lateral and axial: bounds on a reach that follows from uncertainties. */
  private static final double[] LEAST_REACH = {20, 50};

  private static final double[] GREATEST_REACH = {150, 500};

  /** In nm, for a table without uncertainties. */
  private static final double[] USUAL_REACH = {50, 150};

  /** By direction: lateral and axial. */
  private static final int[][] AXES = {{0, 1}, {2}};

  private static final int MOST_PER_CELL = 64;

  /** More than any distance within reach, so that rows of the same channel link first. */
  private static final double CHANGE_OF_CHANNEL = 3;

  private final Spots spots;
  private final Precision[] precision;
  private final double[] givenReach;
  private final int gap;
  private final boolean moves;
  private final Channels channels;

  /**
   * A reach of NaN follows from the rows' uncertainties.
   *
   * @param lateral how far a row may lie from an emitter's mean position, in nm
   * @param gap for how many frames an emitter may be dark
   * @param moves whether to follow an emitter that moves, by forgetting its older positions. Only
   *     such a one may change its channel, as a bead shows in all
   */
  public Linker(Spots spots, double lateral, double axial, int gap, boolean moves) {
    this.spots = spots;
    this.gap = gap;
    precision = new Precision[] {new Precision(spots, 0), new Precision(spots, 2)};
    givenReach = new double[] {lateral, axial};
    this.moves = moves;
    channels = new Channels(spots.table());
  }

  /** For each row, the row in which its emitter was first seen. */
  public int[] firstRows(Frames frames, Progress progress) {
    int[] first = new int[spots.size()];
    List<Emitter> emitters = new ArrayList<>();
    for (int index = 0; index < frames.count(); index++) {
      progress.step(index, frames.count());
      long number = frames.number(index);
      emitters.removeIf(emitter -> number - emitter.lastFrame - 1 > emitter.allowedGap());
      int[] rows = frames.rows(index);
      for (int row : rows) {
        first[row] = row;
      }
      for (Link link : links(emitters, rows)) {
        if (link.emitter.lastFrame != number && first[link.row] == link.row) {
          first[link.row] = link.emitter.firstRow;
          link.emitter.add(link.row);
        }
      }
      for (int row : rows) {
        if (first[row] == row) {
          emitters.add(new Emitter(row));
        }
      }
    }
    return first;
  }

  private List<Link> links(List<Emitter> emitters, int[] rows) {
    double radius = Double.isNaN(givenReach[0]) ? GREATEST_REACH[0] : givenReach[0];
    PointGrid grid = new PointGrid(emitters.size(), radius);
    for (int i = 0; i < emitters.size(); i++) {
      grid.add(i, emitters.get(i).mean[0], emitters.get(i).mean[1]);
    }
    List<Link> links = new ArrayList<>();
    for (int row : rows) {
      for (int i = grid.search(spots.x(row), spots.y(row), MOST_PER_CELL) - 1; i >= 0; i--) {
        Emitter emitter = emitters.get(grid.found(i));
        double dx = spots.x(row) - emitter.mean[0];
        double dy = spots.y(row) - emitter.mean[1];
        double lateral = Math.sqrt(dx * dx + dy * dy) / reach(0, emitter, row);
        boolean hasDepths = emitter.weight[1] > 0 && weight(1, row) > 0;
        double axial =
            hasDepths ? Math.abs(spots.z(row) - emitter.mean[2]) / reach(1, emitter, row) : 0;
        if (lateral <= 1 && axial <= 1) {
          double distance = lateral * lateral + axial * axial;
          if (channels.areSame(row, emitter.firstRow)) {
            links.add(new Link(emitter, row, distance));
          } else if (moves) {
            links.add(new Link(emitter, row, distance + CHANGE_OF_CHANNEL));
          }
        }
      }
    }
    links.sort(Comparator.comparingDouble(link -> link.distance));
    return links;
  }

  private double weight(int direction, int row) {
    return direction == 1 && spots.isUnsteady(row) ? 0 : precision[direction].weight(row);
  }

  private double reach(int direction, Emitter emitter, int row) {
    if (!Double.isNaN(givenReach[direction])) {
      return givenReach[direction];
    }
    if (!precision[direction].isKnown()) {
      return USUAL_REACH[direction];
    }
    double variance = 1 / emitter.weight[direction] + 1 / precision[direction].weight(row);
    double reach = STANDARD_ERRORS * Math.sqrt(variance);
    return Math.max(LEAST_REACH[direction], Math.min(reach, GREATEST_REACH[direction]));
  }

  /** An emitter that may still be on. */
  private final class Emitter {
    final int firstRow;
    final double[] mean = new double[3];
    final double[] weight = new double[2];
    int lastFrame;
    int sightings;

    Emitter(int row) {
      firstRow = row;
      add(row);
    }

    /** A lasting emitter earns its gap, so that the blinks need not be waited for. */
    int allowedGap() {
      return moves ? Math.min(gap, 2 * sightings) : gap;
    }

    void add(int row) {
      sightings++;
      lastFrame = spots.frame(row);
      for (int direction = 0; direction < spots.dimensions() - 1; direction++) {
        double added = weight(direction, row);
        if (added > 0) {
          weight[direction] = (moves ? 0.5 : 1) * weight[direction] + added;
          for (int axis : AXES[direction]) {
            mean[axis] += added / weight[direction] * (spots.axis(axis).get(row) - mean[axis]);
          }
        }
      }
    }
  }

  /** A row that may continue an emitter. */
  private static final class Link {
    final Emitter emitter;
    final int row;
    final double distance;

    Link(Emitter emitter, int row, double distance) {
      this.emitter = emitter;
      this.row = row;
      this.distance = distance;
    }
  }
}
