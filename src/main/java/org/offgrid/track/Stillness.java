package org.offgrid.track;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.math.ChiSquare;
import org.offgrid.math.PointIndex;
import org.offgrid.math.Quantiles;
import org.offgrid.math.WeightedLine;
import org.offgrid.table.Localization;

/**
 * Tells from the tracks of rows that were fitted alone which emitters stand still. In a dense field
 * a track passes from one molecule to the next, so it goes by the smaller steps.
 */
final class Stillness {

  /** Positions that vary so many times more than their noise move, and do not just tremble. */
  private static final double MOVING = 3;

  /** A shorter track may as well be several molecules that take turns. */
  private static final int LEAST_ROWS = 8;

  /**
   * In PSF widths: a row with a smaller uncertainty is bright enough to be found in every frame.
   */
  private static final double CLEAR = 1.0 / 8;

  /** A ramp explains at most three quarters of what a single jump does. */
  private static final double RAMP_OVER_JUMP = 0.8;

  /** Creep shows over so many frames. */
  private static final int LAG = 4;

  /** Emitters move if that lag adds more than this share of the noise to their steps. */
  private static final double MOST_GROWTH = 0.4;

  /** In PSF widths: with a nearer neighbour, a row's error says little of the microscope. */
  private static final double ALONE = 4;

  /** The factor by which positions vary from frame to frame more than their noise explains. */
  final double dispersion;

  /** The variance in nm² by which a position creeps along an axis in each frame. */
  final double creep;

  /** The share of the clear rows that continue another. */
  final double lasting;

  /** Whether most emitters move. */
  final boolean isWrong;

  private final List<Localization> rows;

  /** For a PSF of the given spread in nm. */
  Stillness(List<Localization> rows, Tracks tracks, double spread) {
    this.rows = rows;
    Map<Integer, PointIndex<Localization>> frames = new HashMap<>();
    rows.stream()
        .collect(Collectors.groupingBy(Localization::frame))
        .forEach(
            (frame, own) ->
                frames.put(
                    frame,
                    new PointIndex<>(own, Localization::x, Localization::y, ALONE * spread)));
    IntPredicate isAlone = row -> frames.get(rows.get(row).frame()).near(rows.get(row)).size() == 1;
    Quantiles steps = new Quantiles();
    Quantiles longSteps = new Quantiles();
    Quantiles noise = new Quantiles();
    for (int index = 0; index < tracks.count(); index++) {
      Track track = tracks.get(index);
      for (int i = 1, calm = 0; i < track.size(); i++) {
        boolean counts = isAlone.test(track.row(i - 1)) && isAlone.test(track.row(i));
        double step = counts ? chiSquare(track.row(i - 1), track.row(i)) : Double.NaN;
        steps.add(step);
        calm = step < MOVING * ChiSquare.limit(2, 1) ? calm + 1 : 0;
        if (calm >= LAG) {
          longSteps.add(chiSquare(track.row(i - LAG), track.row(i)));
          noise.add(2 * Math.pow(rows.get(track.row(i)).uncertaintyXy(), 2));
        }
      }
    }
    double excess = leastExcess(steps);
    dispersion = excess > 1 ? Math.min(excess, MOVING) : 1;
    // A few long steps may all be those of two molecules that take turns.
    double growth =
        longSteps.size() < LEAST_ROWS
            ? 0
            : leastExcess(longSteps) - steps.median() / ChiSquare.MEDIAN_OF_TWO;
    creep = growth > 0 ? growth * noise.median() / (LAG - 1) : 0;
    int[] previous = tracks.previousRows();
    int[] clear =
        IntStream.range(0, rows.size())
            .filter(row -> rows.get(row).uncertaintyXy() < CLEAR * spread)
            .toArray();
    lasting =
        (Arrays.stream(clear).filter(row -> previous[row] >= 0).count() + 1.0) / (clear.length + 2);
    isWrong = (excess > MOVING || growth > MOST_GROWTH) && tracks.count() < rows.size() / 2;
  }

  /** The median chi-square over that of noise, less three standard errors. */
  private static double leastExcess(Quantiles steps) {
    return steps.median()
        / ChiSquare.MEDIAN_OF_TWO
        / (1 + 3 / Math.log(2) / Math.sqrt(steps.size()));
  }

  /** Whether it is plainly one emitter that moves: most of its steps are beyond the noise. */
  boolean moves(Track track) {
    return track.size() >= LEAST_ROWS
        && Quantiles.of(track.size() - 1, i -> chiSquare(track.row(i), track.row(i + 1)))
                .quantile(0.2)
            > MOVING * dispersion * ChiSquare.MEDIAN_OF_TWO;
  }

  /**
   * Whether some rows of a track creep along, as a bead does under drift, and do not jump from one
   * molecule to the next.
   */
  boolean drifts(Track track, int from, int to) {
    double ramp = 0;
    double[] jumps = new double[to - from];
    for (int axis = 0; axis < 2 && to - from >= 2 * LEAST_ROWS; axis++) {
      WeightedLine line = new WeightedLine();
      double[] places = new double[to - from];
      double[] weights = new double[to - from];
      for (int i = 0; i < places.length; i++) {
        Localization row = rows.get(track.row(from + i));
        places[i] = axis == 0 ? row.x() : row.y();
        weights[i] = Math.pow(row.uncertaintyXy(), -2);
        line.add(i, places[i], weights[i]);
      }
      ramp += line.slope() * line.slope() / line.slopeVariance();
      double total = StatUtils.sum(weights);
      double before = 0;
      double pull = 0;
      for (int i = 0; i + 1 < places.length; i++) {
        before += weights[i];
        pull += weights[i] * (places[i] - line.meanY());
        jumps[i] += pull * pull * total / (before * (total - before));
      }
    }
    return ramp > dispersion * ChiSquare.limit(2, 3.5)
        && ramp > RAMP_OVER_JUMP * StatUtils.max(jumps);
  }

  /** Whether two rows may have one position. */
  boolean agree(int one, int other) {
    return chiSquare(one, other) < dispersion * ChiSquare.limit(2, 3);
  }

  private double chiSquare(int first, int second) {
    Localization one = rows.get(first);
    Localization other = rows.get(second);
    return (Math.pow(one.x() - other.x(), 2) + Math.pow(one.y() - other.y(), 2))
        / (Math.pow(one.uncertaintyXy(), 2) + Math.pow(other.uncertaintyXy(), 2));
  }
}
