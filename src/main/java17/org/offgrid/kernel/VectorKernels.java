package org.offgrid.kernel;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels with a column to each lane. The last vector of a row reaches past the window, and
 * leaves what is there as it was, since masked stores are slow before Java 18. At the very end of
 * an array there is no room for that, and the scalar kernel runs.
 *
 * <p>Loops call no helper: one that the compiler does not inline puts its vectors on the heap.
 */
final class VectorKernels extends ScalarKernels {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > PADDING
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Read from index {@code PADDING - n}, it has n ones and then zeros. */
  private static final double[] ONES_THEN_ZEROS = {1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0};

  /** A small whole number added to its bits is added to its value. */
  private static final double WHOLE = 0x1.8p52;

  private static final long WHOLE_BITS = Double.doubleToLongBits(WHOLE);

  /** 1 in the lanes that lie inside the window, from a column on. */
  private static DoubleVector inside(Window window, int column) {
    return fromArray(SPECIES, ONES_THEN_ZEROS, Math.max(0, PADDING - window.columns + column));
  }

  private static boolean isCramped(double[] signal, Window window) {
    return window.start + (window.rows - 1) * window.stride + window.columns + LANES
        > signal.length;
  }

  @Override
  public String toString() {
    return "vector (" + SPECIES.vectorBitSize() + " bits)";
  }

  @Override
  public void addProduct(
      double[] across, double[] down, double amplitude, double[] signal, Window window) {
    if (isCramped(signal, window)) {
      super.addProduct(across, down, amplitude, signal, window);
      return;
    }
    for (int column = 0; column < window.columns; column += LANES) {
      DoubleVector values = fromArray(SPECIES, across, column).mul(inside(window, column));
      for (int row = 0, at = window.start + column; row < window.rows; row++, at += window.stride) {
        fromArray(SPECIES, signal, at).add(values.mul(amplitude * down[row])).intoArray(signal, at);
      }
    }
  }

  @Override
  public void sumTwice(
      double[] signal, Window window, double[] first, double[] second, double[][] sums) {
    if (isCramped(signal, window)) {
      super.sumTwice(signal, window, first, second, sums);
      return;
    }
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

  @Override
  public void sumFourTimes(double[] signal, Window window, double[][] factors, double[][] sums) {
    if (isCramped(signal, window)) {
      super.sumFourTimes(signal, window, factors, sums);
      return;
    }
    double[] first = factors[0];
    double[] second = factors[1];
    double[] third = factors[2];
    double[] fourth = factors[3];
    for (int column = 0; column < window.columns; column += LANES) {
      DoubleVector a = DoubleVector.zero(SPECIES);
      DoubleVector b = a;
      DoubleVector c = a;
      DoubleVector d = a;
      for (int row = 0, at = window.start + column; row < window.rows; row++, at += window.stride) {
        DoubleVector value = fromArray(SPECIES, signal, at);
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

  @Override
  public void interpolate(double[][] corners, double[] at, double[] scales, Stamp target) {
    if (target.components.length > 3) {
      interpolateCube(corners, at, scales, target);
    } else {
      interpolateSquare(corners, at, scales, target);
    }
  }

  private static void interpolateSquare(
      double[][] corners, double[] at, double[] scales, Stamp target) {
    double x = at[0];
    double y = at[1];
    for (int i = 0, end = target.side * target.side; i < end; i += LANES) {
      DoubleVector a = fromArray(SPECIES, corners[0], i);
      DoubleVector c = fromArray(SPECIES, corners[2], i);
      DoubleVector top = fromArray(SPECIES, corners[1], i).sub(a);
      DoubleVector bottom = fromArray(SPECIES, corners[3], i).sub(c);
      DoubleVector upper = a.add(top.mul(x));
      DoubleVector down = c.add(bottom.mul(x)).sub(upper);
      upper.add(down.mul(y)).intoArray(target.components[0], i);
      top.add(bottom.sub(top).mul(y)).mul(scales[0]).intoArray(target.components[1], i);
      down.mul(scales[1]).intoArray(target.components[2], i);
    }
  }

  private static void interpolateCube(
      double[][] corners, double[] at, double[] scales, Stamp target) {
    double x = at[0];
    double y = at[1];
    double z = at[2];
    for (int i = 0, end = target.side * target.side; i < end; i += LANES) {
      DoubleVector a = fromArray(SPECIES, corners[0], i);
      DoubleVector b = fromArray(SPECIES, corners[1], i);
      DoubleVector c = fromArray(SPECIES, corners[2], i);
      DoubleVector d = fromArray(SPECIES, corners[3], i);
      DoubleVector da = fromArray(SPECIES, corners[4], i).sub(a);
      DoubleVector db = fromArray(SPECIES, corners[5], i).sub(b);
      DoubleVector dc = fromArray(SPECIES, corners[6], i).sub(c);
      DoubleVector dd = fromArray(SPECIES, corners[7], i).sub(d);
      DoubleVector rise = da.add(db.sub(da).mul(x));
      rise.add(dc.add(dd.sub(dc).mul(x)).sub(rise).mul(y))
          .mul(scales[2])
          .intoArray(target.components[3], i);
      a = a.add(da.mul(z));
      c = c.add(dc.mul(z));
      DoubleVector top = b.add(db.mul(z)).sub(a);
      DoubleVector bottom = d.add(dd.mul(z)).sub(c);
      DoubleVector upper = a.add(top.mul(x));
      DoubleVector down = c.add(bottom.mul(x)).sub(upper);
      upper.add(down.mul(y)).intoArray(target.components[0], i);
      top.add(bottom.sub(top).mul(y)).mul(scales[0]).intoArray(target.components[1], i);
      down.mul(scales[1]).intoArray(target.components[2], i);
    }
  }

  @Override
  public void add(Stamp stamp, double amplitude, double[] signal, Window window) {
    if (isCramped(signal, window)) {
      super.add(stamp, amplitude, signal, window);
      return;
    }
    double[] values = stamp.components[0];
    for (int column = 0; column < window.columns; column += LANES) {
      DoubleVector factor = inside(window, column).mul(amplitude);
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        fromArray(SPECIES, signal, at)
            .add(fromArray(SPECIES, values, from).mul(factor))
            .intoArray(signal, at);
      }
    }
  }

  @Override
  public void correlate(Stamp stamp, double[] signal, Window window, double[][] sums) {
    if (isCramped(signal, window)) {
      super.correlate(stamp, signal, window, sums);
      return;
    }
    double[] values = stamp.components[0];
    double[] byX = stamp.components[1];
    double[] byY = stamp.components[2];
    double[] byLast = stamp.components[stamp.components.length - 1];
    for (int column = 0; column < window.columns; column += LANES) {
      DoubleVector a = DoubleVector.zero(SPECIES);
      DoubleVector b = a;
      DoubleVector c = a;
      DoubleVector d = a;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        DoubleVector value = fromArray(SPECIES, signal, at);
        a = a.add(value.mul(fromArray(SPECIES, values, from)));
        b = b.add(value.mul(fromArray(SPECIES, byX, from)));
        c = c.add(value.mul(fromArray(SPECIES, byY, from)));
        d = d.add(value.mul(fromArray(SPECIES, byLast, from)));
      }
      a.intoArray(sums[0], column);
      b.intoArray(sums[1], column);
      c.intoArray(sums[2], column);
      d.intoArray(sums[3], column);
    }
  }

  @Override
  public void correlate(
      Stamp stamp, double[] signal, Window window, Stamp other, int component, double[][] sums) {
    if (isCramped(signal, window)) {
      super.correlate(stamp, signal, window, other, component, sums);
      return;
    }
    double[] values = stamp.components[0];
    double[] byX = stamp.components[1];
    double[] byY = stamp.components[2];
    double[] byLast = stamp.components[stamp.components.length - 1];
    double[] factor = other.components[component];
    int shift = other.start - stamp.start;
    for (int column = 0; column < window.columns; column += LANES) {
      DoubleVector a = DoubleVector.zero(SPECIES);
      DoubleVector b = a;
      DoubleVector c = a;
      DoubleVector d = a;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        DoubleVector value =
            fromArray(SPECIES, signal, at).mul(fromArray(SPECIES, factor, from + shift));
        a = a.add(value.mul(fromArray(SPECIES, values, from)));
        b = b.add(value.mul(fromArray(SPECIES, byX, from)));
        c = c.add(value.mul(fromArray(SPECIES, byY, from)));
        d = d.add(value.mul(fromArray(SPECIES, byLast, from)));
      }
      a.intoArray(sums[0], column);
      b.intoArray(sums[1], column);
      c.intoArray(sums[2], column);
      d.intoArray(sums[3], column);
    }
  }

  @Override
  public void match(
      Stamp stamp, double[] signal, double[] weights, Window window, double[][] sums) {
    if (isCramped(signal, window)) {
      super.match(stamp, signal, weights, window, sums);
      return;
    }
    double[] values = stamp.components[0];
    for (int column = 0; column < window.columns; column += LANES) {
      DoubleVector product = DoubleVector.zero(SPECIES);
      DoubleVector square = product;
      int from = stamp.start + column;
      int at = window.start + column;
      for (int row = 0; row < window.rows; row++, from += stamp.side, at += window.stride) {
        DoubleVector value = fromArray(SPECIES, values, from);
        product = product.add(value.mul(fromArray(SPECIES, signal, at)));
        square = square.add(value.mul(value).mul(fromArray(SPECIES, weights, at)));
      }
      product.intoArray(sums[0], column);
      square.intoArray(sums[1], column);
    }
  }

  @Override
  public void applyCounts(Counts counts, Window window, double[] changes) {
    if (isCramped(counts.model, window)) {
      super.applyCounts(counts, window, changes);
      return;
    }
    for (int column = 0; column < window.columns; column += LANES) {
      applyColumns(counts, window, column, changes);
    }
  }

  private static void applyColumns(Counts counts, Window window, int column, double[] changes) {
    DoubleVector ones = inside(window, column);

    DoubleVector change = fromArray(SPECIES, changes, column);
    for (int row = 0, at = window.start + column; row < window.rows; row++, at += window.stride) {
      DoubleVector pending = fromArray(SPECIES, counts.pending, at);
      DoubleVector step = pending.mul(ones);
      DoubleVector before = fromArray(SPECIES, counts.model, at);
      DoubleVector plain = before.add(step);
      DoubleVector after =
          before.mul(Counts.ROUNDING).blend(plain, plain.compare(VectorOperators.GT, 0));
      DoubleVector trust = fromArray(SPECIES, counts.trust, at);
      DoubleVector measured = fromArray(SPECIES, counts.measured, at);

      LongVector bits = before.reinterpretAsLongs();
      LongVector octaves =
          after
              .reinterpretAsLongs()
              .sub(bits)
              .add(Counts.HALF_OCTAVE)
              .lanewise(VectorOperators.ASHR, Counts.MANTISSA_BITS);
      DoubleVector near =
          bits.add(octaves.lanewise(VectorOperators.LSHL, Counts.MANTISSA_BITS))
              .reinterpretAsDoubles();
      DoubleVector sum = after.add(near);
      DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, 1).div(after.mul(sum));
      DoubleVector weight = trust.mul(sum).mul(reciprocal);
      DoubleVector t = after.sub(near).mul(after).mul(reciprocal);
      DoubleVector t2 = t.mul(t);
      DoubleVector series = t.mul(t2.mul(t2.mul(t2.mul(2.0 / 7).add(2.0 / 5)).add(2.0 / 3)).add(2));
      DoubleVector whole = octaves.add(WHOLE_BITS).reinterpretAsDoubles().sub(WHOLE);
      change = change.add(trust.mul(step.sub(measured.mul(whole.mul(Counts.LOG_TWO).add(series)))));
      pending.sub(step).intoArray(counts.pending, at);
      after.intoArray(counts.model, at);
      VectorMask<Double> untouched = step.eq(0);
      weight.blend(fromArray(SPECIES, counts.weights, at), untouched).intoArray(counts.weights, at);
      measured
          .sub(after)
          .mul(weight)
          .blend(fromArray(SPECIES, counts.score, at), untouched)
          .intoArray(counts.score, at);
    }
    change.intoArray(changes, column);
  }

  @Override
  public void applyResidual(double[] pending, double[] residual, Window window, double[] changes) {
    if (isCramped(residual, window)) {
      super.applyResidual(pending, residual, window, changes);
      return;
    }
    for (int column = 0; column < window.columns; column += LANES) {
      DoubleVector ones = inside(window, column);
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

  @Override
  public int listBeyond(
      double[] values, double[] variances, double factor, int from, int end, int[] found) {
    int count = 0;
    for (int start = from; start < end; start += LANES) {
      if (start <= end - LANES) {
        DoubleVector value = fromArray(SPECIES, values, start);
        if (!fromArray(SPECIES, variances, start).mul(factor).lt(value.mul(value)).anyTrue()) {
          continue;
        }
      }
      for (int i = start, last = Math.min(start + LANES, end); i < last; i++) {
        // The sign bit counts it, with no branch to mispredict.
        found[count] = i;
        count +=
            (int)
                (Double.doubleToRawLongBits(factor * variances[i] - values[i] * values[i]) >>> 63);
      }
    }
    return count;
  }
}
