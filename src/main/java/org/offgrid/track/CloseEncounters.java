package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.offgrid.math.PointIndex;
import org.offgrid.table.Localization;

/**
 * Helps moving spots that pass close to each other with the sweeps before and after. Within one
 * sweep their planes' photons are hard to tell apart, and for a moment two may look like one. Spots
 * with room to themselves are left as they are.
 */
public final class CloseEncounters implements RowStage {
  /** In spreads: a nearer neighbour that moves at least doubles the variance of z. */
  private static final double CROWDED = 2.7;

  /** How far a spot is looked for, in standard deviations of its move. */
  private static final double REACH = 3.5;

  /** The relative change of an emitter's photons that is usual from sweep to sweep. */
  private static final double PHOTON_CHANGE = 0.15;

  /** The chi-square of place, height and photons past which two rows are two emitters. */
  private static final double MOST_MISMATCH = 18;

  /** In spreads: the error along an axis of one row that stands for two spots. */
  private static final double PAIR_ERROR = 0.15;

  private final double spread;
  private final double move;
  private final double heightChange;
  private final double left;
  private List<Localization> earliest = Collections.emptyList();
  private List<Localization> middle = earliest;

  /** For conditions in which spots move on their own, and a PSF of the given spread in nm. */
  public CloseEncounters(Conditions conditions, int planes, double spread) {
    this.spread = spread;
    move = Math.hypot(conditions.step() * Math.sqrt(planes), conditions.largestShift());
    heightChange = conditions.heightChange();
    left = Math.pow(1 - conditions.bleaching(), planes);
  }

  @Override
  public int lead() {
    return 1;
  }

  @Override
  public int lag() {
    return 1;
  }

  @Override
  public List<Localization> next(int frame, List<Localization> rows) {
    List<Localization> refined = refine(earliest, middle, rows);
    earliest = middle;
    middle = rows;
    return refined;
  }

  /** The rows of the middle one of three successive frames. */
  private List<Localization> refine(
      List<Localization> earlier, List<Localization> rows, List<Localization> later) {
    List<Localization> refined = new ArrayList<>();
    PointIndex<Localization> close = within(CROWDED * spread, rows);
    PointIndex<Localization> own = within(REACH * move, rows);
    List<PointIndex<Localization>> adjacent =
        Arrays.asList(within(REACH * move, earlier), within(REACH * move, later));
    for (Localization row : rows) {
      boolean crowded = close.near(row).size() > 1;
      double weight = 1 / square(row.uncertaintyZ());
      double pull = 0;
      double pairVariance = 0;
      for (PointIndex<Localization> others : adjacent) {
        Localization same = crowded ? bestMatch(row, others) : null;
        if (same != null && !same.isUnsteady() && bestMatch(same, own) == row) {
          double added = 1 / (square(same.uncertaintyZ()) + square(heightChange));
          weight += added;
          pull += added * (same.z() - row.z());
        }
        pairVariance = Math.max(pairVariance, pairVariance(row, own, others));
      }
      boolean changed = !row.isUnsteady() && (pull != 0 || pairVariance > 0);
      refined.add(changed ? with(row, row.z() + pull / weight, 1 / weight, pairVariance) : row);
    }
    return refined;
  }

  private Localization with(Localization row, double z, double variance, double pairVariance) {
    Localization.Quality quality =
        new Localization.Quality(
            Math.hypot(row.uncertaintyXy(), pairVariance > 0 ? PAIR_ERROR * spread : 0),
            Math.sqrt(variance + pairVariance),
            row.chiSquare(),
            row.isZOnBound() && z == row.z());
    return new Localization(
            row.frame(), row.x(), row.y(), z, row.sigma(), row.photons(), row.background(), quality)
        .withWidths(row.sigmaX(), row.sigmaY());
  }

  /** The variance of z among two spots of another frame that the row holds both of, else 0. */
  private double pairVariance(
      Localization row, PointIndex<Localization> rows, PointIndex<Localization> others) {
    List<Localization> parts = others.near(row);
    parts.removeIf(part -> part.isUnsteady() || rows.near(part).size() > 1);
    if (parts.size() != 2) {
      return 0;
    }
    Localization first = parts.get(0);
    Localization second = parts.get(1);
    double total = first.photons() + second.photons();
    double share = first.photons() / total;
    double expected = total * Math.pow(left, row.frame() - first.frame());
    return Math.abs(row.photons() / expected - 1) < Math.min(share, 1 - share) / 2
        ? share * (1 - share) * square(first.z() - second.z())
        : 0;
  }

  /** Null if no row is like it. */
  private Localization bestMatch(Localization row, PointIndex<Localization> others) {
    Localization best = null;
    double least = MOST_MISMATCH;
    for (Localization other : others.near(row)) {
      double expected = row.photons() * Math.pow(left, other.frame() - row.frame());
      double variance = square(row.uncertaintyZ()) + square(other.uncertaintyZ());
      double mismatch =
          squaredDistance(row, other) / square(move)
              + square(other.z() - row.z()) / (variance + square(heightChange))
              + square(Math.log(other.photons() / expected) / PHOTON_CHANGE);
      if (mismatch < least) {
        best = other;
        least = mismatch;
      }
    }
    return best;
  }

  private static PointIndex<Localization> within(double radius, List<Localization> rows) {
    return new PointIndex<>(rows, Localization::x, Localization::y, radius);
  }

  private static double squaredDistance(Localization first, Localization second) {
    return square(first.x() - second.x()) + square(first.y() - second.y());
  }

  private static double square(double value) {
    return value * value;
  }
}
