package org.offgrid.camera;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;

/**
 * Finds where a still's light steps too sharply for a smooth background, and along a way too long
 * for a spot: the border of a field stop, or the gap of an image splitter. It works on bins of
 * pixels, so that a movie with no such edge pays little.
 */
final class Edges {
  /** A square of so many bins a side fits under no spot. */
  static final int SQUARE = 5;

  /** An edge runs for at least so many bins. */
  private static final int LEAST_LENGTH = 8;

  /** A kink under this share of a frame's noise makes no spots. */
  private static final double HARMLESS = 0.35;

  private static final double DEVIATIONS = 3;

  /** A ring must be about this many times as high as the kink that it leaves in the bins. */
  private static final double RING_PER_KINK = 8;

  private final TemporalMedian still;
  private final int bin;
  private final int columns;
  private final int rows;
  private final BitSet found = new BitSet();

  /** With bins of so many pixels a side. */
  Edges(TemporalMedian still, int bin, RingZones glare) {
    this.still = still;
    this.bin = bin;
    columns = still.width / bin;
    rows = still.height / bin;
    if (Math.min(columns, rows) < LEAST_LENGTH) {
      return;
    }
    float[] means = binned();
    float[] opened = new Filters(columns, rows).opening(means, SQUARE / 2);
    BitSet kinks = new BitSet();
    for (int y = 0; y < rows; y++) {
      for (int x = 0; x < columns; x++) {
        double least =
            Math.max(
                HARMLESS * still.frameNoise(x * bin, y * bin),
                DEVIATIONS * still.noise(x * bin, y * bin) / bin);
        int i = y * columns + x;
        double kink =
            Math.max(
                kink(means, opened, i, 1, x, columns), kink(means, opened, i, columns, y, rows));
        if (kink > least && !glare.covers(x * bin, y * bin, RING_PER_KINK * kink)) {
          kinks.set(i);
        }
      }
    }
    for (int i = kinks.nextSetBit(0); i >= 0; i = kinks.nextSetBit(i + 1)) {
      keepIfLong(kinks, i);
    }
  }

  boolean isEmpty() {
    return found.isEmpty();
  }

  /** The pixels within so many bins of an edge. */
  BitSet zone(int margin) {
    BitSet zone = new BitSet();
    for (int i = found.nextSetBit(0); i >= 0; i = found.nextSetBit(i + 1)) {
      int left = Math.max(0, (i % columns - margin) * bin);
      int right = Math.min(still.width, (i % columns + 1 + margin) * bin);
      int bottom = Math.min(still.height, (i / columns + 1 + margin) * bin);
      for (int y = Math.max(0, (i / columns - margin) * bin); y < bottom; y++) {
        zone.set(y * still.width + left, y * still.width + right);
      }
    }
    return zone;
  }

  private float[] binned() {
    float[] sums = new float[columns * rows];
    int[] counts = new int[sums.length];
    for (int y = 0; y < rows * bin; y++) {
      addRow(y, sums, counts);
    }
    for (int i = 0; i < sums.length; i++) {
      sums[i] /= counts[i];
    }
    return sums;
  }

  private void addRow(int y, float[] sums, int[] counts) {
    for (int x = 0, i = y * still.width, at = y / bin * columns; x < columns; x++, at++) {
      for (int end = i + bin; i < end; i++) {
        if (!Float.isNaN(still.values[i])) {
          sums[at] += still.values[i];
          counts[at]++;
        }
      }
    }
  }

  /** A kink counts if it is in the light itself, and is still there once the spots are gone. */
  private static double kink(float[] means, float[] opened, int i, int step, int at, int length) {
    double kink = kink(opened, i, step, at, length);
    return kink(means, i, step, at, length) / kink > 0.5 ? Math.abs(kink) : 0;
  }

  /** How far a bin lies off the cubic through its four neighbours: a hill does not. */
  private static double kink(float[] image, int i, int step, int at, int length) {
    if (at < 1 || at >= length - 1) {
      return 0;
    }
    double near = image[i - step] + image[i + step];
    if (at < 2 || at >= length - 2) {
      // Beside the border, the bend further in stands for the hill's.
      int in = at < 2 ? step : -step;
      return (3 * (image[i] - image[i + in]) + image[i + 2 * in] - image[i - in]) / 4;
    }
    return image[i] - (4 * near - image[i - 2 * step] - image[i + 2 * step]) / 6;
  }

  /** Takes a group of touching kinks out of the set. */
  private void keepIfLong(BitSet kinks, int first) {
    Deque<Integer> open = new ArrayDeque<>();
    Deque<Integer> group = new ArrayDeque<>();
    int left = columns;
    int right = 0;
    int bottom = 0;
    kinks.clear(first);
    for (open.add(first); !open.isEmpty(); group.add(open.remove())) {
      int x = open.element() % columns;
      int y = open.element() / columns;
      left = Math.min(left, x);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
      for (int row = Math.max(0, y - 1); row <= Math.min(y + 1, rows - 1); row++) {
        for (int column = Math.max(0, x - 1); column <= Math.min(x + 1, columns - 1); column++) {
          if (kinks.get(row * columns + column)) {
            kinks.clear(row * columns + column);
            open.add(row * columns + column);
          }
        }
      }
    }
    if (Math.max(right - left, bottom - first / columns) + 1 >= LEAST_LENGTH) {
      group.forEach(found::set);
    }
  }
}
