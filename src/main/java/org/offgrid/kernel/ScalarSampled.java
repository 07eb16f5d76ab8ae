package org.offgrid.kernel;

import java.util.Arrays;

/** The kernels for sampled spots in plain Java. */
final class ScalarSampled {
  private ScalarSampled() {}

  static void interpolateSquare(float[][] corners, float[] at, float[] scales, Stamp target) {
    float[] upperLeft = corners[0];
    float[] upperRight = corners[1];
    float[] lowerLeft = corners[2];
    float[] lowerRight = corners[3];
    float[] values = target.components[0];
    float[] byX = target.components[1];
    float[] byY = target.components[2];
    float x = at[0];
    float y = at[1];
    float scaleX = scales[0];
    float scaleY = scales[1];
    for (int i = 0, end = target.side * target.side; i < end; i++) {
      float top = upperRight[i] - upperLeft[i];
      float bottom = lowerRight[i] - lowerLeft[i];
      float upper = upperLeft[i] + top * x;
      float down = lowerLeft[i] + bottom * x - upper;
      values[i] = upper + down * y;
      byX[i] = (top + (bottom - top) * y) * scaleX;
      byY[i] = down * scaleY;
    }
  }

  static void interpolateCube(float[][] corners, float[] at, float[] scales, Stamp target) {
    float[] values = target.components[0];
    float[] byX = target.components[1];
    float[] byY = target.components[2];
    float[] byZ = target.components[3];
    float x = at[0];
    float y = at[1];
    float z = at[2];
    for (int i = 0, end = target.side * target.side; i < end; i++) {
      float a = corners[0][i];
      float b = corners[1][i];
      float c = corners[2][i];
      float d = corners[3][i];
      float da = corners[4][i] - a;
      float db = corners[5][i] - b;
      float dc = corners[6][i] - c;
      float dd = corners[7][i] - d;
      float rise = da + (db - da) * x;
      byZ[i] = (rise + (dc + (dd - dc) * x - rise) * y) * scales[2];
      a += da * z;
      c += dc * z;
      float top = b + db * z - a;
      float bottom = d + dd * z - c;
      float upper = a + top * x;
      float down = c + bottom * x - upper;
      values[i] = upper + down * y;
      byX[i] = (top + (bottom - top) * y) * scales[0];
      byY[i] = down * scales[1];
    }
  }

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
