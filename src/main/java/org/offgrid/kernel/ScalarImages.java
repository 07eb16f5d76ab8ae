package org.offgrid.kernel;

import java.util.Arrays;

/** The kernels that pass over images, in plain Java. */
final class ScalarImages {
  /** A value that changes by a smaller share has no whole octave in its ratio. */
  private static final float SAME_OCTAVE = 0.24f;

  /** For fewer values, copies cost more than they save. */
  private static final int FEW = 48;

  private ScalarImages() {}

  static void blendFew(Blend blend, float[] source, int from, float[] target, int at, int count) {
    for (int i = 0; i < count; i++) {
      float sum = 0;
      for (int term = 0, k = from + i; term < blend.count; term++, k += blend.step) {
        sum += source[k] * blend.factors[term];
      }
      target[at + i] = sum;
    }
  }

  /** On copies, since the compiler vectorizes only loops that read all arrays at one index. */
  static void blend(Blend blend, float[] source, int from, float[] target, int at, int count) {
    if (count < FEW) {
      blendFew(blend, source, from, target, at, count);
      return;
    }
    float[] sum = blend.scratch(0, Math.min(count, Blend.CHUNK));
    float[] first = blend.scratch(1, 0);
    float[] second = blend.scratch(2, 0);
    for (int done = 0; done < count; done += Blend.CHUNK) {
      int length = Math.min(count - done, Blend.CHUNK);
      Arrays.fill(sum, 0, length, 0);
      for (int term = 0; term < blend.count; term += 2) {
        boolean paired = term + 1 < blend.count;
        System.arraycopy(source, from + done + term * blend.step, first, 0, length);
        if (paired) {
          System.arraycopy(source, from + done + (term + 1) * blend.step, second, 0, length);
        }
        float other = paired ? blend.factors[term + 1] : 0;
        addTwo(first, blend.factors[term], paired ? second : first, other, sum, length);
      }
      System.arraycopy(sum, 0, target, at + done, length);
    }
  }

  private static void addTwo(
      float[] first, float factor, float[] second, float other, float[] sum, int count) {
    for (int i = 0; i < count; i++) {
      sum[i] = sum[i] + first[i] * factor + second[i] * other;
    }
  }

  static int listBeyond(
      float[] values, float[] variances, float factor, int stride, int end, int[] found) {
    int count = 0;
    for (int i = 0; i < end; i++) {
      if (values[i] * values[i] > variances[i] * factor && !isFlank(values, i, stride, end)) {
        found[count++] = i;
      }
    }
    return count;
  }

  /** By signs, since none of its comparisons could be predicted. */
  static boolean isFlank(float[] values, int i, int stride, int end) {
    if (i < stride || i >= end - stride) {
      return false;
    }
    float value = values[i];
    float square = value * value;
    float left = square - value * values[i - 1];
    float right = square - value * values[i + 1];
    float above = square - value * values[i - stride];
    float below = square - value * values[i + stride];
    int exceeded =
        Float.floatToRawIntBits(left)
            | Float.floatToRawIntBits(right)
            | Float.floatToRawIntBits(above)
            | Float.floatToRawIntBits(below);
    return (exceeded
            & Float.floatToRawIntBits(left + right - square)
            & Float.floatToRawIntBits(above + below - square))
        < 0;
  }

  static int listPeaks(
      float[] values, Window window, float[] variances, Window under, float factor, int[] found) {
    int count = 0;
    for (int row = 0; row < window.rows; row++) {
      int start = window.start + row * window.stride;
      int shift = under.start + row * under.stride - start;
      for (int i = start, end = start + window.columns; i < end; i++) {
        if (values[i] * Math.abs(values[i]) > variances[i + shift] * factor
            && isPeak(values, i, window.stride)) {
          found[count++] = i;
        }
      }
    }
    return count;
  }

  /** Positive floats are ordered as their bits are, so one comparison does. */
  static int skipBetween(float[] values, int from, int end, float low, float high) {
    int lowBits = Float.floatToRawIntBits(low);
    int span = Float.floatToRawIntBits(high) - lowBits + Integer.MIN_VALUE;
    for (int i = from; i < end; i++) {
      if (Float.floatToRawIntBits(values[i]) - lowBits + Integer.MIN_VALUE >= span) {
        return i;
      }
    }
    return end;
  }

  /** With one branch, since each of four would be hard to predict. */
  static boolean isPeak(float[] values, int i, int stride) {
    float value = values[i];
    int signs =
        Float.floatToRawIntBits(value - values[i - 1])
            | Float.floatToRawIntBits(value - values[i + 1])
            | Float.floatToRawIntBits(value - values[i - stride])
            | Float.floatToRawIntBits(value - values[i + stride]);
    return signs >= 0;
  }

  /**
   * The logarithm's whole octaves come from the bits, and the rest from atanh's series, to 1e-7.
   */
  static void applyRow(Counts counts, int start, int columns, float[] changes) {
    float[] pending = counts.pending;
    float[] model = counts.model;
    for (int column = 0, i = start; column < columns; column++, i++) {
      float step = pending[i];
      float before = model[i];
      // Taking away a vast spike can leave a rounding error that exceeds the background.
      float after =
          before + step > Counts.LEAST ? before + step : Counts.LEAST - Counts.ROUNDING * step;
      float near = before;
      float whole = 0;
      if (Math.abs(step) > SAME_OCTAVE * before) {
        int bits = Float.floatToRawIntBits(before);
        int octaves =
            (Float.floatToRawIntBits(after) - bits + Counts.HALF_OCTAVE) >> Counts.MANTISSA_BITS;
        near = Float.intBitsToFloat(bits + (octaves << Counts.MANTISSA_BITS));
        whole = octaves * Counts.LOG_TWO;
      }
      float t = (after - near) / (after + near);
      float t2 = t * t;
      float logRatio = whole + t * (2 + t2 * (2f / 3 + t2 * (2f / 5 + t2 * (2f / 7))));
      float trust = counts.trust[i];
      float measured = counts.measured[i];
      float weight = trust / after;
      changes[column] += trust * (after - before - measured * logRatio);
      pending[i] = 0;
      model[i] = after;
      counts.weights[i] = weight;
      counts.score[i] = (measured - after) * weight;
    }
  }
}
