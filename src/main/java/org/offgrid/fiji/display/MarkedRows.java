package org.offgrid.fiji.display;

import java.awt.Color;
import java.util.List;
import java.util.stream.IntStream;
import org.offgrid.render.ColourScale;
import org.offgrid.render.DepthColours;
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

  public MarkedRows(Spots spots, int[] rows, ColourScale colours) {
    this.spots = spots;
    this.rows = rows;
    this.colours = colours;
    sigma = spots.table().find(Quantity.SIGMA);
  }

  static MarkedRows all(List<Localization> found) {
    boolean hasDepth = !found.isEmpty() && !Double.isNaN(found.get(0).z());
    Spots spots = new RunTable(hasDepth).add(found).spots();
    return new MarkedRows(
        spots, IntStream.range(0, spots.size()).toArray(), hasDepth ? ColourScale.of(spots) : null);
  }

  Color colour(int row) {
    return colours == null ? Color.YELLOW : new Color(DepthColours.rgb(colours.share(spots, row)));
  }

  /** In nm, or NaN. */
  double sigma(int row) {
    return sigma == null ? Double.NaN : sigma.get(row);
  }
}
