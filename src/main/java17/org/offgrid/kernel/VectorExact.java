package org.offgrid.kernel;

import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector kernels for noiseless data. */
final class VectorExact {
  private static final VectorSpecies<Double> SPECIES = Lanes.FLOATS.withLanes(double.class);
  private static final int LANES = SPECIES.length();
  private static final double[] ONES_THEN_ZEROS = new double[Lanes.ONES_THEN_ZEROS.length];

  static {
    Arrays.setAll(ONES_THEN_ZEROS, i -> Lanes.ONES_THEN_ZEROS[i]);
  }

  private VectorExact() {}

  static void addProduct(
      double[] across, double[] down, double amplitude, double[] signal, Window window) {
    for (int column = 0; column < window.columns; column += LANES) {
      DoubleVector values =
          fromArray(SPECIES, across, column)
              .mul(fromArray(SPECIES, ONES_THEN_ZEROS, Lanes.inside(window, column)));
      for (int row = 0, at = window.start + column; row < window.rows; row++, at += window.stride) {
        fromArray(SPECIES, signal, at).add(values.mul(amplitude * down[row])).intoArray(signal, at);
      }
    }
  }

  static void sumTwice(
      double[] signal, Window window, double[] first, double[] second, double[][] sums) {
    for (int column = 0; column < window.columns; column += LANES) {
      DoubleVector a = DoubleVector.zero(SPECIES);
      DoubleVector b = a;
      for (int row = 0, at = window.start + column; row < window.rows; row++, at += window.stride) {
        DoubleVector value = fromArray(SPECIES, signal, at);
        a = a.add(value.mul(first[row]));
        b = b.add(value.mul(second[row]));
      }
      a.intoArray(sums[0], column);
      b.intoArray(sums[1], column);
    }
  }

  static void applyResidual(double[] pending, double[] residual, Window window, double[] changes) {
    for (int column = 0; column < window.columns; column += LANES) {
      DoubleVector ones = fromArray(SPECIES, ONES_THEN_ZEROS, Lanes.inside(window, column));
      DoubleVector change = fromArray(SPECIES, changes, column);
      for (int row = 0, at = window.start + column; row < window.rows; row++, at += window.stride) {
        DoubleVector all = fromArray(SPECIES, pending, at);
        DoubleVector step = all.mul(ones);
        DoubleVector before = fromArray(SPECIES, residual, at);
        DoubleVector after = before.sub(step);
        change = change.sub(step.mul(before.add(after)));
        after.intoArray(residual, at);
        all.sub(step).intoArray(pending, at);
      }
      change.intoArray(changes, column);
    }
  }
}
