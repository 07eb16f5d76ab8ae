package org.offgrid.postprocess.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.math.PointGrid;
import org.offgrid.math.Quantiles;
import org.offgrid.table.Frames;
import org.offgrid.table.Precision;
import org.offgrid.table.Spots;
import org.offgrid.text.Numbers;
import org.offgrid.track.Beads;
import org.offgrid.track.Repeats;

/** Drift from the localizations themselves: the curve under which all times show one sample. */
final class SelfAlignment {
  private static final int LEAST_SEGMENTS = 4;
  private static final int MOST_SEGMENTS = 200;
  private static final int LEAST_SEGMENT_SIZE = 250;

  /** The kernel's width in each round, as a multiple of the last. Wide ones reach farther. */
  private static final double[] ROUNDS = {2, 2, 1.4, 1, 1};

  /** In nm, by axis. */
  private static final double[] LEAST_WIDTH = {12, 12, 20};

  private static final double[] GREATEST_WIDTH = {40, 40, 100};

  /** In kernel widths: the standard error up to which the path counts as found. */
  private static final double GREATEST_ERROR = 0.2;

  /** How sharply held-out points must fit, against the others. After a chance alignment it is 0. */
  private static final double LEAST_CONFIRMATION = 0.5;

  private final Segments segments;
  private final double[] widths;
  private final double[][] variances;

  /** By how much the held-out points' curvature exceeds what is asked of it: xx, yy, zz, xy. */
  private final double[] confirmation = new double[4];

  private Curve[] curves;
  private boolean isAmbiguous;

  private SelfAlignment(Spots spots, Frames frames, IntPredicate used, int count, double widening) {
    segments = new Segments(spots, frames, used, count);
    widths = new double[spots.dimensions()];
    variances = new double[widths.length][segments.count()];
    for (int axis = 0; axis < widths.length; axis++) {
      double width = 1.5 * new Precision(spots, axis).typical();
      widths[axis] = widening * Math.max(LEAST_WIDTH[axis], Math.min(width, GREATEST_WIDTH[axis]));
    }
  }

  /** Goes by the molecules if they suffice, since a bead may be loose. */
  static Optional<Drift> estimate(Spots spots, Progress progress) {
    Frames frames = new Frames(spots);
    if (segmentCount(frames, spots.size()) < LEAST_SEGMENTS) {
      return Drift.none(
          String.format(
              "too few localizations. It takes %s in %s frames, and there are %s in %s",
              LEAST_SEGMENTS * LEAST_SEGMENT_SIZE, LEAST_SEGMENTS, spots.size(), frames.count()),
          progress);
    }
    Beads beads = new Beads(spots, frames, progress);
    Optional<SelfAlignment> found =
        search(spots, frames, molecules(spots, frames, beads), progress);
    if (found.isPresent() && beads.rowCount() > 0) {
      progress.inform("The drift was measured without " + beads + ".");
    } else if (beads.rowCount() > 0) {
      found = search(spots, frames, row -> true, progress);
      if (found.isPresent()) {
        progress.warn(
            "The molecules alone do not show the drift, so it rests on "
                + beads
                + ". driftFrom=fiducials checks them against each other.");
      }
    }
    return found.isPresent()
        ? Optional.of(found.get().result(frames, progress))
        : Drift.none(
            "too few localizations show the same structure at different times. If the sample has"
                + " fiducials, try driftFrom=fiducials",
            progress);
  }

  /** The drift of all but the beads, as a second opinion on them. It warns of nothing. */
  static Optional<Drift> ofMolecules(Spots spots, Frames frames, Progress progress) {
    Beads beads = new Beads(spots, frames, progress);
    return search(spots, frames, molecules(spots, frames, beads), progress)
        .map(found -> found.result(frames, Progress.SILENT));
  }

  /** Each burst counts once. */
  private static IntPredicate molecules(Spots spots, Frames frames, Beads beads) {
    Repeats repeats = new Repeats(spots, frames);
    return row -> !beads.holds(row) && !repeats.holds(row);
  }

  /**
   * Tries ever fewer and longer segments, and wider kernels, until nearly all can be placed. Else
   * it is the first that gives a path.
   */
  private static Optional<SelfAlignment> search(
      Spots spots, Frames frames, IntPredicate used, Progress progress) {
    int count = segmentCount(frames, (int) IntStream.range(0, spots.size()).filter(used).count());
    Optional<SelfAlignment> first = Optional.empty();
    for (double widening = 1; count >= LEAST_SEGMENTS; count /= 3, widening *= 1.5) {
      SelfAlignment alignment = new SelfAlignment(spots, frames, used, count, widening);
      if (alignment.segments.count() > 1 && alignment.align(progress)) {
        if (alignment.lost().length == 0) {
          return Optional.of(alignment);
        }
        first = first.isPresent() ? first : Optional.of(alignment);
      }
    }
    return first;
  }

  private static int segmentCount(Frames frames, int rows) {
    return Math.min(Math.min(MOST_SEGMENTS, frames.count()), rows / LEAST_SEGMENT_SIZE);
  }

  private boolean align(Progress progress) {
    CoarseAlignment coarse = new CoarseAlignment(segments);
    curves = coarse.estimate(progress);
    isAmbiguous = coarse.isAmbiguous();
    for (double round : ROUNDS) {
      refine(Arrays.stream(widths).map(width -> round * width).toArray(), progress);
    }
    List<SegmentGradient> used = pulls(widths, false, progress);
    List<SegmentGradient> heldOut = pulls(widths, true, progress);
    Arrays.setAll(
        confirmation,
        i ->
            SegmentGradient.meanCurvature(heldOut, i)
                - LEAST_CONFIRMATION * SegmentGradient.meanCurvature(used, i));
    // Every lateral direction must hold: parallel lines say nothing of a drift along them.
    return isPlaced(0)
        && isPlaced(1)
        && confirmation[0] * confirmation[1] > confirmation[3] * confirmation[3];
  }

  private List<SegmentGradient> pulls(double[] kernel, boolean ofHeldOut, Progress progress) {
    segments.subtract(curves);
    PointGrid grid = segments.grid(SegmentGradient.REACH * kernel[0]);
    List<SegmentGradient> pulls = new ArrayList<>();
    for (int segment = 0; segment < segments.count(); segment++) {
      progress.step(segment, segments.count());
      pulls.add(new SegmentGradient(segments, segment, grid, kernel, ofHeldOut));
    }
    return pulls;
  }

  private void refine(double[] kernel, Progress progress) {
    List<SegmentGradient> pulls = pulls(kernel, false, progress);
    int count = segments.count();
    double[][] measured = new double[kernel.length][count];
    for (int segment = 0; segment < count; segment++) {
      SegmentGradient pull = pulls.get(segment);
      for (int axis = 0; axis < kernel.length; axis++) {
        // The others step towards this segment at the same time.
        double step = pull.offset(axis) * (count - 1) / count;
        measured[axis][segment] = curves[axis].at(segments.times[segment]) + step;
        variances[axis][segment] = pull.variance(axis);
      }
    }
    for (int axis = 0; axis < kernel.length; axis++) {
      if (Arrays.stream(variances[axis]).filter(Double::isFinite).count() > 1) {
        curves[axis] = Curve.through(segments.times, measured[axis], variances[axis]);
      }
    }
  }

  private boolean isPlaced(int axis) {
    return curves[axis].error() < GREATEST_ERROR * widths[axis]
        && Double.isFinite(Quantiles.of(variances[axis]).median())
        && confirmation[axis] > 0;
  }

  private Drift result(Frames frames, Progress progress) {
    if (curves.length > 2 && !isPlaced(2)) {
      progress.warn("Drift in z was not corrected: too few depths repeat at different times.");
      curves = Arrays.copyOf(curves, 2);
    }
    int[] lost = lost();
    if (lost.length > 0) {
      progress.warn(
          String.format(
              "%s of %s stretches of the movie could not be aligned, the first near frame %s. Check"
                  + " the drift plot there.",
              lost.length, segments.count(), Math.round(segments.times[lost[0]])));
    }
    if (isAmbiguous) {
      progress.warn(
          "The sample repeats itself, and moves by a good part of that period between two stretches of the movie. The drift may be off by whole periods: check its plot, or use driftFrom=fiducials.");
    }
    double error = Math.max(curves[0].error(), curves[1].error());
    return new Drift(
        Jumps.sharpen(curves, segments, widths),
        frames,
        segments.count()
            + " stretches of the movie, with a standard error of "
            + Numbers.fixed(error, 1)
            + " nm");
  }

  /** The segments that could not be placed, if they are more than a twentieth. */
  private int[] lost() {
    double limit = Math.pow(3 * GREATEST_ERROR * widths[0], 2);
    int[] lost =
        IntStream.range(0, segments.count())
            .filter(k -> !(Math.max(variances[0][k], variances[1][k]) < limit))
            .toArray();
    return lost.length > segments.count() / 20 ? lost : new int[0];
  }
}
