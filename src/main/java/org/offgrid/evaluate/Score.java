package org.offgrid.evaluate;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.math.Quantiles;
import org.offgrid.table.Column;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.text.Numbers;
import org.offgrid.track.Tracks;

/**
 * How well found spots agree with true ones, in the measures of the SMLM 2016 challenge. Lengths
 * are in nm. A measure with nothing to average is NaN.
 */
public final class Score {
  /** The challenge's tolerances. */
  public static final double LATERAL = 250;

  public static final double AXIAL = 500;

  /** A nm in z counts half. */
  static final double AXIAL_WEIGHT = 0.5;

  private final int truth;
  private final int found;
  private final boolean hasDepth;
  private final double[] sums = new double[3];
  private final double[] squares = new double[3];
  private int matched;

  /** NaN unless both tables have tracks. */
  private final double links;

  private Score(
      Spots truth, Spots found, boolean hasDepth, double lateral, double axial, Progress progress) {
    this.truth = truth.size();
    this.found = found.size();
    this.hasDepth = hasDepth;
    int[] partners =
        new Matching(truth, found, lateral, hasDepth ? axial : Double.NaN, progress).partners();
    links = links(truth, found, partners);
    for (int row = 0; row < partners.length; row++) {
      int other = partners[row];
      if (other >= 0) {
        matched++;
        add(0, found.x(other) - truth.x(row));
        add(1, found.y(other) - truth.y(row));
        add(2, found.z(other) - truth.z(row));
      }
    }
  }

  /** With the challenge's tolerances. */
  public static Score of(Spots truth, Spots found) {
    return of(truth, found, LATERAL, AXIAL, Progress.SILENT);
  }

  /**
   * Depth counts if both tables have it, and frames likewise. In 3D, a truth with the column
   * "whole" has its whole rows matched with the steady found ones.
   */
  public static Score of(
      Spots truth, Spots found, double lateral, double axial, Progress progress) {
    if (truth.size() > 0 && found.size() > 0) {
      if (truth.hasDepth() && !hasZ(found)) {
        progress.warn(found.table().name() + " has no z, so the score is that of x and y alone.");
      }
      if (truth.hasFrames() != found.hasFrames()) {
        progress.warn(
            (truth.hasFrames() ? found : truth).table().name()
                + " has no frame column, so spots are matched across all frames.");
      } else if (startsAtZero(truth) != startsAtZero(found)) {
        progress.warn(
            "Only "
                + (startsAtZero(truth) ? truth : found).table().name()
                + " has a frame 0. Do both tables count frames from the same number?");
      }
    }
    Column whole = truth.table().lookUp("whole");
    if (whole == null || !truth.hasDepth() || !hasZ(found)) {
      return new Score(truth, found, truth.hasDepth() && hasZ(found), lateral, axial, progress);
    }
    // Part of a sweep holds no depth, so it is right to mark such a row or to leave it out.
    int[] wholeRows = IntStream.range(0, truth.size()).filter(row -> whole.get(row) != 0).toArray();
    int[] steady = IntStream.range(0, found.size()).filter(row -> !found.isUnsteady(row)).toArray();
    progress.inform(
        String.format(
            "Only whole sweeps are scored. Left out: %s of %s true rows with whole = 0, and %s of"
                + " %s found rows marked unsteady.",
            truth.size() - wholeRows.length,
            truth.size(),
            found.size() - steady.length,
            found.size()));
    return new Score(truth.select(wholeRows), found.select(steady), true, lateral, axial, progress);
  }

  public int matched() {
    return matched;
  }

  public double jaccard() {
    return matched == 0 ? 0 : (double) matched / (truth + found - matched);
  }

  public double precision() {
    return (double) matched / found;
  }

  public double recall() {
    return (double) matched / truth;
  }

  /** The root mean square of the lateral distance. */
  public double rmseXy() {
    return Math.sqrt((squares[0] + squares[1]) / matched);
  }

  public double rmseZ() {
    return hasDepth ? Math.sqrt(squares[2] / matched) : Double.NaN;
  }

  /** The mean of found minus true along x, y or z: axis 0, 1 or 2. */
  public double bias(int axis) {
    return axis < 2 || hasDepth ? sums[axis] / matched : Double.NaN;
  }

  /** 100 is perfect. In 3D, the mean of the lateral and the axial efficiency. */
  public double efficiency() {
    double missed = 100 - 100 * jaccard();
    double lateral = 100 - Math.hypot(missed, rmseXy());
    return hasDepth ? (lateral + 100 - Math.hypot(missed, AXIAL_WEIGHT * rmseZ())) / 2 : lateral;
  }

  /**
   * The Jaccard index of the tracks' steps, among the rows that match. NaN unless both tables have
   * tracks.
   */
  public double links() {
    return links;
  }

  private static double links(Spots truth, Spots found, int[] partners) {
    if (Tracks.column(truth.table()) == null || Tracks.column(found.table()) == null) {
      return Double.NaN;
    }
    int[] trueRows =
        IntStream.range(0, partners.length).filter(row -> partners[row] >= 0).toArray();
    int[] right = previous(truth.select(trueRows));
    int[] made =
        previous(found.select(Arrays.stream(trueRows).map(row -> partners[row]).toArray()));
    long both =
        IntStream.range(0, right.length).filter(i -> right[i] >= 0 && right[i] == made[i]).count();
    long all =
        IntStream.concat(Arrays.stream(right), Arrays.stream(made)).filter(row -> row >= 0).count();
    return all == 0 ? 1 : (double) both / (all - both);
  }

  private static int[] previous(Spots spots) {
    return Tracks.of(spots, Progress.SILENT).previousRows();
  }

  /** One row with every measure. */
  public Table table() {
    Table table = new Table("Score");
    measures().forEach((name, value) -> table.with(name, value));
    return table;
  }

  /** A line for each measure. */
  @Override
  public String toString() {
    return measures().entrySet().stream()
        .map(measure -> measure.getKey() + " = " + text(measure.getValue()))
        .collect(Collectors.joining("\n"));
  }

  private static String text(double value) {
    return value == Math.rint(value) ? Numbers.exact(value) : Numbers.brief(value);
  }

  private Map<String, Double> measures() {
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("truth", (double) truth);
    measures.put("found", (double) found);
    measures.put("matched", (double) matched);
    measures.put("jaccard", jaccard());
    measures.put("precision", precision());
    measures.put("recall", recall());
    measures.put("rmse_xy [nm]", rmseXy());
    if (hasDepth) {
      measures.put("rmse_z [nm]", rmseZ());
    }
    for (int axis = 0; axis < (hasDepth ? 3 : 2); axis++) {
      measures.put("bias_" + "xyz".charAt(axis) + " [nm]", bias(axis));
    }
    measures.put("efficiency", efficiency());
    if (!Double.isNaN(links)) {
      measures.put("links", links);
    }
    return measures;
  }

  private void add(int axis, double error) {
    sums[axis] += error;
    squares[axis] += error * error;
  }

  /** Found depths that are all 0 are wrong depths, not missing ones. */
  private static boolean hasZ(Spots found) {
    Column z = found.table().find(Quantity.Z);
    return found.hasDepth() || z != null && z.size() > 0 && z.get(0) == 0;
  }

  private static boolean startsAtZero(Spots spots) {
    return IntStream.range(0, spots.size()).anyMatch(row -> spots.frame(row) == 0);
  }

  /**
   * Moves the found rows by the median of their distances from the true ones, and returns that
   * along x, y and z.
   */
  public static double[] removeShift(Spots truth, Spots found, double lateral, Progress progress) {
    double[] shift = new double[Math.min(truth.dimensions(), found.dimensions())];
    // A shift that is large for the tolerance first shows in only some of the pairs.
    for (int round = 0; round < 3; round++) {
      int[] partners = new Matching(truth, found, lateral, Double.NaN, progress).partners();
      for (int axis = 0; axis < shift.length; axis++) {
        Column column = found.axis(axis);
        Column given = truth.axis(axis);
        Quantiles errors =
            Quantiles.of(
                partners.length,
                row -> partners[row] < 0 ? Double.NaN : column.get(partners[row]) - given.get(row));
        double median = errors.size() == 0 ? 0 : errors.median();
        IntStream.range(0, found.size())
            .forEach(row -> column.setRounded(row, column.get(row) - median));
        shift[axis] += median;
      }
    }
    return shift;
  }
}
