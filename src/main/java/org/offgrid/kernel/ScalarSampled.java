package org.offgrid.kernel;

import java.util.Arrays;

/** The kernels for sampled spots in plain Java. */
final class ScalarSampled {
  private ScalarSampled() {}

  static void add(Stamp stamp, float amplitude, float[] signal, Window window) {
    float[] values = stamp.components[0];
    for (int row = 0; row < window.rows; row++) {
      int from = stamp.start + row * stamp.side;
      int at = window.start + row * window.stride;
      for (int i = 0; i < window.columns; i++) {
        signal[at + i] += amplitude * values[from + i];
      }
    }
  }

  /** The factor may be null. Its values lie {@code shift} after the stamp's. */
  static void sumComponents(
      Stamp stamp, float[] signal, Window window, float[] factor, int shift, float[][] sums) {
    float[] values = stamp.components[0];
    float[] byX = stamp.components[1];
    float[] byY = stamp.components[2];
    float[] byLast = stamp.components[stamp.components.length - 1];
    for (int column = 0; column < window.columns; column++) {
      float a = 0;
      float b = 0;
      float c = 0;
      float d = 0;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        float value = factor == null ? signal[at] : signal[at] * factor[from + shift];
        a += value * values[from];
        b += value * byX[from];
        c += value * byY[from];
        d += value * byLast[from];
      }
      sums[0][column] = a;
      sums[1][column] = b;
      sums[2][column] = c;
      sums[3][column] = d;
    }
  }

  static void gram(Stamp stamp, float[] weights, Window window, float[][] sums) {
    float[] values = stamp.components[0];
    float[] byX = stamp.components[1];
    float[] byY = stamp.components[2];
    for (int column = 0; column < window.columns; column++) {
      float vv = 0;
      float xv = 0;
      float xx = 0;
      float yv = 0;
      float yx = 0;
      float yy = 0;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        float weight = weights[at];
        float v = values[from];
        float x = byX[from];
        float y = byY[from];
        vv += weight * v * v;
        xv += weight * x * v;
        xx += weight * x * x;
        yv += weight * y * v;
        yx += weight * y * x;
        yy += weight * y * y;
      }
      sums[0][column] = vv;
      sums[1][column] = xv;
      sums[2][column] = xx;
      sums[3][column] = yv;
      sums[4][column] = yx;
      sums[5][column] = yy;
    }
    if (stamp.components.length > 3) {
      sumComponents(
          stamp, weights, window, stamp.components[3], 0, Arrays.copyOfRange(sums, 6, 10));
    }
  }

  static void match(Stamp stamp, float[] signal, float[] weights, Window window, float[][] sums) {
    float[] values = stamp.components[0];
    for (int column = 0; column < window.columns; column++) {
      float product = 0;
      float square = 0;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        float value = values[from];
        product += value * signal[at];
        square += value * value * weights[at];
      }
      sums[0][column] = product;
      sums[1][column] = square;
    }
  }
}
