package org.offgrid.kernel;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
  @Override
  public void interpolate(double[][] corners, double[] at, double[] scales, Stamp target) {
    double[] values = target.components[0];
    double[] byX = target.components[1];
    double[] byY = target.components[2];
    double[] byZ = target.components.length > 3 ? target.components[3] : null;
    double x = at[0];
    double y = at[1];
    double z = at[2];
    for (int i = 0; i < values.length; i++) {
      double a = corners[0][i];
      double b = corners[1][i];
      double c = corners[2][i];
      double d = corners[3][i];
      if (byZ != null) {
        double da = corners[4][i] - a;
        double db = corners[5][i] - b;
        double dc = corners[6][i] - c;
        double dd = corners[7][i] - d;
        double upper = da + x * (db - da);
        byZ[i] = scales[2] * (upper + y * (dc + x * (dd - dc) - upper));
        a += z * da;
        b += z * db;
        c += z * dc;
        d += z * dd;
      }
      double upper = a + x * (b - a);
      double down = c + x * (d - c) - upper;
      values[i] = upper + y * down;
      byX[i] = scales[0] * (b - a + y * (d - c - b + a));
      byY[i] = scales[1] * down;
    }
  }

  @Override
  public void add(Stamp stamp, double amplitude, double[] signal, Window window) {
    double[] values = stamp.components[0];
    for (int row = 0; row < window.rows; row++) {
      int from = stamp.start + row * stamp.side;
      int at = window.start + row * window.stride;
      for (int i = 0; i < window.columns; i++) {
        signal[at + i] += amplitude * values[from + i];
      }
    }
  }

  @Override
  public void correlate(Stamp stamp, double[] signal, Window window, double[] products) {
    sumProducts(stamp, signal, null, 0, window, products, 0);
  }

  @Override
  public void match(
      Stamp stamp, double[] signal, double[] weights, Window window, double[] products) {
    double[] values = stamp.components[0];
    double product = 0;
    double square = 0;
    for (int row = 0; row < window.rows; row++) {
      int from = stamp.start + row * stamp.side;
      int at = window.start + row * window.stride;
      for (int i = 0; i < window.columns; i++) {
        double value = values[from + i];
        product += value * signal[at + i];
        square += value * value * weights[at + i];
      }
    }
    products[0] = product;
    products[1] = square;
  }

  @Override
  public void gram(Stamp first, Stamp second, double[] weights, Window window, double[] products) {
    int count = first.components.length;
    for (int i = 0; i < count; i++) {
      sumProducts(second, weights, first.components[i], first.start, window, products, i * count);
    }
  }

  /** The inner products of the components with a signal times a factor, which may be null. */
  private static void sumProducts(
      Stamp stamp,
      double[] signal,
      double[] factor,
      int factorStart,
      Window window,
      double[] products,
      int to) {
    int last = stamp.components.length - 1;
    double[] values = stamp.components[0];
    double[] byX = stamp.components[1];
    double[] byY = stamp.components[2];
    double[] byLast = stamp.components[last];
    double plain = 0;
    double alongX = 0;
    double alongY = 0;
    double alongLast = 0;
    for (int row = 0; row < window.rows; row++) {
      int from = stamp.start + row * stamp.side;
      int other = factorStart + row * stamp.side;
      int at = window.start + row * window.stride;
      for (int i = 0; i < window.columns; i++) {
        double value = factor == null ? signal[at + i] : signal[at + i] * factor[other + i];
        plain += value * values[from + i];
        alongX += value * byX[from + i];
        alongY += value * byY[from + i];
        alongLast += value * byLast[from + i];
      }
    }
    products[to] = plain;
    products[to + 1] = alongX;
    products[to + 2] = alongY;
    products[to + last] = alongLast;
  }
}
