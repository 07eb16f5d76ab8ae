package org.offgrid.fiji.display;

import java.awt.Color;
import java.util.List;
import java.util.stream.IntStream;
import org.offgrid.render.ColourScale;
import org.offgrid.render.Trails;
import org.offgrid.table.Column;
import org.offgrid.table.Localization;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;

/** The rows of a table that get a circle, and their colours. */
public final class MarkedRows {
  final Spots spots;
  final int[] rows;

  /** Null in 2D. */
  final ColourScale colours;

  private final Column sigma;

  private final Trails trails;

  public MarkedRows(Spots spots, int[] rows, ColourScale colours) {
    this(spots, rows, colours, new Trails(spots));
  }

  public MarkedRows(Spots spots, int[] rows, ColourScale colours, Trails trails) {
    this.trails = trails;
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
            ? ColourScale.of(spots, "channel")
            : !found.isEmpty() && spots.hasDepth() ? ColourScale.of(spots) : null);
  }

  Color colour(int row) {
    return colours == null
        ? Color.YELLOW
        : new Color(colours.palette.rgb(colours.share(spots, row)));
  }

  /** In nm, or NaN. */
  double sigma(int row) {
    return sigma == null ? Double.NaN : sigma.get(row);
  }

  /** A row and at most so many before it in its track, the latest first. */
  int[] trail(int row, int most) {
    int[] previous = trails.previous();
    IntStream.Builder trail = IntStream.builder();
    for (int next = row, left = most;
        next >= 0 && next < previous.length && left >= 0;
        next = previous[next], left--) {
      trail.add(next);
    }
    return trail.build().toArray();
  }
}
