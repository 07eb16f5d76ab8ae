package org.offgrid.track;

import org.offgrid.table.Channels;
import org.offgrid.table.Frames;
import org.offgrid.table.Precision;
import org.offgrid.table.Spots;

/** Links a row to an emitter within a given reach. The closer, the cheaper. */
public final class NearLinks implements Linker.Rule {
  /** Two sightings of one emitter are farther apart in 3 of 10,000 cases. */
  private static final double STANDARD_ERRORS = 4;

  /** In nm, lateral and axial: bounds on a reach that follows from uncertainties. */
  private static final double[] LEAST_REACH = {20, 50};

  private static final double[] GREATEST_REACH = {150, 500};

  /** In nm, for a table without uncertainties. */
  private static final double[] USUAL_REACH = {50, 150};

  /** By direction: lateral and axial. */
  private static final int[][] AXES = {{0, 1}, {2}};

  /** More than any distance within reach, so that rows of the same channel link first. */
  private static final double CHANGE_OF_CHANNEL = 3;

  final Spots spots;
  private final Precision[] precision;
  private final double[] givenReach;
  private final int gap;
  private final boolean moves;
  private final Channels channels;

  public final Repeats repeats;

  /**
   * A reach of NaN follows from the rows' uncertainties.
   *
   * @param lateral how far a row may lie from an emitter's mean position, in nm
   * @param gap for how many frames an emitter may be dark
   * @param moves whether to follow an emitter that moves, by forgetting its older positions. Only
   *     such a one may change its channel, as a bead shows in all
   */
  public NearLinks(Spots spots, double lateral, double axial, int gap, boolean moves) {
    this.spots = spots;
    this.gap = gap;
    precision = new Precision[] {new Precision(spots, 0), new Precision(spots, 2)};
    givenReach = new double[] {lateral, axial};
    this.moves = moves;
    channels = new Channels(spots.table());
    repeats = new Repeats(spots, new Frames(spots));
  }

  @Override
  public double reach() {
    return Double.isNaN(givenReach[0]) ? GREATEST_REACH[0] : givenReach[0];
  }

  @Override
  public Linker.Trail start(int row) {
    return new MeanPosition(row);
  }

  private double weight(int direction, int row) {
    return direction == 1 && spots.isUnsteady(row) ? 0 : precision[direction].weight(row);
  }

  /** An emitter that may still be on. */
  private final class MeanPosition implements Linker.Trail {
    private final int firstRow;
    private final double[] mean = new double[3];
    private final double[] weight = new double[2];
    private int sightings;

    MeanPosition(int row) {
      firstRow = row;
      add(row);
    }

    @Override
    public double place(int axis) {
      return mean[axis];
    }

    /** A lasting emitter earns its gap, so that the blinks need not be waited for. */
    @Override
    public int gap() {
      return moves ? Math.min(gap, 2 * sightings) : gap;
    }

    /** By its inverse, one close link outweighs two loose ones. */
    @Override
    public double cost(int row) {
      double dx = spots.x(row) - mean[0];
      double dy = spots.y(row) - mean[1];
      double lateral = Math.sqrt(dx * dx + dy * dy) / reach(0, row);
      boolean hasDepths = weight[1] > 0 && weight(1, row) > 0;
      double axial = hasDepths ? Math.abs(spots.z(row) - mean[2]) / reach(1, row) : 0;
      boolean isSame = channels.areSame(row, firstRow);
      double distance = lateral * lateral + axial * axial + (isSame ? 0 : CHANGE_OF_CHANNEL);
      return lateral <= 1 && axial <= 1 && (isSame || moves) ? -1 / (distance + 1e-6) : 0;
    }

    private double reach(int direction, int row) {
      if (!Double.isNaN(givenReach[direction])) {
        return givenReach[direction];
      }
      if (!precision[direction].isKnown()) {
        return USUAL_REACH[direction];
      }
      double variance = 1 / weight[direction] + 1 / precision[direction].weight(row);
      double reach = STANDARD_ERRORS * Math.sqrt(variance);
      return Math.max(LEAST_REACH[direction], Math.min(reach, GREATEST_REACH[direction]));
    }

    @Override
    public void add(int row) {
      sightings++;
      for (int direction = 0; direction < spots.dimensions() - 1; direction++) {
        double added = sightings > 1 && repeats.holds(row) ? 0 : weight(direction, row);
        if (added > 0) {
          weight[direction] = (moves ? 0.5 : 1) * weight[direction] + added;
          for (int axis : AXES[direction]) {
            mean[axis] += added / weight[direction] * (spots.axis(axis).get(row) - mean[axis]);
          }
        }
      }
    }
  }
}
