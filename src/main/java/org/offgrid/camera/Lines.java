package org.offgrid.camera;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.offgrid.math.Quantiles;

/**
 * Finds the warm and cold columns of a still, or its rows. They may be a few pixels wide and need
 * not cross the whole sensor. Unlike a fibre or the gap of a splitter, they have no flank.
 */
final class Lines {
  /** Lines are followed in segments of about so many pixels. */
  private static final int SEGMENT = 16;

  private static final int WIDEST = 4;

  /** A line under this share of a frame's noise makes no spots, and masking it would only lose. */
  private static final double HARMLESS = 0.7;

  /** Each of two segments in a row must stand out by so many standard deviations. */
  private static final double DEVIATIONS = 3.6;

  private final TemporalMedian still;
  private final boolean upright;
  private final int count;
  private final int length;
  private final int segments;
  private final double leastFlank;

  /** For the narrowest PSF that the optics may have, in pixels. */
  Lines(TemporalMedian still, boolean upright, double sigma) {
    this.still = still;
    this.upright = upright;
    count = upright ? still.width : still.height;
    length = upright ? still.height : still.width;
    segments = length / SEGMENT;
    leastFlank = Math.exp(-1 / (sigma * sigma));
  }

  /** Marks the pixels of the lines that are too high, and of those that are too low. */
  void find(BitSet warm, BitSet cold) {
    if (segments < 2 || count < 2 * WIDEST) {
      return;
    }
    byte[][] signs = new byte[count][segments];
    for (int segment = 0; segment < segments; segment++) {
      float[] means = means(segment);
      for (int line = 0; line < count; line++) {
        // A line begins with a jump, or at the border.
        if (line == 0 || !(Math.abs(means[line] - means[line - 1]) < least(line, segment) / 2)) {
          judge(means, line, segment, signs);
        }
      }
    }
    for (int line = 0; line < count; line++) {
      mark(line, signs[line], 1, warm);
      mark(line, signs[line], -1, cold);
    }
  }

  private float[] means(int segment) {
    float[] means = new float[count];
    int along = upright ? still.width : 1;
    int size = start(segment + 1) - start(segment);
    for (int line = 0; line < count; line++) {
      float sum = 0;
      int known = 0;
      for (int k = 0, i = index(line, start(segment)); k < size; k++, i += along) {
        if (!Float.isNaN(still.values[i])) {
          sum += still.values[i];
          known++;
        }
      }
      means[line] = sum / known;
    }
    return means;
  }

  /** Tries each width for a line that begins here: quickly by the means, and then by medians. */
  private void judge(float[] means, int first, int segment, byte[][] signs) {
    double least = least(first, segment);
    for (int end = first + 1; end <= Math.min(first + WIDEST, count); end++) {
      int before = first > 0 ? first - 1 : end;
      int after = end < count ? end : before;
      double rise = means[first] - means[before];
      double fall = means[end - 1] - means[after];
      if (rise * fall <= 0 || !(Math.min(Math.abs(rise), Math.abs(fall)) > least / 2)) {
        continue;
      }
      int sign = rise > 0 ? 1 : -1;
      double outside = Math.max(sign * median(before, segment), sign * median(after, segment));
      double height = Double.POSITIVE_INFINITY;
      for (int line = first; line < end; line++) {
        height = Math.min(height, sign * median(line, segment) - outside);
      }
      double flank = flank(before, after, segment, sign);
      // On one side alone, a line cannot be told from the foot of an edge unless it is abrupt.
      if (height > least
          && flank < leastFlank / 2 * height + least / 2
          && isSteady(first, before, segment, sign)
          && isSteady(end - 1, after, segment, sign)) {
        for (int line = first; line < end; line++) {
          signs[line][segment] = (byte) sign;
        }
      }
    }
  }

  /**
   * Whether a line stands out from one beside it all along a segment, as no ring of a bead and no
   * crowd of spots does.
   */
  private boolean isSteady(int line, int beside, int segment, int sign) {
    Quantiles heights =
        along(
            segment,
            at -> sign * (still.values[index(line, at)] - still.values[index(beside, at)]));
    return heights.median()
        > DEVIATIONS * Quantiles.MEDIAN_ERROR * heights.spread() / Math.sqrt(SEGMENT);
  }

  /** How far the lines on either side stand over those beyond them, on average. */
  private double flank(int before, int after, int segment, int sign) {
    int outward = before == after && before > count / 2 ? -1 : 1;
    int left = before == after ? before + 2 * outward : Math.max(0, before - 2);
    int right = Math.min(count - 1, after + 2 * outward);
    double near = median(before, segment) + median(after, segment);
    return sign * (near - median(left, segment) - median(right, segment)) / 2;
  }

  /** Two segments in a row make a line. It may reach into the next, and most of it is all of it. */
  private void mark(int line, byte[] signs, int sign, BitSet pixels) {
    BitSet bad = new BitSet();
    int seen = 0;
    for (int segment = 0; segment < segments; segment++) {
      seen += signs[segment] == sign ? 1 : 0;
      if (segment > 0 && signs[segment] == sign && signs[segment - 1] == sign) {
        bad.set(start(Math.max(0, segment - 2)), start(Math.min(segments, segment + 2)));
      }
    }
    if (seen >= 2 && 3 * seen >= 2 * segments || 4 * bad.cardinality() >= 3 * length) {
      bad.set(0, length);
    }
    for (int at = bad.nextSetBit(0); at >= 0; at = bad.nextSetBit(at + 1)) {
      pixels.set(index(line, at));
    }
  }

  private double least(int line, int segment) {
    int middle = (start(segment) + start(segment + 1)) / 2;
    int x = upright ? line : middle;
    int y = upright ? middle : line;
    double chance = DEVIATIONS * Quantiles.MEDIAN_ERROR * still.noise(x, y) / Math.sqrt(SEGMENT);
    return Math.max(chance, HARMLESS * still.frameNoise(x, y));
  }

  private double median(int line, int segment) {
    return along(segment, at -> still.values[index(line, at)]).median();
  }

  private Quantiles along(int segment, IntToDoubleFunction value) {
    int first = start(segment);
    return Quantiles.of(start(segment + 1) - first, k -> value.applyAsDouble(first + k));
  }

  private int start(int segment) {
    return segment * length / segments;
  }

  private int index(int line, int along) {
    return upright ? along * still.width + line : line * still.width + along;
  }
}
