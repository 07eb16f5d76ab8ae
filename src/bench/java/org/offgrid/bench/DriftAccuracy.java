package org.offgrid.bench;

import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.offgrid.Progress;
import org.offgrid.postprocess.drift.Drift;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;

/** Prints the table of drift errors in docs/postprocess.md. Lengths are in nm. */
public final class DriftAccuracy {
  private static final int FRAMES = 4000;
  private static final int PER_FRAME = 20;
  private static final double[] EXTENT = {20_000, 20_000, 400};
  private static final double[] ERRORS = {10, 10, 25};

  private final Random random = new Random(1);

  private DriftAccuracy() {}

  public static void main(String[] args) {
    new DriftAccuracy().run();
  }

  private void run() {
    System.out.println("| Sample | Drift | Error in x, y, z (nm) |\n|---|---|---|");
    print(
        "8,000 molecules, each seen about 10 times | Smooth, 200 nm", sites(8000, 0), smooth(200));
    print(
        "40,000 molecules, each seen about twice | Smooth, 200 nm", sites(40_000, 0), smooth(200));
    print("8,000 molecules | Random walk, 1 nm a frame", sites(8000, 0), walk());
    print(
        "4,000 molecules | Jumps of 200 nm in x and 60 nm in z",
        sites(4000, 0),
        frame -> new double[] {frame < 1234 ? 0 : 200, 0, frame < 2777 ? 0 : 60});
    print("25 filaments, no molecule seen twice | Smooth, 3 \u00b5m", filaments(25), smooth(3000));
    print("300 clusters with a sigma of 50 nm | Smooth, 200 nm", sites(300, 50), smooth(200));
  }

  /** The drift is given by frame, from 0. */
  private void print(String title, Supplier<double[]> sample, IntFunction<double[]> drift) {
    double[][] columns = new double[4][FRAMES * PER_FRAME];
    for (int row = 0; row < columns[0].length; row++) {
      double[] place = sample.get();
      double[] shift = drift.apply(row / PER_FRAME);
      for (int axis = 0; axis < 3; axis++) {
        columns[axis][row] = place[axis] + shift[axis] + ERRORS[axis] * random.nextGaussian();
      }
      columns[3][row] = row / PER_FRAME;
    }
    Table table = new Table(title).with("frame", columns[3]);
    table.with("x [nm]", columns[0]).with("y [nm]", columns[1]).with("z [nm]", columns[2]);
    Drift found =
        Drift.fromLocalizations(Spots.of(table), Progress.SILENT)
            .orElseThrow(() -> new IllegalStateException("No drift was found for " + title));
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f, %.1f, %.1f |%n",
        title,
        error(found, drift, 0),
        error(found, drift, 1),
        error(found, drift, 2));
  }

  private static double error(Drift found, IntFunction<double[]> drift, int axis) {
    double squares = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
      squares += Math.pow(found.at(axis, frame) - drift.apply(frame)[axis], 2);
    }
    return Math.sqrt(squares / FRAMES);
  }

  private Supplier<double[]> sites(int count, double sigma) {
    double[][] sites = places(count);
    return () ->
        Arrays.stream(sites[random.nextInt(count)])
            .map(centre -> centre + sigma * random.nextGaussian())
            .toArray();
  }

  private Supplier<double[]> filaments(int count) {
    double[][] starts = places(count);
    double[][] ends = places(count);
    return () -> {
      int line = random.nextInt(count);
      double share = random.nextDouble();
      double[] place = new double[3];
      Arrays.setAll(place, axis -> share * starts[line][axis] + (1 - share) * ends[line][axis]);
      return place;
    };
  }

  private double[][] places(int count) {
    return Stream.generate(
            () -> Arrays.stream(EXTENT).map(size -> size * random.nextDouble()).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }

  private static IntFunction<double[]> smooth(double size) {
    return frame -> {
      double time = (double) frame / FRAMES;
      return new double[] {size * time, -size / 2 * time * time, 80 * Math.sin(3 * time)};
    };
  }

  private IntFunction<double[]> walk() {
    double[][] path = new double[FRAMES][3];
    for (int frame = 1; frame < FRAMES; frame++) {
      path[frame] = Arrays.stream(path[frame - 1]).map(at -> at + random.nextGaussian()).toArray();
    }
    return frame -> path[frame];
  }
}
