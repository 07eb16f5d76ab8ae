package org.offgrid.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.table.Spots;
import org.offgrid.table.Steps;

/** Links the rows that show one emitter in successive frames. The closest pairs link first. */
public final class Linker {
  /** Two sightings of one emitter are farther apart in 3 of 10,000 cases. */
  private static final double STANDARD_ERRORS = 4;

  /** In nm, lateral and axial: bounds on a reach that follows from uncertainties. */
  private static final double[] LEAST_REACH = {20, 50};

  private static final double[] GREATEST_REACH = {150, 500};

  /** In nm, for a table without uncertainties. */
  private static final double[] USUAL_REACH = {50, 150};

  private static final int MOST_PER_CELL = 64;

  private final Spots spots;
  private final Precision[] precision;
  private final double[] givenReach;
  private final int gap;
  private final double keptWeight;

  /**
   * A reach of NaN follows from the rows' uncertainties.
   *
   * @param lateral how far a row may lie from an emitter's mean position, in nm
   * @param gap for how many frames an emitter may be dark
   * @param moves whether to follow an emitter that moves, by forgetting its older positions
   */
  public Linker(Spots spots, double lateral, double axial, int gap, boolean moves) {
    this.spots = spots;
    this.gap = gap;
    precision = new Precision[] {new Precision(spots, 0), new Precision(spots, 2)};
    givenReach = new double[] {lateral, axial};
    keptWeight = moves ? 0.5 : 1;
  }

  /** For each row, the row in which its emitter was first seen. */
  public int[] firstRows(Frames frames, Progress progress) {
    int[] first = new int[spots.size()];
    List<Track> tracks = new ArrayList<>();
    for (int index = 0; index < frames.count(); index++) {
      Steps.advance(progress, index, frames.count());
      long number = frames.number(index);
      tracks.removeIf(track -> number - track.lastFrame - 1 > gap);
      int[] rows = frames.rows(index);
      for (int row : rows) {
        first[row] = row;
      }
      for (Link link : links(tracks, rows)) {
        if (link.track.lastFrame != number && first[link.row] == link.row) {
          first[link.row] = link.track.firstRow;
          link.track.add(link.row);
        }
      }
      for (int row : rows) {
        if (first[row] == row) {
          tracks.add(new Track(row));
        }
      }
    }
    return first;
  }

  private List<Link> links(List<Track> tracks, int[] rows) {
    double radius = Double.isNaN(givenReach[0]) ? GREATEST_REACH[0] : givenReach[0];
    PointGrid grid = new PointGrid(tracks.size(), radius);
    for (int i = 0; i < tracks.size(); i++) {
      grid.add(i, tracks.get(i).mean[0], tracks.get(i).mean[1]);
    }
    List<Link> links = new ArrayList<>();
    for (int row : rows) {
      for (int i = grid.search(spots.x(row), spots.y(row), MOST_PER_CELL) - 1; i >= 0; i--) {
        Track track = tracks.get(grid.found(i));
        double dx = spots.x(row) - track.mean[0];
        double dy = spots.y(row) - track.mean[1];
        double lateral = Math.sqrt(dx * dx + dy * dy) / reach(0, track, row);
        double axial = Math.abs(spots.z(row) - track.mean[2]) / reach(1, track, row);
        if (lateral <= 1 && axial <= 1) {
          links.add(new Link(track, row, lateral * lateral + axial * axial));
        }
      }
    }
    links.sort(Comparator.comparingDouble(link -> link.distance));
    return links;
  }

  /** Direction 0 is lateral, and 1 axial. */
  private double reach(int direction, Track track, int row) {
    if (!Double.isNaN(givenReach[direction])) {
      return givenReach[direction];
    }
    if (!precision[direction].isKnown()) {
      return USUAL_REACH[direction];
    }
    double variance = 1 / track.weight[direction] + 1 / precision[direction].weight(row);
    double reach = STANDARD_ERRORS * Math.sqrt(variance);
    return Math.max(LEAST_REACH[direction], Math.min(reach, GREATEST_REACH[direction]));
  }

  /** An emitter that may still be on. */
  private final class Track {
    final int firstRow;
    final double[] mean = new double[3];
    final double[] weight = new double[2];
    int lastFrame;

    Track(int row) {
      firstRow = row;
      add(row);
    }

    void add(int row) {
      lastFrame = spots.frame(row);
      for (int direction = 0; direction < weight.length; direction++) {
        weight[direction] = keptWeight * weight[direction] + precision[direction].weight(row);
      }
      for (int axis = 0; axis < spots.dimensions(); axis++) {
        double share = precision[axis / 2].weight(row) / weight[axis / 2];
        mean[axis] += share * (spots.axis(axis).get(row) - mean[axis]);
      }
    }
  }

  /** A row that may continue a track. */
  private static final class Link {
    final Track track;
    final int row;
    final double distance;

    Link(Track track, int row, double distance) {
      this.track = track;
      this.row = row;
      this.distance = distance;
    }
  }
}
