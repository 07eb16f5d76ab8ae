package org.offgrid.postprocess.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.math.Quantiles;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;
import org.offgrid.track.Linker;
import org.offgrid.track.NearLinks;
import org.offgrid.track.Track;
import org.offgrid.track.Tracks;

/** The path of an emitter that is seen in most frames, such as a bead. */
final class Fiducial {
  private static final int LEAST_FRAMES = 10;
  private static final double LEAST_SHARE_OF_FRAMES = 0.6;
  private static final int MOST_FIDUCIALS = 50;

  /** In nm: how near to a place that was picked it must come. */
  private static final double PICKED = 200;

  /** The shortest piece between two long gaps that counts, as a share of the frames. */
  private static final double LEAST_PIECE = 0.02;

  /** In steps: how far from where it was lost a fiducial is found again. */
  private static final int GREATEST_LEAP = 5;

  /** In lateral steps. */
  private static final int AXIAL_STEP = 5;

  /** A sighting so many standard errors off its neighbours in time is some molecule's blink. */
  private static final double SPIKE = 6;

  private static final int NEIGHBOURS = 3;

  /** In nm, by axis and frame index. NaN where it was not seen. */
  final double[][] path;

  /** Of one sighting, by axis. */
  final double[] variances;

  private final String place;

  private Fiducial(double[][] path, String place) {
    this.path = path;
    this.place = place;
    variances = Arrays.stream(path).mapToDouble(Fiducial::noise).toArray();
  }

  /** The path that a fiducial would take under a drift. */
  static Fiducial following(Drift drift, double[] times) {
    double[][] path = new double[drift.dimensions()][];
    Arrays.setAll(path, axis -> Arrays.stream(times).map(time -> drift.at(axis, time)).toArray());
    return new Fiducial(path, "the molecules");
  }

  /** In how many frames a fiducial must be seen. */
  static int leastFrames(Frames frames) {
    return (int) Math.max(LEAST_FRAMES, Math.ceil(LEAST_SHARE_OF_FRAMES * frames.count()));
  }

  /** Those seen most often come first. The step is how far one may move in a frame, in nm. */
  static List<Fiducial> find(Spots spots, Frames frames, double step, Progress progress) {
    Tracks all =
        Linker.within(
            new NearLinks(spots, step, AXIAL_STEP * step, Track.GAP, true), frames, progress);
    int leastPiece = (int) Math.max(LEAST_FRAMES, LEAST_PIECE * frames.count());
    List<Track> tracks = new ArrayList<>();
    for (Track piece : all.longOnes(spots, frames, leastPiece)) {
      int nearest = -1;
      double least = 1;
      for (int i = 0; i < tracks.size(); i++) {
        double leap = leap(spots, tracks.get(i).lastRow(), piece.row(0)) / step;
        if (leap <= least) {
          least = leap;
          nearest = i;
        }
      }
      if (nearest < 0) {
        tracks.add(piece);
      } else {
        tracks.set(nearest, tracks.get(nearest).followedBy(piece));
      }
    }
    return tracks.stream()
        .filter(track -> track.size() >= leastFrames(frames))
        .sorted(Comparator.comparingInt(Track::size).reversed())
        .limit(MOST_FIDUCIALS)
        .map(track -> of(spots, frames, track))
        .collect(Collectors.toList());
  }

  boolean passes(double x, double y) {
    return Arrays.stream(seen(path[0]))
        .anyMatch(frame -> Math.hypot(path[0][frame] - x, path[1][frame] - y) < PICKED);
  }

  /** Whether most of its sightings tell of an axis. Depths on a bound, or unsteady, do not. */
  boolean shows(int axis) {
    return axis < 2 || axis < path.length && 2 * seen(path[axis]).length > seen(path[0]).length;
  }

  @Override
  public String toString() {
    return place;
  }

  /** The step that it takes to get from one row to a later one, in nm. */
  private static double leap(Spots spots, int from, int to) {
    int frames = spots.frame(to) - spots.frame(from);
    if (frames <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    double distance = Math.hypot(spots.x(to) - spots.x(from), spots.y(to) - spots.y(from));
    return distance / Math.min(frames, GREATEST_LEAP);
  }

  private static Fiducial of(Spots spots, Frames frames, Track track) {
    double[][] path = new double[spots.dimensions()][frames.count()];
    for (int axis = 0; axis < path.length; axis++) {
      Arrays.fill(path[axis], Double.NaN);
      for (int i = 0; i < track.size(); i++) {
        int row = track.row(i);
        if (axis < 2 || spots.isDepthMeasured(row)) {
          path[axis][frames.indexOf(spots.frame(row))] = spots.axis(axis).get(row);
        }
      }
      removeSpikes(path[axis]);
    }
    int row = track.row(0);
    return new Fiducial(
        path, "(" + Math.round(spots.x(row)) + ", " + Math.round(spots.y(row)) + ")");
  }

  /** A running median follows a jump, which therefore stays. */
  private static void removeSpikes(double[] path) {
    int[] seen = seen(path);
    double[] values = Arrays.stream(seen).mapToDouble(frame -> path[frame]).toArray();
    double limit = SPIKE * Math.sqrt(noise(path));
    for (int i = NEIGHBOURS; i + NEIGHBOURS < seen.length; i++) {
      double[] near = Arrays.copyOfRange(values, i - NEIGHBOURS, i + NEIGHBOURS + 1);
      if (Math.abs(values[i] - Quantiles.of(near).median()) > limit) {
        path[seen[i]] = Double.NaN;
      }
    }
  }

  private static int[] seen(double[] path) {
    return IntStream.range(0, path.length).filter(frame -> !Double.isNaN(path[frame])).toArray();
  }

  /** The variance of one sighting, from second differences, which steady drift does not enter. */
  private static double noise(double[] path) {
    double[] seen = Arrays.stream(path).filter(Double::isFinite).toArray();
    Quantiles squares =
        Quantiles.of(
            seen.length - 2, i -> Math.pow(seen[i + 2] - 2 * seen[i + 1] + seen[i], 2) / 6);
    return squares.median() / Quantiles.MEDIAN_SQUARE + 1e-6;
  }
}
