package org.offgrid.kernel;

/**
 * The kernels in plain Java. Rows or columns go in pairs: a loop costs as much to start as to run.
 */
class ScalarKernels implements Kernels {
  /** A value that changes by a smaller share has no whole octave in its ratio. */
  private static final double SAME_OCTAVE = 0.24;

  @Override
  public void addProduct(
      double[] across, double[] down, double amplitude, double[] signal, Window window) {
    int columns = window.columns;
    for (int row = 0; row < window.rows; row += 2) {
      boolean paired = row + 1 < window.rows;
      int at = window.start + row * window.stride;
      int next = paired ? at + window.stride : at;
      double upper = amplitude * down[row];
      double lower = paired ? amplitude * down[row + 1] : 0;
      for (int i = 0; i < columns; i++) {
        signal[at + i] += upper * across[i];
        signal[next + i] += lower * across[i];
      }
    }
  }

  @Override
  public void sumTwice(
      double[] signal, Window window, double[] first, double[] second, double[][] sums) {
    int rows = window.rows;
    int stride = window.stride;
    for (int left = 0; left < window.columns; left += 2) {
      int step = left + 1 < window.columns ? 1 : 0;
      double leftFirst = 0;
      double leftSecond = 0;
      double rightFirst = 0;
      double rightSecond = 0;
      for (int row = 0, at = window.start + left; row < rows; row++, at += stride) {
        leftFirst += signal[at] * first[row];
        leftSecond += signal[at] * second[row];
        rightFirst += signal[at + step] * first[row];
        rightSecond += signal[at + step] * second[row];
      }
      sums[0][left] = leftFirst;
      sums[1][left] = leftSecond;
      sums[0][left + 1] = rightFirst;
      sums[1][left + 1] = rightSecond;
    }
  }

  @Override
  public void sumFourTimes(double[] signal, Window window, double[][] factors, double[][] sums) {
    double[] first = factors[0];
    double[] second = factors[1];
    double[] third = factors[2];
    double[] fourth = factors[3];
    int rows = window.rows;
    int stride = window.stride;
    for (int column = 0; column < window.columns; column++) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int row = 0, at = window.start + column; row < rows; row++, at += stride) {
        double value = signal[at];
        a += value * first[row];
        b += value * second[row];
        c += value * third[row];
        d += value * fourth[row];
      }
      sums[0][column] = a;
      sums[1][column] = b;
      sums[2][column] = c;
      sums[3][column] = d;
    }
  }

  @Override
  public void interpolate(double[][] corners, double[] at, double[] scales, Stamp target) {
    double[] values = target.components[0];
    double[] byX = target.components[1];
    double[] byY = target.components[2];
    double[] byZ = target.components.length > 3 ? target.components[3] : null;
    double x = at[0];
    double y = at[1];
    double z = at[2];
    for (int i = 0; i < target.side * target.side; i++) {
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
      byX[i] = scales[0] * (b - a + y * (d - c - (b - a)));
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
  public void correlate(Stamp stamp, double[] signal, Window window, double[][] sums) {
    sumComponents(stamp, signal, window, null, 0, sums);
  }

  @Override
  public void correlate(
      Stamp stamp, double[] signal, Window window, Stamp other, int component, double[][] sums) {
    sumComponents(
        stamp, signal, window, other.components[component], other.start - stamp.start, sums);
  }

  /** The factor may be null. Its values lie {@code shift} after the stamp's. */
  private static void sumComponents(
      Stamp stamp, double[] signal, Window window, double[] factor, int shift, double[][] sums) {
    double[] values = stamp.components[0];
    double[] byX = stamp.components[1];
    double[] byY = stamp.components[2];
    double[] byLast = stamp.components[stamp.components.length - 1];
    for (int column = 0; column < window.columns; column++) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        double value = factor == null ? signal[at] : signal[at] * factor[from + shift];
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

  @Override
  public void match(
      Stamp stamp, double[] signal, double[] weights, Window window, double[][] sums) {
    double[] values = stamp.components[0];
    for (int column = 0; column < window.columns; column++) {
      double product = 0;
      double square = 0;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        double value = values[from];
        product += value * signal[at];
        square += value * value * weights[at];
      }
      sums[0][column] = product;
      sums[1][column] = square;
    }
  }

  @Override
  public void applyCounts(Counts counts, Window window, double[] changes) {
    for (int row = 0; row < window.rows; row++) {
      applyRow(counts, window.start + row * window.stride, window.columns, changes);
    }
  }

  /**
   * The logarithm's whole octaves come from the bits, and the rest from atanh's series, to 1e-7.
   */
  private static void applyRow(Counts counts, int start, int columns, double[] changes) {
    double[] pending = counts.pending;
    double[] model = counts.model;
    for (int column = 0, i = start; column < columns; column++, i++) {
      double step = pending[i];
      if (step == 0) {
        continue;
      }
      double before = model[i];
      // Taking away a vast spike can leave a rounding error that exceeds the background.
      double after = before + step > 0 ? before + step : Counts.ROUNDING * before;
      double near = before;
      double whole = 0;
      if (Math.abs(step) > SAME_OCTAVE * before) {
        long bits = Double.doubleToRawLongBits(before);
        long octaves =
            (Double.doubleToRawLongBits(after) - bits + Counts.HALF_OCTAVE) >> Counts.MANTISSA_BITS;
        near = Double.longBitsToDouble(bits + (octaves << Counts.MANTISSA_BITS));
        whole = (int) octaves * Counts.LOG_TWO;
      }
      // One division serves both 1 / after and the series' argument.
      double sum = after + near;
      double reciprocal = 1 / (after * sum);
      double t = (after - near) * after * reciprocal;
      double t2 = t * t;
      double logRatio = whole + t * (2 + t2 * (2.0 / 3 + t2 * (2.0 / 5 + t2 * (2.0 / 7))));
      double trust = counts.trust[i];
      double measured = counts.measured[i];
      double weight = trust * sum * reciprocal;
      changes[column] += trust * (step - measured * logRatio);
      pending[i] = 0;
      model[i] = after;
      counts.weights[i] = weight;
      counts.score[i] = (measured - after) * weight;
    }
  }

  @Override
  public void applyResidual(double[] pending, double[] residual, Window window, double[] changes) {
    int columns = window.columns;
    for (int row = 0; row < window.rows; row++) {
      for (int column = 0, i = window.start + row * window.stride;
          column < columns;
          column++, i++) {
        double before = residual[i];
        double after = before - pending[i];
        changes[column] -= pending[i] * (before + after);
        residual[i] = after;
        pending[i] = 0;
      }
    }
  }

  @Override
  public int listBeyond(
      double[] values, double[] variances, double factor, int from, int end, int[] found) {
    int count = 0;
    for (int i = from; i < end; i++) {
      if (values[i] * values[i] > factor * variances[i]) {
        found[count++] = i;
      }
    }
    return count;
  }
}
