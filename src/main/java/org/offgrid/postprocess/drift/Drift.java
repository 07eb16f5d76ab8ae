package org.offgrid.postprocess.drift;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.table.Chart;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.track.Repeats;

/** How far the sample has moved since a table's first frame, in nm. */
public final class Drift {
  private static final String AXES = "xyz";

  private final Curve[] curves;
  private final double[] frames;
  private final String source;

  Drift(Curve[] curves, Frames frames, String source) {
    this.curves = curves;
    this.frames = IntStream.range(0, frames.count()).mapToDouble(frames::number).toArray();
    this.source = source;
  }

  /** Aligns stretches of the movie with each other. Empty, with a warning, if that fails. */
  public static Optional<Drift> fromLocalizations(Spots spots, Progress progress) {
    return SelfAlignment.estimate(spots, progress);
  }

  /**
   * Follows the emitters that stay on. Empty, with a warning, if there are none.
   *
   * @param step how far a fiducial may move between frames, in nm
   */
  public static Optional<Drift> fromFiducials(Spots spots, double step, Progress progress) {
    return fromFiducials(spots, step, new double[0], progress);
  }

  /**
   * The same with only those that pass some places, whose x and y are given in turn. With none
   * given, all count.
   */
  public static Optional<Drift> fromFiducials(
      Spots spots, double step, double[] places, Progress progress) {
    return Fiducials.estimate(spots, step, places, progress);
  }

  static Optional<Drift> none(String reason, Progress progress) {
    progress.warn("Drift was not corrected, and no position was changed: " + reason + ".");
    return Optional.empty();
  }

  /** 2 if z was not measured. */
  int dimensions() {
    return curves.length;
  }

  /** Along x, y or z: axis 0, 1 or 2. */
  public double at(int axis, double frame) {
    return axis < curves.length ? curves[axis].at(frame) - curves[axis].at(frames[0]) : 0;
  }

  /**
   * Moves every row to where it would have been in the first frame. A burst moves as one, by the
   * drift at its middle.
   */
  public void subtractFrom(Spots spots) {
    Repeats repeats = new Repeats(spots, new Frames(spots));
    int[] lastFrames = new int[spots.size()];
    Arrays.setAll(lastFrames, spots::frame);
    for (int row = 0; row < spots.size(); row++) {
      lastFrames[repeats.firstOf(row)] =
          Math.max(lastFrames[repeats.firstOf(row)], spots.frame(row));
    }
    double[] shifts = new double[curves.length];
    double known = Double.NaN;
    for (int row = 0; row < spots.size(); row++) {
      double time =
          (spots.frame(repeats.firstOf(row)) + (double) lastFrames[repeats.firstOf(row)]) / 2;
      if (time != known) {
        Arrays.setAll(shifts, axis -> at(axis, time));
        known = time;
      }
      for (int axis = 0; axis < curves.length; axis++) {
        spots.axis(axis).setRounded(row, spots.axis(axis).get(row) - shifts[axis]);
      }
    }
  }

  public Chart chart() {
    Chart chart = new Chart("Drift", "Frame", "Drift (nm)");
    for (int axis = 0; axis < curves.length; axis++) {
      chart.line(AXES.substring(axis, axis + 1), axis, frames, shifts(axis));
    }
    return chart;
  }

  /** A row for each frame that has localizations. */
  public Table table() {
    Table table = new Table("Drift").with("frame", frames);
    for (int axis = 0; axis < curves.length; axis++) {
      table.with(AXES.charAt(axis) + " [nm]", shifts(axis));
    }
    return table;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("Drift from " + source + ": up to");
    for (int axis = 0; axis < curves.length; axis++) {
      long largest = Math.round(Arrays.stream(shifts(axis)).map(Math::abs).max().orElse(0));
      text.append(axis == 0 ? " " : ", ").append(largest).append(" nm in " + AXES.charAt(axis));
    }
    return text + ".";
  }

  private double[] shifts(int axis) {
    return Arrays.stream(frames).map(frame -> Math.rint(1e3 * at(axis, frame)) / 1e3).toArray();
  }
}
