package org.offgrid.postprocess.drift;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;
import org.offgrid.track.Track;

/** Drift as the common path of the fiducials, along one axis. */
final class Fiducials {
  private static final int ROUNDS = 10;

  /** By fiducial and frame index. NaN where it was not seen. */
  private final double[][] tracks;

  /** The variance of one sighting, by fiducial. */
  private final double[] noise;

  private final double[] times;

  private Fiducials(List<Fiducial> all, int axis, double[] times) {
    Fiducial[] showing = all.stream().filter(one -> one.shows(axis)).toArray(Fiducial[]::new);
    tracks = Arrays.stream(showing).map(one -> one.path[axis].clone()).toArray(double[][]::new);
    noise = Arrays.stream(showing).mapToDouble(one -> one.variances[axis]).toArray();
    this.times = times;
  }

  static Optional<Drift> estimate(Spots spots, double step, double[] places, Progress progress) {
    Frames frames = new Frames(spots);
    List<Fiducial> found = Fiducial.find(spots, frames, step, progress);
    found.removeIf(
        fiducial ->
            places.length > 0
                && IntStream.range(0, places.length / 2)
                    .noneMatch(i -> fiducial.passes(places[2 * i], places[2 * i + 1])));
    if (found.isEmpty()) {
      return Drift.none(
          "no fiducial was found"
              + (places.length > 0 ? " at fiducialAt" : "")
              + ", that is, no emitter seen in "
              + Fiducial.leastFrames(frames)
              + " frames or more",
          progress);
    }
    double[] times = IntStream.range(0, frames.count()).mapToDouble(frames::number).toArray();
    List<Fiducial> trusted =
        FiducialConsensus.of(
            found,
            () ->
                SelfAlignment.ofMolecules(spots, frames, progress)
                    .map(drift -> Fiducial.following(drift, times)),
            progress);
    Curve[] curves = new Curve[0];
    for (int axis = 0; axis < spots.dimensions(); axis++) {
      Fiducials along = new Fiducials(trusted, axis, times);
      if (along.tracks.length > 0) {
        curves = Arrays.copyOf(curves, axis + 1);
        curves[axis] = along.curve(axis == 0 ? progress : Progress.SILENT);
      } else {
        progress.warn(
            "Drift in z was not corrected: the fiducials' depths rest on a bound, or are unsteady.");
      }
    }
    String source = trusted.size() + (trusted.size() == 1 ? " fiducial" : " fiducials");
    return Optional.of(new Drift(curves, frames, source));
  }

  /**
   * Fits each fiducial's place and the common drift in turn. A fiducial that strays from the others
   * loses weight.
   */
  private Curve curve(Progress progress) {
    double[] drift = new double[times.length];
    double[] variances = new double[times.length];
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
    if (unseen > Math.max(Track.GAP, times.length / 20)) {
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

  private static DoubleStream residuals(double[] track, double[] drift) {
    return IntStream.range(0, track.length)
        .mapToDouble(frame -> track[frame] - drift[frame])
        .filter(Double::isFinite);
  }
}
