package org.offgrid.table;

import org.offgrid.math.Quantiles;

/** How well a table knows its rows' positions along one axis, whichever columns it has. */
public final class Precision {
  /** In nm, for a table that gives no uncertainty. */
  private static final double[] USUAL = {12, 12, 30};

  /** In nm. These keep weights finite. */
  private static final double LEAST = 1e-6;

  private static final double GREATEST = 1e6;

  private static final int MOST_SAMPLES = 100_003;

  private final Column uncertainty;
  private final Column intensity;
  private final double typical;

  public Precision(Spots spots, int axis) {
    Column column = spots.uncertainty(axis);
    double median =
        column == null
            ? Double.NaN
            : Quantiles.sampling(
                    column.size(),
                    MOST_SAMPLES,
                    row -> column.get(row) > 0 ? column.get(row) : Double.NaN)
                .median();
    uncertainty = Double.isNaN(median) ? null : column;
    intensity = spots.table().find(Quantity.INTENSITY);
    typical = Double.isNaN(median) ? USUAL[axis] : Math.min(median, GREATEST);
  }

  /** Whether the table gives uncertainties. */
  public boolean isKnown() {
    return uncertainty != null;
  }

  /** The median standard error in nm. */
  public double typical() {
    return typical;
  }

  /** A row's standard error in nm, or the typical one if it has none. */
  public double of(int row) {
    double value = isKnown() ? uncertainty.get(row) : typical;
    return value > 0 ? Math.max(LEAST, Math.min(value, GREATEST)) : typical;
  }

  /** The inverse variance. Without uncertainties, photons are in proportion to it. */
  public double weight(int row) {
    if (isKnown() || intensity == null) {
      return 1 / (of(row) * of(row));
    }
    double photons = intensity.get(row);
    return photons > 0 && Double.isFinite(photons) ? photons : LEAST;
  }
}
