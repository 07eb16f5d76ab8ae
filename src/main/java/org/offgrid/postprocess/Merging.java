package org.offgrid.postprocess;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.offgrid.Progress;
import org.offgrid.table.Channels;
import org.offgrid.table.Column;
import org.offgrid.table.Frames;
import org.offgrid.table.Precision;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.track.Linker;
import org.offgrid.track.NearLinks;
import org.offgrid.track.Repeats;

/** Merges the repeats of each molecule into the row of its first frame. */
public final class Merging {
  private final Spots spots;
  private final Table table;
  private final int[] first;
  private final Repeats repeats;
  private final BitSet merged = new BitSet();

  /** The first rows of the molecules that have a steady row. */
  private final BitSet steady = new BitSet();

  /** The steady rows, and the first ones of the bursts that have such a row. */
  private final BitSet hasHeight = new BitSet();

  private final double[] weights;
  private final double[] sums;

  private Merging(Spots spots, int[] first, Repeats repeats) {
    this.repeats = repeats;
    this.spots = spots;
    this.first = first;
    table = spots.table();
    weights = new double[first.length];
    sums = new double[first.length];
    for (int row = 0; row < first.length; row++) {
      if (first[row] != row) {
        merged.set(first[row]);
      }
      if (!spots.isUnsteady(row)) {
        steady.set(first[row]);
        hasHeight.set(repeats.firstOf(row));
      }
    }
  }

  /** Adds the column "detections", or sums it if it is there. */
  public static void apply(Spots spots, NearLinks reach, Progress progress) {
    if (!spots.hasFrames()) {
      progress.warn("Nothing was merged: the table has no frame column.");
    }
    List<String> channels = new Channels(spots.table()).headers();
    if (!channels.isEmpty()) {
      progress.inform("Rows that differ in " + String.join(" or ", channels) + " are not merged.");
    }
    int[] linked = Linker.within(reach, new Frames(spots), progress).firstRows();
    int[] first = new int[linked.length];
    // A burst stays whole, and so does what has been linked to any of its rows.

    Arrays.setAll(first, row -> origin(row, linked, reach.repeats));
    new Merging(spots, first, reach.repeats).merge();
  }

  private static int origin(int row, int[] linked, Repeats repeats) {
    int origin = row;
    while (linked[repeats.firstOf(origin)] != origin) {
      origin = linked[repeats.firstOf(origin)];
    }
    return origin;
  }

  static void addDetections(Table table) {
    if (table.find(Quantity.DETECTIONS) == null) {
      Column ones = new Column(Quantity.DETECTIONS.toString());
      for (int row = 0; row < table.size(); row++) {
        ones.add(1);
      }
      table.with(ones);
    }
  }

  private void merge() {
    mergeAlong(
        0,
        spots.axis(0),
        spots.axis(1),
        table.find(Quantity.SIGMA),
        table.find(Quantity.SIGMA1),
        table.find(Quantity.SIGMA2));
    if (spots.hasDepth()) {
      mergeAlong(2, spots.axis(2), table.find(Quantity.Z_ON_BOUND), table.lookUp(Surface.HEIGHT));
    }
    addDetections(table);
    for (Quantity total : Arrays.asList(Quantity.INTENSITY, Quantity.OFFSET, Quantity.DETECTIONS)) {
      Column column = table.find(total);
      if (column != null) {
        sum(column::get, sums);
        set(column, row -> sums[row]);
      }
    }
    Column onBound = table.find(Quantity.Z_ON_BOUND);
    if (onBound != null) {
      set(onBound, row -> Math.rint(onBound.get(row)));
    }
    Column unsteady = table.find(Quantity.UNSTEADY);
    if (unsteady != null) {
      set(unsteady, row -> steady.get(row) ? 0 : 1);
    }
    BitSet kept = new BitSet();
    Arrays.stream(first).forEach(kept::set);
    table.retain(kept);
  }

  /**
   * Averages columns with an axis's weights, then combines that axis's uncertainties. An unsteady
   * row has no weight in z, unless its molecule has no other kind.
   */
  private void mergeAlong(int axis, Column... columns) {
    Precision precision = new Precision(spots, axis);
    IntToDoubleFunction weight =
        row ->
            repeats.holds(row) || axis == 2 && !hasHeight.get(row) && steady.get(first[row])
                ? 0
                : precision.weight(row);
    sum(weight, weights);
    for (Column column : columns) {
      if (column != null) {
        sum(row -> weight.applyAsDouble(row) * column.get(row), sums);
        set(column, row -> sums[row] / weights[row]);
      }
    }
    if (precision.isKnown()) {
      set(spots.uncertainty(axis), row -> 1 / Math.sqrt(weights[row]));
    }
  }

  private void sum(IntToDoubleFunction term, double[] totals) {
    Arrays.fill(totals, 0);
    for (int row = 0; row < first.length; row++) {
      if (merged.get(first[row])) {
        totals[first[row]] += term.applyAsDouble(row);
      }
    }
  }

  /** Rows that stand alone keep every digit. */
  private void set(Column column, IntToDoubleFunction value) {
    merged.stream().forEach(row -> column.setRounded(row, value.applyAsDouble(row)));
  }
}
