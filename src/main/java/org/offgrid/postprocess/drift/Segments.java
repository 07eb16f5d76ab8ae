package org.offgrid.postprocess.drift;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.math.PointGrid;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;

/** A table's points in order of time, cut into stretches of whole frames with equal counts. */
final class Segments {
  /** A larger table is thinned at random, which bounds time and memory. */
  private static final int MOST_POINTS = 1_000_000;

  /** Frames. One blink pairs with itself whatever the drift, so it tells nothing. */
  private static final int SAME_BLINK = 10;

  /** One in so many patches of a segment takes no part in the alignment, and so can test it. */
  private static final int HELD_OUT_EVERY = 8;

  /** In nm. A patch holds all the sightings of a blink. */
  private static final double PATCH = 500;

  /** By axis and point, less the drift found so far. z is NaN where it says nothing. */
  final double[][] positions;

  final int[] frames;

  /** The first point of each segment, and the number of points. */
  final int[] starts;

  /** The mean frame of each segment. */
  final double[] times;

  private final Spots spots;
  private final int[] rows;
  private final int[] shuffled;
  private final int sameBlink;
  private final BitSet heldOut = new BitSet();

  Segments(Spots spots, Frames byFrame, IntPredicate used, int wanted) {
    this.spots = spots;
    Random random = new Random(1);
    rows =
        IntStream.range(0, byFrame.count())
            .flatMap(index -> Arrays.stream(byFrame.rows(index)))
            .filter(used)
            .filter(row -> random.nextInt(spots.size()) < MOST_POINTS)
            .toArray();
    frames = Arrays.stream(rows).map(spots::frame).toArray();
    // A movie of a few frames needs all its pairs.
    sameBlink = Math.min(SAME_BLINK, byFrame.count() / 10);
    starts =
        IntStream.rangeClosed(0, wanted)
            .map(segment -> startOfFrame((int) ((long) segment * rows.length / wanted)))
            .distinct()
            .toArray();
    times = new double[count()];
    Arrays.setAll(times, k -> Arrays.stream(frames, starts[k], starts[k + 1]).average().orElse(0));
    positions = new double[spots.dimensions()][rows.length];
    holdOut();
    shuffled = IntStream.range(0, rows.length).filter(point -> !heldOut.get(point)).toArray();
    MathArrays.shuffle(shuffled, new MersenneTwister(1));
    subtract(new Curve[0]);
  }

  int count() {
    return starts.length - 1;
  }

  /** An even sample of a segment's points: of those to align by, or of those held out. */
  int[] sample(int segment, int most, boolean ofHeldOut) {
    int[] all =
        IntStream.range(starts[segment], starts[segment + 1])
            .filter(point -> heldOut.get(point) == ofHeldOut)
            .toArray();
    int count = Math.min(all.length, most);
    return IntStream.range(0, count).map(i -> all[(int) ((long) i * all.length / count)]).toArray();
  }

  /** Whether another point is of another blink, and beyond some segments around a point's own. */
  boolean areApart(int segment, int around, int point, int other) {
    return (other < starts[Math.max(0, segment - around)]
            || other >= starts[Math.min(count(), segment + around + 1)])
        && Math.abs(frames[other] - frames[point]) >= sameBlink;
  }

  /** NaN if either has no depth. */
  double depthBetween(int point, int other) {
    return positions.length > 2 ? positions[2][point] - positions[2][other] : Double.NaN;
  }

  /** Sets the positions to the table's, less a drift. A depth on a bound, or unsteady, is void. */
  void subtract(Curve[] drift) {
    for (int axis = 0; axis < positions.length; axis++) {
      double shift = 0;
      for (int i = 0; i < rows.length; i++) {
        if (axis < drift.length && (i == 0 || frames[i] != frames[i - 1])) {
          shift = drift[axis].at(frames[i]);
        }
        boolean isVoid = axis == 2 && !spots.isDepthMeasured(rows[i]);
        positions[axis][i] = isVoid ? Double.NaN : spots.axis(axis).get(rows[i]) - shift;
      }
    }
  }

  /** The points to align by, added in random order so that a part of a cell is a fair sample. */
  PointGrid grid(double radius) {
    PointGrid grid = new PointGrid(rows.length, radius);
    for (int point : shuffled) {
      grid.add(point, positions[0][point], positions[1][point]);
    }
    return grid;
  }

  private void holdOut() {
    for (int segment = 0; segment < count(); segment++) {
      for (int point = starts[segment]; point < starts[segment + 1]; point++) {
        long patch =
            (long) (spots.x(rows[point]) / PATCH) + 3 * (long) (spots.y(rows[point]) / PATCH);
        heldOut.set(point, (patch + segment) % HELD_OUT_EVERY == 0);
      }
    }
  }

  private int startOfFrame(int point) {
    int start = point;
    while (start > 0 && start < frames.length && frames[start - 1] == frames[start]) {
      start--;
    }
    return start;
  }
}
