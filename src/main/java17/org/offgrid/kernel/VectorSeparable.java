package org.offgrid.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.offgrid.kernel.Lanes.FLOATS;

import jdk.incubator.vector.FloatVector;

/** The vector kernels for Gaussian spots. */
final class VectorSeparable {
  private VectorSeparable() {}

  static void evaluate(float[] cubics, Window rows, float t, float slopeScale, Factor target) {
    for (int i = 0; i < target.count; i += Lanes.COUNT) {
      int at = rows.start + i;
      FloatVector argument = FloatVector.broadcast(FLOATS, t);
      FloatVector cubic = fromArray(FLOATS, cubics, at + 3 * rows.stride).mul(argument);
      FloatVector inner = fromArray(FLOATS, cubics, at + 2 * rows.stride).add(cubic);
      FloatVector middle = fromArray(FLOATS, cubics, at + rows.stride).add(inner.mul(argument));
      fromArray(FLOATS, cubics, at).add(middle.mul(argument)).intoArray(target.values, i);
      middle.add(inner.add(cubic).mul(argument)).mul(slopeScale).intoArray(target.slopes, i);
    }
  }

  static void multiply(
      Factor first, int from, Factor second, int other, int count, float[][] products) {
    for (int i = 0; i < count; i += Lanes.COUNT) {
      FloatVector value = fromArray(FLOATS, first.values, from + i);
      FloatVector slope = fromArray(FLOATS, first.slopes, from + i);
      FloatVector theirValue = fromArray(FLOATS, second.values, other + i);
      FloatVector theirSlope = fromArray(FLOATS, second.slopes, other + i);
      value.mul(theirValue).intoArray(products[0], i);
      value.mul(theirSlope).intoArray(products[1], i);
      slope.mul(theirValue).intoArray(products[2], i);
      slope.mul(theirSlope).intoArray(products[3], i);
    }
  }

  static void addProduct(
      float[] across, float[] down, float amplitude, float[] signal, Window window) {
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      FloatVector values =
          fromArray(FLOATS, across, column)
              .mul(fromArray(FLOATS, Lanes.ONES_THEN_ZEROS, Lanes.inside(window, column)));
      for (int row = 0, at = window.start + column; row < window.rows; row++, at += window.stride) {
        fromArray(FLOATS, signal, at).add(values.mul(amplitude * down[row])).intoArray(signal, at);
      }
    }
  }

  static void sumTwice(
      float[] signal, Window window, float[] first, float[] second, float[][] sums) {
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      FloatVector a = FloatVector.zero(FLOATS);
      FloatVector b = a;
      for (int row = 0, at = window.start + column; row < window.rows; row++, at += window.stride) {
        FloatVector value = fromArray(FLOATS, signal, at);
        a = a.add(value.mul(first[row]));
        b = b.add(value.mul(second[row]));
      }
      a.intoArray(sums[0], column);
      b.intoArray(sums[1], column);
    }
  }

  static void sumFourTimes(float[] signal, Window window, float[][] factors, float[][] sums) {
    float[] first = factors[0];
    float[] second = factors[1];
    float[] third = factors[2];
    float[] fourth = factors[3];
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      FloatVector a = FloatVector.zero(FLOATS);
      FloatVector b = a;
      FloatVector c = a;
      FloatVector d = a;
      for (int row = 0, at = window.start + column; row < window.rows; row++, at += window.stride) {
        FloatVector value = fromArray(FLOATS, signal, at);
        a = a.add(value.mul(first[row]));
        b = b.add(value.mul(second[row]));
        c = c.add(value.mul(third[row]));
        d = d.add(value.mul(fourth[row]));
      }
      a.intoArray(sums[0], column);
      b.intoArray(sums[1], column);
      c.intoArray(sums[2], column);
      d.intoArray(sums[3], column);
    }
  }
}
