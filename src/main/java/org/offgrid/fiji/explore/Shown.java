package org.offgrid.fiji.explore;

import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.render.Brush;
import org.offgrid.render.ColourScale;
import org.offgrid.render.Trails;
import org.offgrid.table.Column;
import org.offgrid.table.Spots;

/**
 * The rows that the filters and steps leave, each linked to the row of the source that it came
 * from.
 */
final class Shown {
  /** In nm: how far a repeat is looked for from the first row of its molecule. */
  private static final double REPEAT_REACH = 100;

  /** The source itself, unless steps changed the rows. */
  final Spots spots;

  /** Ascending. */
  final int[] rows;

  final List<Column> columns;
  final Brush brush;

  /** Of the whole source, so that colours hold still while a range is dragged. Null for gray. */
  final ColourScale colours;

  /** The range of the side view. Null in 2D. */
  final ColourScale depths;

  final Trails trails;

  /** Null if {@link #spots} is the source. */
  private final Column origins;

  /** The rows of the source that went into the steps. */
  private int[] passed;

  private Shown(Spots spots, Column origins, Trails trails, ColourScale colours, Look look) {
    this.spots = spots;
    this.origins = origins;
    this.trails = trails;
    this.colours = colours;
    rows = every(spots);
    depths = spots.hasDepth() ? ColourScale.of(spots) : null;
    brush = new Brush(spots, colours).with(look.hasTrails ? trails : null);
    columns = new ArrayList<>(spots.table().columns());
    columns.remove(origins);
  }

  private Shown(Shown all, int[] rows) {
    this.rows = rows;
    spots = all.spots;
    origins = all.origins;
    trails = all.trails;
    colours = all.colours;
    depths = all.depths;
    brush = all.brush;
    columns = all.columns;
  }

  static Shown all(Spots source, Look look) {
    return new Shown(source, null, new Trails(source), look.scale(source), look);
  }

  /** A copy of these rows alone. */
  Spots copy() {
    return spots.select(rows);
  }

  /** Changes a table, and reports the drift that was found. */
  static Spots process(Spots copy, Postprocessing steps, Progress progress) {
    steps.apply(copy, progress).ifPresent(found -> progress.inform(found.toString()));
    return copy;
  }

  Shown only(int[] passing) {
    return new Shown(this, passing);
  }

  /**
   * Runs the steps on a copy of the whole source, of which these are the rows that pass their
   * filter.
   */
  Shown processed(Postprocessing steps, Look look, Progress progress) {
    Spots copy = spots.copy();
    Column numbers = new Column("source row");
    IntStream.range(0, spots.size()).forEach(numbers::add);
    copy.table().with(numbers);
    process(copy, steps, progress);
    Shown result =
        new Shown(
            copy,
            numbers,
            new Trails(copy),
            colours == null ? look.scale(copy) : colours.on(copy),
            look);
    result.passed = rows;
    return result;
  }

  /** The source's row for a place in {@link #rows}. A merged row gives its first repeat. */
  int origin(int place) {
    return origins == null ? rows[place] : (int) origins.get(rows[place]);
  }

  /** The place in {@link #rows} of a source's row, or of the row that it merged into, or -1. */
  int placeOf(int origin, Spots source) {
    if (origins == null) {
      return Math.max(-1, Arrays.binarySearch(rows, origin));
    }
    int latest = -1;
    for (int place = 0; place < rows.length; place++) {
      int first = origin(place);
      if (first == origin) {
        return place;
      }
      if (source.frame(first) < source.frame(origin)
          && Math.abs(source.x(first) - source.x(origin)) < REPEAT_REACH
          && Math.abs(source.y(first) - source.y(origin)) < REPEAT_REACH
          && (latest < 0 || source.frame(first) > source.frame(origin(latest)))) {
        latest = place;
      }
    }
    return Arrays.binarySearch(passed, origin) < 0 ? -1 : latest;
  }

  /** The place in {@link #rows} of the spot nearest to a point and within a reach, or -1. */
  int nearest(Point2D point, double reach) {
    int nearest = -1;
    double least = reach * reach;
    for (int place = 0; place < rows.length; place++) {
      double squared = point.distanceSq(spots.x(rows[place]), spots.y(rows[place]));
      if (squared < least) {
        least = squared;
        nearest = place;
      }
    }
    return nearest;
  }

  /** The box around a table's spots, with a margin, in nm. */
  static Rectangle2D extent(Spots spots) {
    Rectangle2D.Double box = new Rectangle2D.Double();
    for (int row = 0; row < spots.size(); row++) {
      if (row == 0) {
        box.setRect(spots.x(0), spots.y(0), 0, 0);
      }
      box.add(spots.x(row), spots.y(row));
    }
    double margin = Math.max(REPEAT_REACH, 0.02 * Math.max(box.width, box.height));
    box.setRect(box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin);
    return box;
  }

  private static int[] every(Spots spots) {
    return IntStream.range(0, spots.size()).toArray();
  }
}
