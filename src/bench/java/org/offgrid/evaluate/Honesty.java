package org.offgrid.evaluate;

import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.table.Spots;

/** How the errors of matched rows compare with the uncertainties that those rows report. */
public final class Honesty {
  private final Spots truth;
  private final Spots found;
  private final int[] partners;

  /** Matches the rows as {@link Score} does. */
  public Honesty(Spots truth, Spots found) {
    this.truth = truth;
    this.found = found;
    double axial = truth.hasDepth() && found.hasDepth() ? Score.AXIAL : Double.NaN;
    partners = new Matching(truth, found, Score.LATERAL, axial, Progress.SILENT).partners();
  }

  /** The RMS of error over uncertainty along x and y. 1 is ideal. */
  public double lateral() {
    return Math.sqrt((meanSquare(0) + meanSquare(1)) / 2);
  }

  /** Likewise along z, or NaN in 2D. */
  public double axial() {
    return truth.hasDepth() && found.hasDepth() ? Math.sqrt(meanSquare(2)) : Double.NaN;
  }

  /** An unsteady row's z is only a guess, so such rows are left out. */
  private double meanSquare(int axis) {
    return IntStream.range(0, truth.size())
        .filter(row -> partners[row] >= 0 && !found.isUnsteady(partners[row]))
        .mapToDouble(row -> Math.pow(errorOverUncertainty(row, axis), 2))
        .average()
        .orElse(Double.NaN);
  }

  private double errorOverUncertainty(int row, int axis) {
    double error = found.axis(axis).get(partners[row]) - truth.axis(axis).get(row);
    return error / found.uncertainty(axis).get(partners[row]);
  }
}
