package org.offgrid.postprocess.drift;

import java.util.Arrays;
import java.util.List;
import org.offgrid.math.PointGrid;

/**
 * How the other segments pull on one: the slope and curvature of the log-likelihood of its points
 * under a kernel density of theirs. Lengths are in kernel widths.
 */
final class SegmentGradient {
  /** In kernel widths. */
  static final double REACH = 3.5;

  private static final double AT_REACH = Math.exp(-0.5 * REACH * REACH);
  private static final int MOST_POINTS = 600;
  static final int MOST_PER_CELL = 24;

  /** The density of a point with no partner, so that it pulls nowhere. */
  static final double FLOOR = 0.3;

  /** Pairs within one such part of the movie may be one long blink, and not the structure. */
  private static final int NEAR_IN_TIME = 20;

  /** Neighbours err together. They share a patch, of this many widths, and so a group. */
  private static final double PATCH = 10;

  private static final int GROUPS = 61;

  /** The diagonal of the curvature, then its xy element. */
  private final double[] curvature = new double[4];

  private final double[][] groupSlopes = new double[GROUPS][3];
  private final double[][] pointSlopes;
  private final Segments segments;
  private final int segment;
  private final double[] widths;

  SegmentGradient(
      Segments segments, int segment, PointGrid grid, double[] widths, boolean ofHeldOut) {
    this.segments = segments;
    this.segment = segment;
    this.widths = widths;
    pointSlopes =
        Arrays.stream(segments.sample(segment, MOST_POINTS, ofHeldOut))
            .mapToObj(point -> add(point, grid))
            .toArray(double[][]::new);
  }

  /** Newton's step: how far the segment lies from its best place, in nm, at most one width. */
  double offset(int axis) {
    double step = Arrays.stream(groupSlopes).mapToDouble(slope -> solve(axis, slope)).sum();
    return widths[axis] * Math.max(-1, Math.min(step, 1));
  }

  /** Of the offset, in nm squared. Infinite if the likelihood has no peak here. */
  double variance(int axis) {
    boolean hasPeak = axis == 2 ? curvature[2] > 1 : curvature[0] > 1 && determinant() > 1;
    return hasPeak
        ? widths[axis]
            * widths[axis]
            * Math.max(scatter(axis, groupSlopes), scatter(axis, pointSlopes))
        : Double.POSITIVE_INFINITY;
  }

  /** An element of the curvature, per point: xx, yy, zz or xy. */
  static double meanCurvature(List<SegmentGradient> pulls, int element) {
    return pulls.stream().mapToDouble(pull -> pull.curvature[element]).sum()
        / pulls.stream().mapToInt(pull -> pull.pointSlopes.length).sum();
  }

  private double scatter(int axis, double[][] slopes) {
    double mean =
        Arrays.stream(slopes).mapToDouble(slope -> solve(axis, slope)).average().orElse(0);
    return Arrays.stream(slopes).mapToDouble(slope -> Math.pow(solve(axis, slope) - mean, 2)).sum();
  }

  private double solve(int axis, double[] slope) {
    return axis == 2
        ? slope[2] / curvature[2]
        : (curvature[1 - axis] * slope[axis] - curvature[3] * slope[1 - axis]) / determinant();
  }

  private double determinant() {
    return curvature[0] * curvature[1] - curvature[3] * curvature[3];
  }

  /** Returns the point's slope. */
  private double[] add(int point, PointGrid grid) {
    double[][] positions = segments.positions;
    double x = positions[0][point];
    double y = positions[1][point];
    double density = FLOOR;
    double[] slope = new double[3];
    double[] bend = new double[4];
    for (int i = grid.search(x, y, MOST_PER_CELL) - 1; i >= 0; i--) {
      int other = grid.found(i);
      if (!segments.areApart(segment, segments.count() / NEAR_IN_TIME, point, other)) {
        continue;
      }
      double dx = grid.dx(i) / widths[0];
      double dy = grid.dy(i) / widths[1];
      double dz = segments.depthBetween(point, other) / widths[widths.length - 1];
      boolean hasDepth = !Double.isNaN(dz);
      dz = hasDepth ? dz : 0;
      double inside = 0.5 * (REACH * REACH - dx * dx - dy * dy - dz * dz);
      if (inside <= 0) {
        continue;
      }
      // A Gaussian less its tangent at the reach. A cut one would find curvature in flat density.
      double edge = grid.weight(i) * AT_REACH;
      double gaussian = edge * Math.exp(inside);
      double weight = gaussian - edge;
      density += weight - edge * inside;
      slope[0] += weight * dx;
      slope[1] += weight * dy;
      slope[2] += weight * dz;
      bend[0] += weight - gaussian * dx * dx;
      bend[1] += weight - gaussian * dy * dy;
      bend[2] += hasDepth ? weight - gaussian * dz * dz : 0;
      bend[3] -= gaussian * dx * dy;
    }
    long patch = 23 * (long) (x / (PATCH * widths[0])) + (long) (y / (PATCH * widths[1]));
    for (int axis = 0; axis < 3; axis++) {
      slope[axis] /= density;
      groupSlopes[(int) Math.floorMod(patch, (long) GROUPS)][axis] += slope[axis];
      curvature[axis] += bend[axis] / density + slope[axis] * slope[axis];
    }
    curvature[3] += bend[3] / density + slope[0] * slope[1];
    return slope;
  }
}
