package org.offgrid.analysis.drift;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.analysis.ColumnQuantiles;
import org.offgrid.analysis.Frames;
import org.offgrid.analysis.Linker;
import org.offgrid.table.Column;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;

/** Drift from the emitters that are seen in most frames, such as beads. */
final class Fiducials {
  private static final double LEAST_SHARE_OF_FRAMES = 0.6;
  private static final int LEAST_FRAMES = 10;
  private static final int LONGEST_GAP = 20;
  private static final int MOST_FIDUCIALS = 50;
  private static final int ROUNDS = 10;

  /** The variance of a normal variable over the median of its square. */
  private static final double VARIANCE_PER_MEDIAN = 2.198;

  /** By fiducial and frame index. NaN where it was not seen. */
  private final double[][] tracks;

  private final double[] times;

  private Fiducials(double[][] tracks, double[] times) {
    this.tracks = tracks;
    this.times = times;
  }

  static Optional<Drift> estimate(Spots spots, double step, Progress progress) {
    Frames frames = new Frames(spots);
    int least = (int) Math.max(LEAST_FRAMES, Math.ceil(LEAST_SHARE_OF_FRAMES * frames.count()));
    int[] first = new Linker(spots, step, 5 * step, LONGEST_GAP, true).firstRows(frames, progress);
    int[] beads = longestTracks(first, least);
    if (beads.length == 0) {
      return Drift.none(
          "no fiducial was found, that is, no emitter seen in " + least + " frames or more",
          progress);
    }
    double[] times = IntStream.range(0, frames.count()).mapToDouble(frames::number).toArray();
    Curve[] curves = new Curve[0];
    for (int axis = 0; axis < spots.dimensions(); axis++) {
      Fiducials all = new Fiducials(tracks(spots, axis, frames, first, beads, least), times);
      if (all.tracks.length == 0) {
        progress.warn("Drift in z was not corrected: the fiducials' depths rest on a bound.");
      } else {
        curves = Arrays.copyOf(curves, axis + 1);
        curves[axis] = all.curve(axis == 0 ? progress : Progress.SILENT);
      }
    }
    return Optional.of(new Drift(curves, frames, beads.length + " fiducial(s)"));
  }

  /** Their first rows, in order. */
  private static int[] longestTracks(int[] first, int least) {
    int[] lengths = new int[first.length];
    Arrays.stream(first).forEach(row -> lengths[row]++);
    return IntStream.range(0, first.length)
        .filter(row -> lengths[row] >= least)
        .boxed()
        .sorted((a, b) -> lengths[b] - lengths[a])
        .limit(MOST_FIDUCIALS)
        .mapToInt(row -> row)
        .sorted()
        .toArray();
  }

  private static double[][] tracks(
      Spots spots, int axis, Frames frames, int[] first, int[] beads, int least) {
    Column onBound = axis == 2 ? spots.table().find(Quantity.Z_ON_BOUND) : null;
    double[][] tracks = new double[beads.length][frames.count()];
    Arrays.stream(tracks).forEach(track -> Arrays.fill(track, Double.NaN));
    for (int row = 0; row < first.length; row++) {
      int bead = Arrays.binarySearch(beads, first[row]);
      if (bead >= 0 && !(onBound != null && onBound.get(row) > 0)) {
        tracks[bead][frames.indexOf(spots.frame(row))] = spots.axis(axis).get(row);
      }
    }
    return Arrays.stream(tracks)
        .filter(track -> Arrays.stream(track).filter(Double::isFinite).count() >= least)
        .toArray(double[][]::new);
  }

  /**
   * Fits each fiducial's place and the common drift in turn. A fiducial that strays from the others
   * loses weight.
   */
  private Curve curve(Progress progress) {
    double[] drift = new double[times.length];
    double[] variances = new double[times.length];
    double[] noise = Arrays.stream(tracks).mapToDouble(Fiducials::noise).toArray();
    double[] weights = Arrays.stream(noise).map(variance -> 1 / variance).toArray();
    for (int round = 0; round < ROUNDS; round++) {
      for (int bead = 0; bead < tracks.length; bead++) {
        double[] track = tracks[bead];
        double place = residuals(track, drift).average().orElse(0);
        Arrays.setAll(track, frame -> track[frame] - place);
        if (round > 0 && tracks.length > 2) {
          double strays = residuals(track, drift).map(r -> r * r).average().orElse(0);
          weights[bead] = 1 / Math.max(noise[bead], strays);
        }
      }
      average(weights, drift, variances);
    }
    long unseen = Arrays.stream(variances).filter(Double::isInfinite).count();
    if (unseen > Math.max(LONGEST_GAP, times.length / 20)) {
      progress.warn(
          "No fiducial was seen in " + unseen + " frames, whose drift is taken from the nearest.");
    }
    return Curve.through(times, drift, variances);
  }

  private void average(double[] weights, double[] drift, double[] variances) {
    for (int frame = 0; frame < times.length; frame++) {
      double total = 0;
      double sum = 0;
      for (int bead = 0; bead < tracks.length; bead++) {
        if (!Double.isNaN(tracks[bead][frame])) {
          total += weights[bead];
          sum += weights[bead] * tracks[bead][frame];
        }
      }
      drift[frame] = sum / total;
      variances[frame] = 1 / total;
    }
  }

  /** The variance of one sighting, from second differences, which steady drift does not enter. */
  private static double noise(double[] track) {
    double[] seen = Arrays.stream(track).filter(Double::isFinite).toArray();
    DoubleStream squares =
        IntStream.range(2, seen.length)
            .mapToDouble(i -> Math.pow(seen[i] - 2 * seen[i - 1] + seen[i - 2], 2) / 6);
    return VARIANCE_PER_MEDIAN * ColumnQuantiles.median(squares) + 1e-6;
  }

  private static DoubleStream residuals(double[] track, double[] drift) {
    return IntStream.range(0, track.length)
        .mapToDouble(frame -> track[frame] - drift[frame])
        .filter(Double::isFinite);
  }
}
