package org.offgrid.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.offgrid.kernel.Lanes.FLOATS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** The vector kernels that pass over images. */
final class VectorImages {
  static final int LONG = 8 * Lanes.COUNT;

  /** A small whole number added to its bits is added to its value. */
  private static final float WHOLE = 0x1.8p23f;

  private static final int WHOLE_BITS = Float.floatToIntBits(WHOLE);

  private VectorImages() {}

  /** Many vectors at a time, since the loop over the terms is short. */
  static void blendLong(Blend blend, float[] source, int from, float[] target, int at, int count) {
    int lanes = Lanes.COUNT;
    float[] factors = blend.factors;
    int step = blend.step;
    for (int next = 0; next < count; next += LONG) {
      int i = Math.min(next, count - LONG);
      FloatVector a = FloatVector.zero(FLOATS);
      FloatVector b = a;
      FloatVector c = a;
      FloatVector d = a;
      FloatVector e = a;
      FloatVector f = a;
      FloatVector g = a;
      FloatVector h = a;
      for (int term = 0, k = from + i; term < blend.count; term++, k += step) {
        FloatVector factor = FloatVector.broadcast(FLOATS, factors[term]);
        a = a.add(fromArray(FLOATS, source, k).mul(factor));
        b = b.add(fromArray(FLOATS, source, k + lanes).mul(factor));
        c = c.add(fromArray(FLOATS, source, k + 2 * lanes).mul(factor));
        d = d.add(fromArray(FLOATS, source, k + 3 * lanes).mul(factor));
        e = e.add(fromArray(FLOATS, source, k + 4 * lanes).mul(factor));
        f = f.add(fromArray(FLOATS, source, k + 5 * lanes).mul(factor));
        g = g.add(fromArray(FLOATS, source, k + 6 * lanes).mul(factor));
        h = h.add(fromArray(FLOATS, source, k + 7 * lanes).mul(factor));
      }
      a.intoArray(target, at + i);
      b.intoArray(target, at + i + lanes);
      c.intoArray(target, at + i + 2 * lanes);
      d.intoArray(target, at + i + 3 * lanes);
      e.intoArray(target, at + i + 4 * lanes);
      f.intoArray(target, at + i + 5 * lanes);
      g.intoArray(target, at + i + 6 * lanes);
      h.intoArray(target, at + i + 7 * lanes);
    }
  }

  /** For fewer than {@link #LONG} values. */
  static void blend(Blend blend, float[] source, int from, float[] target, int at, int count) {
    int lanes = Lanes.COUNT;
    float[] factors = blend.factors;
    if (count < 2 * lanes) {
      ScalarImages.blendFew(blend, source, from, target, at, count);
      return;
    }
    for (int next = 0; next < count; next += 2 * lanes) {
      // The last pair steps back, so that nothing is written past the end.
      int i = Math.min(next, count - 2 * lanes);
      FloatVector left = FloatVector.zero(FLOATS);
      FloatVector right = left;
      for (int term = 0, k = from + i; term < blend.count; term++, k += blend.step) {
        FloatVector factor = FloatVector.broadcast(FLOATS, factors[term]);
        left = left.add(fromArray(FLOATS, source, k).mul(factor));
        right = right.add(fromArray(FLOATS, source, k + lanes).mul(factor));
      }
      left.intoArray(target, at + i);
      right.intoArray(target, at + i + lanes);
    }
  }

  static int listBeyond(
      float[] values, float[] variances, float factor, int stride, int end, int[] found) {
    int count = 0;
    for (int start = 0; start < end; start += Lanes.COUNT) {
      FloatVector value = fromArray(FLOATS, values, start);
      FloatVector square = value.mul(value);
      VectorMask<Float> beyond = fromArray(FLOATS, variances, start).mul(factor).lt(square);
      if (!beyond.anyTrue()) {
        continue;
      }
      int first = start + beyond.firstTrue();
      int last = Math.min(start + beyond.lastTrue() + 1, end);
      if (start >= stride && start + Lanes.COUNT <= end - stride) {
        FloatVector left = square.sub(value.mul(fromArray(FLOATS, values, start - 1)));
        FloatVector right = square.sub(value.mul(fromArray(FLOATS, values, start + 1)));
        FloatVector above = square.sub(value.mul(fromArray(FLOATS, values, start - stride)));
        FloatVector below = square.sub(value.mul(fromArray(FLOATS, values, start + stride)));
        VectorMask<Float> flanks =
            left.lt(0)
                .or(right.lt(0))
                .or(above.lt(0))
                .or(below.lt(0))
                .and(left.add(right).lt(square))
                .and(above.add(below).lt(square));
        VectorMask<Float> others = beyond.andNot(flanks);
        first = start + others.firstTrue();
        last = start + others.lastTrue() + 1;
      }
      for (int i = first; i < last; i++) {
        if (values[i] * values[i] > variances[i] * factor
            && !ScalarImages.isFlank(values, i, stride, end)) {
          found[count++] = i;
        }
      }
    }
    return count;
  }

  /** All tests are made at once, by signs, since a branch on the first is hard to predict. */
  static int listPeaks(
      float[] values, Window window, float[] variances, Window under, float factor, int[] found) {
    int count = 0;
    int stride = window.stride;
    for (int row = 0; row < window.rows; row++) {
      int start = window.start + row * stride;
      int shift = under.start + row * under.stride - start;
      for (int at = start, end = start + window.columns; at < end; at += Lanes.COUNT) {
        FloatVector value = fromArray(FLOATS, values, at);
        FloatVector floor = fromArray(FLOATS, variances, at + shift).mul(factor);
        VectorMask<Integer> peaks =
            value
                .mul(value.abs())
                .sub(floor)
                .reinterpretAsInts()
                .or(value.sub(fromArray(FLOATS, values, at - 1)).reinterpretAsInts())
                .or(value.sub(fromArray(FLOATS, values, at + 1)).reinterpretAsInts())
                .or(value.sub(fromArray(FLOATS, values, at - stride)).reinterpretAsInts())
                .or(value.sub(fromArray(FLOATS, values, at + stride)).reinterpretAsInts())
                .compare(VectorOperators.GT, -1);
        if (peaks.anyTrue()) {
          for (int i = at + peaks.firstTrue(), last = Math.min(at + peaks.lastTrue() + 1, end);
              i < last;
              i++) {
            if (values[i] * Math.abs(values[i]) > variances[i + shift] * factor
                && ScalarImages.isPeak(values, i, stride)) {
              found[count++] = i;
            }
          }
        }
      }
    }
    return count;
  }

  static int skipBetween(float[] values, int from, int end, float low, float high) {
    int at = from;
    for (; at + Lanes.COUNT <= end; at += Lanes.COUNT) {
      FloatVector value = fromArray(FLOATS, values, at);
      if (!value.lt(high).andNot(value.lt(low)).allTrue()) {
        break;
      }
    }
    return ScalarImages.skipBetween(values, at, end, low, high);
  }

  /** Outside the window no step is taken, so weights and score come out as they were. */
  static void applyColumns(Counts counts, Window window, int column, float[] changes) {
    FloatVector ones = fromArray(FLOATS, Lanes.ONES_THEN_ZEROS, Lanes.inside(window, column));
    FloatVector change = fromArray(FLOATS, changes, column);
    for (int row = 0, at = window.start + column; row < window.rows; row++, at += window.stride) {
      FloatVector pending = fromArray(FLOATS, counts.pending, at);
      FloatVector step = pending.mul(ones);
      FloatVector before = fromArray(FLOATS, counts.model, at);
      FloatVector plain = before.add(step);
      FloatVector after =
          step.mul(-Counts.ROUNDING)
              .add(Counts.LEAST)
              .blend(plain, plain.compare(VectorOperators.GT, Counts.LEAST));
      FloatVector trust = fromArray(FLOATS, counts.trust, at);
      FloatVector measured = fromArray(FLOATS, counts.measured, at);
      IntVector bits = before.reinterpretAsInts();
      IntVector octaves =
          after
              .reinterpretAsInts()
              .sub(bits)
              .add(Counts.HALF_OCTAVE)
              .lanewise(VectorOperators.ASHR, Counts.MANTISSA_BITS);
      FloatVector near =
          bits.add(octaves.lanewise(VectorOperators.LSHL, Counts.MANTISSA_BITS))
              .reinterpretAsFloats();
      FloatVector t = after.sub(near).div(after.add(near));
      FloatVector t2 = t.mul(t);
      FloatVector series = t.mul(t2.mul(t2.mul(t2.mul(2f / 7).add(2f / 5)).add(2f / 3)).add(2));
      FloatVector whole = octaves.add(WHOLE_BITS).reinterpretAsFloats().sub(WHOLE);
      FloatVector logRatio = whole.mul(Counts.LOG_TWO).add(series);
      FloatVector weight = trust.div(after);
      change = change.add(trust.mul(after.sub(before).sub(measured.mul(logRatio))));
      pending.sub(step).intoArray(counts.pending, at);
      after.intoArray(counts.model, at);
      weight.intoArray(counts.weights, at);
      measured.sub(after).mul(weight).intoArray(counts.score, at);
    }
    change.intoArray(changes, column);
  }
}
