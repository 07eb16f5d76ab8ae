package org.offgrid.postprocess.drift;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.offgrid.Progress;
import org.offgrid.math.Quantiles;

/** Decides which fiducials move with the sample: most of them, or else those the molecules back. */
final class FiducialConsensus {
  /** In nm, by axis: how far two fixed beads may part over a movie, beyond their noise. */
  private static final double[] TOLERANCE = {20, 20, 50};

  /** The molecules' drift is smoothed, and so is held less strictly. */
  private static final double SLACK_FOR_MOLECULES = 2;

  private static final int STRETCHES = 20;

  /** Covers the range of the stretches' medians, in standard errors of a mean. */
  private static final double STANDARD_ERRORS = 8;

  private FiducialConsensus() {}

  /**
   * The fiducials to follow. Any doubt is a warning.
   *
   * @param molecules their path, asked for only if the fiducials cannot vouch for each other
   */
  static List<Fiducial> of(
      List<Fiducial> all, Supplier<Optional<Fiducial>> molecules, Progress progress) {
    List<Fiducial> group = new ArrayList<>();
    for (int i = 0; i < all.size() && group.size() < all.size(); i++) {
      List<Fiducial> agreeing = agreeing(all, all.get(i), 1);
      group = agreeing.size() > group.size() ? agreeing : group;
    }
    if (group.size() > 1 && 2 * group.size() > all.size()) {
      return without(all, group, "the others", progress);
    }
    Optional<Fiducial> witness = molecules.get();
    if (witness.isPresent()) {
      List<Fiducial> backed = agreeing(all, witness.get(), SLACK_FOR_MOLECULES);
      if (backed.isEmpty()) {
        progress.warn(
            "No fiducial moves with the molecules: "
                + parting(all.get(0), witness.get())
                + ". The drift may be wrong by that much. Try driftFrom=localizations.");
        return all;
      }
      if (backed.size() < all.size()) {
        return without(all, backed, "the molecules", progress);
      }
    }
    if (all.size() > 1) {
      List<Fiducial> others = new ArrayList<>(all);
      others.removeAll(group);
      progress.warn(
          "The fiducials disagree: "
              + parting(group.get(0), others.get(0))
              + ". Their mean was used, and may be wrong. Filter a loose one out in a run of its"
              + " own, or try driftFrom=localizations.");
    }
    return all;
  }

  private static List<Fiducial> without(
      List<Fiducial> all, List<Fiducial> kept, String judge, Progress progress) {
    List<Fiducial> loose = new ArrayList<>(all);
    loose.removeAll(kept);
    for (Fiducial fiducial : loose) {
      progress.warn(
          String.format(
              "The fiducial at %s does not move with %s, and was not followed: %s.",
              fiducial, judge, parting(fiducial, kept.get(0))));
    }
    return kept;
  }

  private static List<Fiducial> agreeing(List<Fiducial> all, Fiducial one, double slack) {
    return all.stream().filter(other -> agree(one, other, slack)).collect(Collectors.toList());
  }

  private static boolean agree(Fiducial one, Fiducial other, double slack) {
    for (int axis = 0; one != other && one.shows(axis) && other.shows(axis); axis++) {
      double variance = one.variances[axis] + other.variances[axis];
      double error = Math.sqrt(variance * stretches(one) / one.path[0].length);
      if (range(one, other, axis) > slack * TOLERANCE[axis] + STANDARD_ERRORS * error) {
        return false;
      }
    }
    return true;
  }

  private static String parting(Fiducial one, Fiducial other) {
    double most = 0;
    for (int axis = 0; one.shows(axis) && other.shows(axis); axis++) {
      most = Math.max(most, range(one, other, axis));
    }
    return one + " and " + other + " part by " + Math.round(most) + " nm";
  }

  /** By how much the distance of two paths changes between stretches of the movie. */
  private static double range(Fiducial one, Fiducial other, int axis) {
    double[] a = one.path[axis];
    double[] b = other.path[axis];
    int stretches = stretches(one);
    DoubleSummaryStatistics medians = new DoubleSummaryStatistics();
    for (long k = 0; k < stretches; k++) {
      int from = (int) (k * a.length / stretches);
      int to = (int) ((k + 1) * a.length / stretches);
      Quantiles distances = Quantiles.of(to - from, i -> a[from + i] - b[from + i]);
      if (3 * distances.size() >= to - from) {
        medians.accept(distances.median());
      }
    }
    return Math.max(0, medians.getMax() - medians.getMin());
  }

  private static int stretches(Fiducial fiducial) {
    return Math.min(STRETCHES, fiducial.path[0].length / 5);
  }
}
