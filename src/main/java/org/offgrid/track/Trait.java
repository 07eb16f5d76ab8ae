package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.offgrid.math.Quantiles;
import org.offgrid.table.Column;
import org.offgrid.table.Precision;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;

/**
 * Something that an emitter keeps from frame to frame, such as its brightness: a slow random walk,
 * seen with noise. A track's belief about it is a mean and a variance, as in Kalman's filter.
 */
final class Trait {
  private static final int LEAST_LINKS = 20;
  private static final int MOST_SAMPLES = 3001;

  /**
   * The share of the rows that have nothing to do with their track's, as when two spots are taken
   * for one.
   */
  private static final double STRAY_SHARE = 0.01;

  /**
   * Neither the walk nor the noise makes less than this part of the change from one frame to the
   * next.
   */
  private static final double LEAST_PART = 0.05;

  /** The walk is told from the noise by the changes over this many links. */
  private static final int LAG = 3;

  /** NaN for a row that has none. */
  private final IntToDoubleFunction value;

  private final Precision precision;

  // Of all rows.
  private final double mean;
  private final double variance;

  // Variances: of the walk's step, and of a typical row's noise.
  private final double walk;
  private final double noise;

  private Trait(IntToDoubleFunction value, Precision precision, int[] previous) {
    this.value = value;
    this.precision = precision;
    Quantiles all = Quantiles.sampling(previous.length, MOST_SAMPLES, value);
    mean = all.median();
    variance = Math.pow(all.spread(), 2);
    double near = change(previous, 1);
    double far = change(previous, LAG);
    walk = Math.max(LEAST_PART * near, Math.min(near, far > near ? (far - near) / (LAG - 1) : 0));
    noise = Math.max(LEAST_PART * near, (near - walk) / 2);
  }

  /** Those of a table's brightness, width and z that differ between its emitters. */
  static List<Trait> of(Spots spots, Precision lateral, int[] previous) {
    List<Trait> traits = new ArrayList<>();
    for (Quantity quantity : Arrays.asList(Quantity.INTENSITY, Quantity.SIGMA)) {
      Column column = spots.table().find(quantity);
      if (column != null) {
        traits.add(
            new Trait(
                row -> column.get(row) > 0 ? Math.log(column.get(row)) : Double.NaN,
                lateral,
                previous));
      }
    }
    if (spots.hasDepth()) {
      traits.add(
          new Trait(
              row -> spots.isUnsteady(row) ? Double.NaN : spots.z(row),
              new Precision(spots, 2),
              previous));
    }
    traits.removeIf(trait -> !(trait.noise > 0 && trait.variance > trait.noise));
    return traits;
  }

  /** The variance of the change over so many links. NaN if they are too few. */
  private double change(int[] previous, int lag) {
    Quantiles squares =
        Quantiles.sampling(
            previous.length,
            MOST_SAMPLES,
            row -> {
              int earlier = row;
              for (int i = 0; i < lag && earlier >= 0; i++) {
                earlier = previous[earlier];
              }
              return earlier < 0
                  ? Double.NaN
                  : Math.pow(value.applyAsDouble(row) - value.applyAsDouble(earlier), 2);
            });
    return squares.size() < LEAST_LINKS ? Double.NaN : squares.median() / Quantiles.MEDIAN_SQUARE;
  }

  /** Writes the belief about an emitter of which nothing is known. */
  void forget(float[] belief, int at) {
    belief[at] = (float) mean;
    belief[at + 1] = (float) variance;
  }

  /** Takes a row into a belief that is so many frames old. A stray row moves it little. */
  void learn(float[] belief, int at, int row, int frames) {
    double offset = value.applyAsDouble(row) - belief[at];
    double prior = Math.min(variance, belief[at + 1] + frames * walk);
    double own = noise * Math.max(0.5, Math.pow(precision.of(row) / precision.typical(), 2));
    double gain = Double.isNaN(offset) ? 0 : prior / Math.max(prior + own, offset * offset / 9);
    belief[at] += (float) (gain > 0 ? gain * offset : 0);
    belief[at + 1] = (float) ((1 - gain) * prior);
  }

  /** The odds that two beliefs, so many frames apart, are of one emitter and not of two. */
  double odds(float[] past, int pastAt, float[] future, int futureAt, int frames) {
    double pastVariance = Math.min(variance, past[pastAt + 1] + frames * walk);
    double one = past[pastAt] - mean;
    double other = future[futureAt] - mean;
    double weight = 1 / pastVariance + 1 / future[futureAt + 1] - 1 / variance;
    double pull = one / pastVariance + other / future[futureAt + 1];
    double exponent =
        pull * pull / weight - one * one / pastVariance - other * other / future[futureAt + 1];
    double odds =
        Math.exp(exponent / 2)
            * Math.sqrt(variance / (pastVariance * future[futureAt + 1] * weight));
    return STRAY_SHARE + (1 - STRAY_SHARE) * Math.min(odds, 1 / (STRAY_SHARE * STRAY_SHARE));
  }
}
