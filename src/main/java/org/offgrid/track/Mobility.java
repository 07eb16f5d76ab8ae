package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.math.Matrices;
import org.offgrid.math.PointGrid;
import org.offgrid.math.Quantiles;
import org.offgrid.setup.Emitters;
import org.offgrid.table.Frames;
import org.offgrid.table.Precision;
import org.offgrid.table.Spots;

/**
 * How many of a table's emitters are seen again in the next frame, and how far they step. It needs
 * no links: the rows near each row are a mixture of its own next one and of others that lie there
 * by chance, which is fitted by expectation-maximization.
 */
public final class Mobility {
  /**
   * Step sizes in nm along an axis form a geometric series: the first, the ratio, and the most
   * there are.
   */
  private static final double SMALLEST_STEP = 3;

  private static final double STEP_RATIO = 1.6;
  private static final int MOST_STEPS = 15;

  /** In spacings of the emitters. A longer step is as likely to end at another one. */
  private static final double LONGEST_STEP = 0.25;

  /** In nm: a longer step is motion, however dim the spots. */
  private static final double LONGEST_TREMBLE = 25;

  private static final int MOST_SAMPLES = 3000;
  private static final int LEAST_FRAMES = 16;
  private static final int ITERATIONS = 40;

  /** In standard deviations of a step. */
  private static final double REACH = 4.5;

  /** In nm. A few rows say little of the field's width. */
  private static final double LEAST_EXTENT = 3000;

  /** Each step size is in use by at least this share of the emitters. */
  static final double RAREST = 1e-3;

  /** Rows of one frame in a nm², as a typical row has them around it. */
  final double density;

  /**
   * Of a step along an axis from one frame to the next, in nm², with the share of the emitters that
   * has each.
   */
  final double[] variances;

  final double[] shares;
  final Precision precision;
  private double lasting = 0.5;
  private double mostLasting = 1;
  private final int samples;

  public Mobility(Spots spots, Frames frames) {
    precision = new Precision(spots, 0);
    density = densityOf(spots, frames);

    double longest = LONGEST_STEP / Math.sqrt(density);
    int count = 1 + (int) (Math.log(longest / SMALLEST_STEP) / Math.log(STEP_RATIO));
    variances = new double[Math.max(1, Math.min(count, MOST_STEPS))];
    Arrays.setAll(variances, k -> Math.pow(SMALLEST_STEP * Math.pow(STEP_RATIO, k), 2));
    shares = new double[variances.length];
    Arrays.fill(shares, 1.0 / shares.length);
    List<double[]> odds = sample(spots, frames);
    samples = odds.size();
    for (int i = 0; i < ITERATIONS; i++) {
      improve(odds);
    }
    // Links made by chance must not make more of them likely.
    mostLasting = lasting;
  }

  /** The share of the rows whose emitter is seen in the next frame. */
  double lasting() {
    return lasting;
  }

  /**
   * What to tell a user whose frames were each fitted alone. Empty unless most emitters clearly
   * last.
   */
  public Optional<Emitters> suggestion() {
    double still = 0;
    for (int k = 0; k < shares.length; k++) {
      still +=
          variances[k] < Math.pow(Math.min(2 * precision.typical(), LONGEST_TREMBLE), 2)
              ? shares[k]
              : 0;
    }
    boolean isClear = lasting - 3 * 0.5 / Math.sqrt(samples) > 0.5;
    return isClear ? Optional.of(still > 0.5 ? Emitters.STILL : Emitters.MOVING) : Optional.empty();
  }

  /** In nm: how far the emitters of all common step sizes get in so many frames. */
  double reach(int frames) {
    int k = shares.length - 1;
    while (k > 0 && shares[k] < 2 * RAREST) {
      k--;
    }
    return REACH * Math.sqrt(frames * variances[k] + Math.pow(4 * precision.typical(), 2));
  }

  /** Writes the density in 1/nm² of the step between two rows, for each step size. */
  void densities(Spots spots, int one, int other, double[] densities) {
    double dx = spots.x(one) - spots.x(other);
    double dy = spots.y(one) - spots.y(other);
    double half = (dx * dx + dy * dy) / 2;
    double noise =
        precision.of(one) * precision.of(one) + precision.of(other) * precision.of(other);
    int frames = Math.abs(spots.frame(one) - spots.frame(other));
    for (int k = 0; k < variances.length; k++) {
      double inverse = 1 / (frames * variances[k] + noise);
      densities[k] =
          half * inverse > 2 * REACH * REACH
              ? 0
              : inverse / (2 * Math.PI) * Math.exp(-half * inverse);
    }
  }

  /** For some rows, by step size: the odds of the next frame's rows if one of them is its own. */
  private List<double[]> sample(Spots spots, Frames frames) {
    List<double[]> all = new ArrayList<>();
    double[] densities = new double[variances.length];
    for (int index = 0; index + 1 < frames.count(); index += frameStride(spots, frames)) {
      int[] rows = frames.rows(index);
      int[] next =
          frames.number(index + 1) == frames.number(index) + 1
              ? frames.rows(index + 1)
              : new int[0];
      PointGrid grid = gridOf(spots, next, reach(1));
      for (int i = 0; i < rows.length; i += rowStride(rows)) {
        double[] odds = new double[variances.length];
        for (int j = grid.search(spots.x(rows[i]), spots.y(rows[i]), Linker.MOST_PER_CELL) - 1;
            j >= 0;
            j--) {
          densities(spots, rows[i], grid.found(j), densities);
          Matrices.add(odds, 1 / density, densities);
        }
        all.add(odds);
      }
    }
    return all;
  }

  private void improve(List<double[]> sample) {
    double[] counts = new double[shares.length];
    for (double[] odds : sample) {
      double weight = lasting / (1 - lasting + lasting * Matrices.dot(shares, odds));
      for (int k = 0; k < counts.length; k++) {
        counts[k] += weight * shares[k] * odds[k];
      }
    }
    count(counts, sample.size());
  }

  /** Learns from so many rows, of which so many of each step size were seen again. */
  void count(double[] counts, int rows) {
    double total = StatUtils.sum(counts);
    lasting = Math.min((total + 1) / (rows + 2), mostLasting);
    Arrays.setAll(shares, k -> Math.max(RAREST, (counts[k] + 1.0 / counts.length) / (total + 1)));
  }

  private static double densityOf(Spots spots, Frames frames) {
    double mean =
        Math.max(1, spots.size())
            / (Math.max(1, frames.count()) * extent(spots, 0) * extent(spots, 1));
    double radius = 1 / Math.sqrt(mean);
    double neighbours = 0;
    int count = 1;
    for (int index = 0; index < frames.count(); index += frameStride(spots, frames)) {
      int[] rows = frames.rows(index);
      PointGrid grid = gridOf(spots, rows, radius);
      for (int i = 0; i < rows.length; i += rowStride(rows), count++) {
        neighbours += grid.search(spots.x(rows[i]), spots.y(rows[i])) - 1;
      }
    }
    return Math.max(mean, neighbours / count / (Math.PI * radius * radius));
  }

  private static int frameStride(Spots spots, Frames frames) {
    return 1 + Math.min(spots.size() / MOST_SAMPLES, frames.count() / LEAST_FRAMES);
  }

  private static int rowStride(int[] rows) {
    return 1 + rows.length / (MOST_SAMPLES / LEAST_FRAMES);
  }

  private static PointGrid gridOf(Spots spots, int[] rows, double radius) {
    PointGrid grid = new PointGrid(rows.length, radius);
    Arrays.stream(rows).forEach(row -> grid.add(row, spots.x(row), spots.y(row)));
    return grid;
  }

  private static double extent(Spots spots, int axis) {
    Quantiles places = Quantiles.sampling(spots.size(), MOST_SAMPLES + 1, spots.axis(axis)::get);
    return spots.size() == 0
        ? LEAST_EXTENT
        : Math.max(LEAST_EXTENT, (places.quantile(0.95) - places.quantile(0.05)) / 0.9);
  }
}
