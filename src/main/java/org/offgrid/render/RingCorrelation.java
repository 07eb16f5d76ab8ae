package org.offgrid.render;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.offgrid.Progress;
import org.offgrid.table.Chart;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.text.Numbers;
import org.offgrid.track.Beads;
import org.offgrid.track.Linker;
import org.offgrid.track.NearLinks;

/**
 * Lateral resolution by Fourier ring correlation of two halves of a table, at the threshold of 1/7.
 * The field is folded onto a grid of fixed size. That samples its transform without bias, so a wide
 * field costs no more than a small one.
 */
public final class RingCorrelation {
  private static final double THRESHOLD = 1.0 / 7;
  private static final int SIDE = 1024;
  private static final int RINGS = SIDE / 2;
  private static final double FIRST_PIXEL = 5;

  /** The grid is made anew so that the resolution spans about this many pixels. */
  private static final double PIXELS_PER_RESOLUTION = 6;

  /**
   * The halves take turns in blocks of frames, so that a molecule's blinks mostly stay together.
   */
  public static final int BLOCKS = 40;

  private static final int LEAST_ROWS = 100;

  /** In 1/um. */
  private final double[] frequencies = new double[RINGS];

  private final double[] correlations = new double[RINGS];
  private final double resolution;

  private RingCorrelation(Spots spots, BitSet used, BitSet half, double pixel, Progress progress) {
    // One complex transform serves both: one half is its real part, the other its imaginary part.
    double[][][] grid = new double[2][SIDE][SIDE];
    for (int row = 0; row < spots.size(); row++) {
      progress.stepRow(row, spots.size());
      if (used.get(row)) {
        grid[half.get(row) ? 1 : 0][fold(spots.y(row) / pixel)][fold(spots.x(row) / pixel)]++;
      }
    }
    transformRowsAndTranspose(grid);
    transformRowsAndTranspose(grid);
    double[][] sums = ringSums(grid[0], grid[1]);
    for (int ring = 0; ring < RINGS; ring++) {
      int from = Math.max(1, ring - ring / 25 - 1);
      int to = Math.min(RINGS, ring + ring / 25 + 2);
      double[] near =
          Arrays.stream(sums).mapToDouble(s -> Arrays.stream(s, from, to).sum()).toArray();
      frequencies[ring] = 1000 * ring / (SIDE * pixel);
      correlations[ring] = ring == 0 ? 1 : near[0] / Math.sqrt(near[1] * near[2]);
    }
    resolution = used.cardinality() < LEAST_ROWS ? Double.NaN : crossing();
  }

  public static RingCorrelation of(Spots spots, Progress progress) {
    return of(spots, BLOCKS, progress);
  }

  public static RingCorrelation of(Spots spots, int blocks, Progress progress) {
    Frames frames = new Frames(spots);
    Beads beads = new Beads(spots, frames, progress);
    if (beads.rowCount() > 0) {
      progress.inform("The resolution was measured without " + beads + ".");
    }
    BitSet half = half(frames, blocks);
    NearLinks reach = new NearLinks(spots, Double.NaN, Double.NaN, 1, false);
    int[] blinks = Linker.within(reach, frames, progress).firstRows();
    BitSet used = new BitSet();
    for (int row = 0; row < spots.size(); row++) {
      // A blink that is in both halves would correlate with itself.
      half.set(row, half.get(blinks[row]));
      used.set(row, !beads.holds(row) && !reach.repeats.holds(row));
    }
    RingCorrelation first = new RingCorrelation(spots, used, half, FIRST_PIXEL, progress);
    double pixel = Double.isNaN(first.resolution) ? 1 : first.resolution / PIXELS_PER_RESOLUTION;
    RingCorrelation rings = new RingCorrelation(spots, used, half, pixel, progress);
    if (Double.isNaN(rings.resolution)) {
      progress.warn(
          "The FRC resolution is unknown: the rows are too few, or the curve never falls to its threshold.");
    }
    return rings;
  }

  /** In nm. NaN with too few rows, or if the curve never falls to the threshold. */
  public double resolution() {
    return resolution;
  }

  public Chart chart() {
    double[] ends = {0, frequencies[RINGS - 1]};
    return new Chart(toString(), "Spatial frequency (1/\u00b5m)", "Fourier ring correlation")
        .line("FRC", 0, frequencies, correlations)
        .line("1/7", 1, ends, new double[] {THRESHOLD, THRESHOLD});
  }

  public Table table() {
    return new Table("FRC").with("frequency [1/um]", frequencies).with("frc", correlations);
  }

  @Override
  public String toString() {
    return "FRC resolution: "
        + (Double.isNaN(resolution) ? "unknown" : Numbers.fixed(resolution, 1) + " nm");
  }

  private double crossing() {
    for (int ring = 1; ring < RINGS; ring++) {
      if (correlations[ring] < THRESHOLD) {
        double back =
            (THRESHOLD - correlations[ring]) / (correlations[ring - 1] - correlations[ring]);
        return 1000 / (frequencies[1] * (ring - back));
      }
    }
    return Double.NaN;
  }

  private static BitSet half(Frames frames, int wanted) {
    int blocks = Math.min(wanted, frames.count());
    Random random = new Random(1);
    BitSet half = new BitSet();
    for (int index = 0; index < frames.count(); index++) {
      boolean isOdd = (long) index * blocks / frames.count() % 2 == 1;
      for (int row : frames.rows(index)) {
        half.set(row, blocks == 1 ? random.nextBoolean() : isOdd);
      }
    }
    return half;
  }

  /** For each ring: the product of the halves' transforms, and the power of each. */
  private static double[][] ringSums(double[][] real, double[][] imaginary) {
    double[][] sums = new double[3][RINGS];
    for (int v = -RINGS; v < RINGS; v++) {
      for (int u = 0; u < RINGS; u++) {
        int ring = (int) Math.round(Math.sqrt(u * u + v * v));
        if (ring < RINGS && (u > 0 || v > 0)) {
          double firstReal = real[fold(v)][u] + real[fold(-v)][fold(-u)];
          double firstImaginary = imaginary[fold(v)][u] - imaginary[fold(-v)][fold(-u)];
          double secondReal = imaginary[fold(v)][u] + imaginary[fold(-v)][fold(-u)];
          double secondImaginary = real[fold(-v)][fold(-u)] - real[fold(v)][u];
          sums[0][ring] += firstReal * secondReal + firstImaginary * secondImaginary;
          sums[1][ring] += firstReal * firstReal + firstImaginary * firstImaginary;
          sums[2][ring] += secondReal * secondReal + secondImaginary * secondImaginary;
        }
      }
    }
    return sums;
  }

  private static void transformRowsAndTranspose(double[][][] grid) {
    for (int row = 0; row < SIDE; row++) {
      FastFourierTransformer.transformInPlace(
          new double[][] {grid[0][row], grid[1][row]},
          DftNormalization.STANDARD,
          TransformType.FORWARD);
    }
    for (double[][] part : grid) {
      for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < row; column++) {
          double swapped = part[row][column];
          part[row][column] = part[column][row];
          part[column][row] = swapped;
        }
      }
    }
  }

  private static int fold(double pixel) {
    return (int) ((long) Math.floor(pixel) & SIDE - 1);
  }
}
