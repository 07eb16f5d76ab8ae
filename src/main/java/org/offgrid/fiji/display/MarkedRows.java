package org.offgrid.fiji.display;

import java.awt.Color;
import java.util.List;
import java.util.stream.IntStream;
import org.offgrid.render.ColourScale;
import org.offgrid.render.DepthColours;
import org.offgrid.table.Column;
import org.offgrid.table.Frames;
import org.offgrid.table.Localization;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;
import org.offgrid.track.Tracks;

/** The rows of a table that get a circle, and their colours. */
public final class MarkedRows {
  final Spots spots;
  final int[] rows;

  /** Null in 2D. */
  final ColourScale colours;

  private final Column sigma;

  /** For each row of the table, the one before it in its track. Found when it is first needed. */
  private int[] previous;

  public MarkedRows(Spots spots, int[] rows, ColourScale colours) {
    this.spots = spots;
    this.rows = rows;
    this.colours = colours;
    sigma = spots.table().find(Quantity.SIGMA);
  }

  static MarkedRows all(List<Localization> found) {
    Spots spots = Spots.of(found);
    return new MarkedRows(
        spots,
        IntStream.range(0, spots.size()).toArray(),
        found.stream().anyMatch(row -> row.channel() != found.get(0).channel())
            ? ColourScale.ofChannels(spots)
            : !found.isEmpty() && spots.hasDepth() ? ColourScale.of(spots) : null);
  }

  Color colour(int row) {
    return colours == null ? Color.YELLOW : new Color(DepthColours.rgb(colours.share(spots, row)));
  }

  /** In nm, or NaN. */
  double sigma(int row) {
    return sigma == null ? Double.NaN : sigma.get(row);
  }

  /** A row and at most so many before it in its track, the latest first. */
  synchronized int[] trail(int row, int most) {
    if (previous == null) {
      previous =
          Tracks.listedIn(spots, new Frames(spots)).map(Tracks::previousRows).orElse(new int[0]);
    }
    IntStream.Builder trail = IntStream.builder();
    for (int next = row, left = most;
        next >= 0 && next < previous.length && left >= 0;
        next = previous[next], left--) {
      trail.add(next);
    }
    return trail.build().toArray();
  }
}
