package org.offgrid.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.offgrid.movie.Axes;
import org.offgrid.movie.Axis;

/** Builds the axes of an acquisition in which each plane names its own place. */
final class PlaneLabels {
  private final int planes;
  private boolean hasRetakes;
  private final List<Column> columns = new ArrayList<>();

  PlaneLabels(int planes) {
    this.planes = planes;
  }

  /**
   * Adds an axis.
   *
   * @param steps each plane's place along it, from 0; negative leaves the plane out
   * @param planned its length, unless a step lies beyond
   */
  PlaneLabels add(Axis axis, int[] steps, int planned) {
    columns.add(new Column(axis, steps, planned));
    return this;
  }

  /** Lets a plane that was taken again replace the first, as in NDTiff. */
  PlaneLabels withRetakes() {
    hasRetakes = true;
    return this;
  }

  /**
   * Leaves out each plane whose place a later one has, and counts them. Most places must have one
   * plane.
   */
  private int replace(int[] places) {
    Set<Integer> taken = new HashSet<>();
    int[] replaced =
        IntStream.range(0, planes)
            .map(i -> planes - 1 - i)
            .filter(plane -> places[plane] >= 0 && !taken.add(places[plane]))
            .toArray();
    if (!hasRetakes || 2 * replaced.length > taken.size()) {
      return 0;
    }
    Arrays.stream(replaced).forEach(plane -> places[plane] = -1);
    return replaced.length;
  }

  /** The axes keep the order of acquisition: the one that changes most often is the fastest. */
  StackMetadata arrange(PixelSize pixelSize) {
    columns.sort(Comparator.comparingInt(column -> -column.changes));
    Axes axes = Axes.NONE;
    int[] places = new int[planes];
    for (Column column : columns) {
      int stride = axes.size();
      axes = axes.then(column.axis, column.length);
      for (int plane = 0; plane < planes; plane++) {
        boolean isLeftOut = places[plane] < 0 || column.steps[plane] < 0;
        places[plane] = isLeftOut ? -1 : places[plane] + stride * column.steps[plane];
      }
    }
    long leftOut = Arrays.stream(places).filter(place -> place < 0).count();
    int replaced = replace(places);
    return StackMetadata.placed(axes, pixelSize, places)
        .noting(
            replaced == 0
                ? null
                : "Of planes that were taken again, the last is used, which leaves out "
                    + replaced
                    + ".")
        .noting(
            leftOut == 0
                ? null
                : "The image does not say where "
                    + leftOut
                    + " of its planes belong, so they are left out.");
  }

  private static final class Column {
    final Axis axis;
    final int[] steps;
    long length;
    int changes;

    Column(Axis axis, int[] steps, int planned) {
      this.axis = axis;
      this.steps = steps;
      this.length = Math.max(1, planned);
      for (int plane = 0; plane < steps.length; plane++) {
        length = Math.max(length, steps[plane] + 1L);
        changes += plane > 0 && steps[plane] != steps[plane - 1] ? 1 : 0;
      }
    }
  }
}
