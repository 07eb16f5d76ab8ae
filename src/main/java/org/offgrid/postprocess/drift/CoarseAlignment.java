package org.offgrid.postprocess.drift;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.Progress;
import org.offgrid.image.Plane;
import org.offgrid.math.PointGrid;
import org.offgrid.math.Quantiles;

/**
 * Finds each segment's drift to some 10 nm by cross-correlation: pairs of a segment's point and
 * another's vote for their displacement.
 */
final class CoarseAlignment {
  /** In nm: the largest step from one segment to the next. */
  private static final double REACH = 500;

  private static final double BIN = 20;
  private static final int HALF = (int) (REACH / BIN) + 1;
  private static final int SIDE = 2 * HALF + 1;
  private static final int MOST_VOTERS = 500;
  private static final int MOST_PER_CELL = 64;

  /** In standard deviations of the counts around it. A lower peak moves nothing. */
  private static final double LEAST_PEAK = 5;

  /**
   * Peaks of this share of the highest fit about as well, as on a lattice. The nearest then wins.
   */
  private static final double RIVAL = 0.6;

  /** Whether such a rival was at some step nearly as near as the peak that won. */
  private boolean wasClose;

  /** How many steps had a rival, less how many had none. */
  private int rivalry;

  private final Segments segments;
  private final double[][] positions;

  private final int[] pairBins = new int[MOST_VOTERS * 9 * MOST_PER_CELL];
  private final double[] pairDepths = new double[pairBins.length];

  /** By axis and segment. */
  private final double[][] shifts;

  CoarseAlignment(Segments segments) {
    this.segments = segments;
    positions = segments.positions;
    shifts = new double[positions.length][segments.count()];
  }

  Curve[] estimate(Progress progress) {
    alignToEarlier(progress);
    // The first segments had little to go by.
    PointGrid all = segments.grid(REACH);
    for (int segment = 0; segment < segments.count(); segment++) {
      progress.step(segment, segments.count());
      align(segment, all);
    }
    return Arrays.stream(shifts)
        .map(along -> new Curve(segments.times, along))
        .toArray(Curve[]::new);
  }

  private void alignToEarlier(Progress progress) {
    PointGrid earlier = new PointGrid(segments.frames.length, REACH);
    for (int segment = 0; segment < segments.count(); segment++) {
      progress.step(segment, segments.count());
      if (segment > 0) {
        for (int axis = 0; axis < shifts.length; axis++) {
          move(segment, axis, shifts[axis][segment - 1]);
        }
        align(segment, earlier);
      }
      for (int point : segments.sample(segment, Integer.MAX_VALUE, false)) {
        earlier.add(point, positions[0][point], positions[1][point]);
      }
    }
  }

  private void align(int segment, PointGrid others) {
    int[] votes = new int[SIDE * SIDE];
    int pairs = 0;
    for (int point : segments.sample(segment, MOST_VOTERS, false)) {
      double x = positions[0][point];
      double y = positions[1][point];
      for (int i = others.search(x, y, MOST_PER_CELL) - 1; i >= 0; i--) {
        int other = others.found(i);
        if (segments.areApart(segment, 0, point, other)) {
          pairBins[pairs] = bin(others.dy(i)) * SIDE + bin(others.dx(i));
          pairDepths[pairs] = segments.depthBetween(point, other);
          votes[pairBins[pairs++]]++;
        }
      }
    }
    int peak = peak(votes);
    if (peak >= 0) {
      move(segment, 0, BIN * (peak % SIDE - HALF));
      move(segment, 1, BIN * (peak / SIDE - HALF));
      double depth =
          Quantiles.of(pairs, pair -> pairBins[pair] == peak ? pairDepths[pair] : Double.NaN)
              .median();
      if (!Double.isNaN(depth)) {
        move(segment, 2, depth);
      }
    }
  }

  /** The nearest bin with about the most votes in and around it, or -1 if none stands out. */
  private int peak(int[] votes) {
    double binsInReach = Math.PI * REACH * REACH / (BIN * BIN);
    double expected = 16 * Arrays.stream(votes).sum() / binsInReach;
    Plane heights = new Plane(SIDE, SIDE);
    for (int bin = SIDE + 1; bin < SIDE * (SIDE - 1) - 1; bin++) {
      heights.values[bin] =
          across(votes, bin - SIDE) + 2 * across(votes, bin) + across(votes, bin + SIDE) - expected;
    }
    // The weights above sum to 16, and their squares to 36.
    double highest = StatUtils.max(heights.values);
    // The highest of many like peaks is so by luck.
    double rival =
        Math.min(
            RIVAL * highest, highest - LEAST_PEAK * Math.sqrt(36.0 / 16 * (highest + expected)));
    double least = Math.max(LEAST_PEAK * Math.sqrt(36 * (expected / 16 + 0.5)), rival);
    List<Integer> peaks =
        Arrays.stream(heights.peaks(least))
            .boxed()
            .sorted(Comparator.comparingDouble(bin -> distance(bin, HALF * SIDE + HALF)))
            .collect(Collectors.toList());
    if (peaks.isEmpty()) {
      return -1;
    }
    double step = distance(peaks.get(0), HALF * SIDE + HALF);
    // A wide peak has several tips, between which the votes stay high.
    int[] rivals =
        peaks.stream()
            .filter(
                other ->
                    heights.values[other] > RIVAL * highest
                        && heights.between(
                                (other % SIDE + peaks.get(0) % SIDE) / 2.0,
                                (other / SIDE + peaks.get(0) / SIDE) / 2.0)
                            < least / 2)
            .mapToInt(bin -> bin)
            .toArray();
    rivalry += rivals.length > 0 ? 1 : -1;
    wasClose |= rivals.length > 0 && distance(rivals[0], HALF * SIDE + HALF) < 1.5 * step;
    return peaks.get(0);
  }

  /** Whether the sample repeats itself, and some step may have slipped by a period. */
  boolean isAmbiguous() {
    return wasClose && rivalry > 0;
  }

  private static double distance(int bin, int other) {
    return Math.hypot(bin % SIDE - other % SIDE, bin / SIDE - other / SIDE);
  }

  private static int across(int[] votes, int bin) {
    return votes[bin - 1] + 2 * votes[bin] + votes[bin + 1];
  }

  private static int bin(double displacement) {
    return (int) (displacement / BIN + HALF + 0.5);
  }

  private void move(int segment, int axis, double shift) {
    shifts[axis][segment] += shift;
    for (int point = segments.starts[segment]; point < segments.starts[segment + 1]; point++) {
      positions[axis][point] -= shift;
    }
  }
}
