package org.offgrid.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.offgrid.kernel.Lanes.FLOATS;

import jdk.incubator.vector.FloatVector;

/** The vector kernels for sampled spots. */
final class VectorSampled {
  private VectorSampled() {}

  static void add(Stamp stamp, float amplitude, float[] signal, Window window) {
    float[] values = stamp.components[0];
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      FloatVector factor =
          fromArray(FLOATS, Lanes.ONES_THEN_ZEROS, Lanes.inside(window, column)).mul(amplitude);
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        fromArray(FLOATS, signal, at)
            .add(fromArray(FLOATS, values, from).mul(factor))
            .intoArray(signal, at);
      }
    }
  }

  static void correlate(Stamp stamp, float[] signal, Window window, float[][] sums) {
    float[] values = stamp.components[0];
    float[] byX = stamp.components[1];
    float[] byY = stamp.components[2];
    float[] byLast = stamp.components[stamp.components.length - 1];
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      FloatVector a = FloatVector.zero(FLOATS);
      FloatVector b = a;
      FloatVector c = a;
      FloatVector d = a;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        FloatVector value = fromArray(FLOATS, signal, at);
        a = a.add(value.mul(fromArray(FLOATS, values, from)));
        b = b.add(value.mul(fromArray(FLOATS, byX, from)));
        c = c.add(value.mul(fromArray(FLOATS, byY, from)));
        d = d.add(value.mul(fromArray(FLOATS, byLast, from)));
      }
      a.intoArray(sums[0], column);
      b.intoArray(sums[1], column);
      c.intoArray(sums[2], column);
      d.intoArray(sums[3], column);
    }
  }

  static void correlate(
      Stamp stamp, float[] signal, Window window, Stamp other, int component, float[][] sums) {
    float[] values = stamp.components[0];
    float[] byX = stamp.components[1];
    float[] byY = stamp.components[2];
    float[] byLast = stamp.components[stamp.components.length - 1];
    float[] factor = other.components[component];
    int shift = other.start - stamp.start;
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      FloatVector a = FloatVector.zero(FLOATS);
      FloatVector b = a;
      FloatVector c = a;
      FloatVector d = a;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        FloatVector value =
            fromArray(FLOATS, signal, at).mul(fromArray(FLOATS, factor, from + shift));
        a = a.add(value.mul(fromArray(FLOATS, values, from)));
        b = b.add(value.mul(fromArray(FLOATS, byX, from)));
        c = c.add(value.mul(fromArray(FLOATS, byY, from)));
        d = d.add(value.mul(fromArray(FLOATS, byLast, from)));
      }
      a.intoArray(sums[0], column);
      b.intoArray(sums[1], column);
      c.intoArray(sums[2], column);
      d.intoArray(sums[3], column);
    }
  }

  static void gram(Stamp stamp, float[] weights, Window window, float[][] sums) {
    float[] values = stamp.components[0];
    float[] byX = stamp.components[1];
    float[] byY = stamp.components[2];
    float[] byLast = stamp.components[stamp.components.length - 1];
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      FloatVector vv = FloatVector.zero(FLOATS);
      FloatVector xv = vv;
      FloatVector xx = vv;
      FloatVector yv = vv;
      FloatVector yx = vv;
      FloatVector yy = vv;
      FloatVector zv = vv;
      FloatVector zx = vv;
      FloatVector zy = vv;
      FloatVector zz = vv;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        FloatVector weight = fromArray(FLOATS, weights, at);
        FloatVector v = fromArray(FLOATS, values, from);
        FloatVector x = fromArray(FLOATS, byX, from);
        FloatVector y = fromArray(FLOATS, byY, from);
        FloatVector z = fromArray(FLOATS, byLast, from);
        FloatVector weightedX = weight.mul(x);
        FloatVector weightedY = weight.mul(y);
        FloatVector weightedZ = weight.mul(z);
        vv = vv.add(weight.mul(v).mul(v));
        xv = xv.add(weightedX.mul(v));
        xx = xx.add(weightedX.mul(x));
        yv = yv.add(weightedY.mul(v));
        yx = yx.add(weightedY.mul(x));
        yy = yy.add(weightedY.mul(y));
        zv = zv.add(weightedZ.mul(v));
        zx = zx.add(weightedZ.mul(x));
        zy = zy.add(weightedZ.mul(y));
        zz = zz.add(weightedZ.mul(z));
      }
      vv.intoArray(sums[0], column);
      xv.intoArray(sums[1], column);
      xx.intoArray(sums[2], column);
      yv.intoArray(sums[3], column);
      yx.intoArray(sums[4], column);
      yy.intoArray(sums[5], column);
      zv.intoArray(sums[6], column);
      zx.intoArray(sums[7], column);
      zy.intoArray(sums[8], column);
      zz.intoArray(sums[9], column);
    }
  }

  static void match(Stamp stamp, float[] signal, float[] weights, Window window, float[][] sums) {
    float[] values = stamp.components[0];
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      FloatVector product = FloatVector.zero(FLOATS);
      FloatVector square = product;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        FloatVector value = fromArray(FLOATS, values, from);
        product = product.add(value.mul(fromArray(FLOATS, signal, at)));
        square = square.add(value.mul(value).mul(fromArray(FLOATS, weights, at)));
      }
      product.intoArray(sums[0], column);
      square.intoArray(sums[1], column);
    }
  }
}
