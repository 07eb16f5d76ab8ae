package org.offgrid.postprocess.drift;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.offgrid.math.PointGrid;

/**
 * Finds the frame of each sudden move, as from a bump or a refocus. A curve through the segments
 * spreads such a move over their length.
 */
final class Jumps {
  /** In kernel widths: the least move that is looked into. */
  private static final double LEAST_JUMP = 2;

  /** How many times larger than the moves before and after it a jump is. */
  private static final double SUDDENNESS = 4;

  /** The log-likelihood by which a jump must beat the curve. */
  private static final double LEAST_GAIN = 10;

  private final Curve[] curves;
  private final Segments segments;
  private final double[] widths;
  private PointGrid grid;

  private Jumps(Curve[] curves, Segments segments, double[] widths) {
    this.curves = curves;
    this.segments = segments;
    this.widths = widths;
  }

  static Curve[] sharpen(Curve[] curves, Segments segments, double[] widths) {
    Jumps jumps = new Jumps(curves, segments, widths);
    Curve[] sharp = curves.clone();
    for (int segment = 1; segment + 1 < segments.count(); segment++) {
      double move = jumps.move(segment - 1, segment + 1);
      double around = jumps.move(segment - 2, segment - 1) + jumps.move(segment + 1, segment + 2);
      if (move > LEAST_JUMP && move > SUDDENNESS * around && jumps.sharpen(segment, sharp)) {
        segment++;
      }
    }
    return sharp;
  }

  /** Between two segments, in kernel widths. */
  private double move(int from, int to) {
    double start = segments.times[Math.max(from, 0)];
    double end = segments.times[Math.min(to, segments.count() - 1)];
    return IntStream.range(0, curves.length)
        .mapToDouble(axis -> Math.abs(curves[axis].at(end) - curves[axis].at(start)) / widths[axis])
        .max()
        .orElse(0);
  }

  /** Tries a jump at every frame between the middles of a segment's two neighbours. */
  private boolean sharpen(int segment, Curve[] sharp) {
    if (grid == null) {
      segments.subtract(curves);
      grid = segments.grid(SegmentGradient.REACH * widths[0]);
    }
    double from = segments.times[segment - 1];
    double to = segments.times[segment + 1];
    int[] frames = segments.frames;
    double gain = 0;
    double lead = 0;
    double bestLead = Double.NEGATIVE_INFINITY;
    double bestFrame = to;
    for (int point = segments.starts[segment - 1]; point < segments.starts[segment + 2]; point++) {
      if (frames[point] > from && frames[point] <= to) {
        if (frames[point] != frames[point - 1] && lead > bestLead) {
          bestLead = lead;
          bestFrame = frames[point];
        }
        double asAfter = logDensity(segment, point, to);
        gain += asAfter - logDensity(segment, point, frames[point]);
        lead += logDensity(segment, point, from) - asAfter;
      }
    }
    boolean isJump = gain + bestLead > LEAST_GAIN;
    for (int axis = 0; isJump && axis < sharp.length; axis++) {
      sharp[axis] = sharp[axis].withJump(from, bestFrame, to);
    }
    return isJump;
  }

  /** How well a point would fit the rest of the movie with the drift of another time. */
  private double logDensity(int segment, int point, double time) {
    double[][] positions = segments.positions;
    double[] place = new double[curves.length];
    Arrays.setAll(
        place,
        axis ->
            positions[axis][point]
                + curves[axis].at(segments.frames[point])
                - curves[axis].at(time));
    double density = SegmentGradient.FLOOR;
    for (int i = grid.search(place[0], place[1], SegmentGradient.MOST_PER_CELL) - 1; i >= 0; i--) {
      int other = grid.found(i);
      if (other < segments.starts[segment - 1] || other >= segments.starts[segment + 2]) {
        double squares = 0;
        for (int axis = 0; axis < place.length; axis++) {
          double distance = (place[axis] - positions[axis][other]) / widths[axis];
          squares += Double.isNaN(distance) ? 0 : distance * distance;
        }
        density += grid.weight(i) * Math.exp(-0.5 * squares);
      }
    }
    return Math.log(density);
  }
}
