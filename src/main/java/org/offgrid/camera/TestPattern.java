package org.offgrid.camera;

import java.util.function.IntToDoubleFunction;

/**
 * Knows a plane that no sensor gave: smooth light with no noise and no spot, such as the stripes of
 * a demo camera. With no noise to stop at, a fit would pave it with spots.
 */
final class TestPattern {
  /** In ADU: rounding leaves 0.29, and a sensor with this much light has more. */
  private static final double MOST_NOISE = 0.45;

  private static final double LEAST_RANGE = 30;

  /** In ADU: rounding cannot bend a plane by more. */
  private static final double LEAST_BEND = 3;

  /** A spot bends along its long axis by at least this share of what it does across. */
  private static final double LEAST_ROUNDNESS = 0.25;

  private static final int READINGS = 200;
  private static final int[] DIFFERENCE = {1, -4, 6, -4, 1};
  private static final double NORM = 70;

  private final IntToDoubleFunction adu;
  private final int width;
  private final int height;

  private TestPattern(IntToDoubleFunction adu, int width, int height) {
    this.adu = adu;
    this.width = width;
    this.height = height;
  }

  /** A camera's plane is acquitted after a few pixels. */
  static boolean matches(IntToDoubleFunction adu, int width, int height) {
    TestPattern plane = new TestPattern(adu, width, height);
    return Math.min(width, height) > 2 * DIFFERENCE.length
        && plane.isQuiet()
        && !plane.hasSpot(1)
        && !plane.hasSpot(3);
  }

  private boolean isQuiet() {
    double squares = 0;
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    int side = DIFFERENCE.length;
    for (int k = 0; k < READINGS; k++) {
      int corner = k * (height - side) / READINGS * width + k * 37 % (width - side);
      double reading = 0;
      for (int i = 0; i < side * side; i++) {
        double value = adu.applyAsDouble(corner + i / side * width + i % side);
        reading += DIFFERENCE[i / side] * DIFFERENCE[i % side] * value / NORM;
        lowest = Math.min(lowest, value);
        highest = Math.max(highest, value);
      }
      squares += reading * reading;
      if (!(squares < READINGS * MOST_NOISE * MOST_NOISE)) {
        return false;
      }
    }
    return highest - lowest > LEAST_RANGE;
  }

  /** Whether the light anywhere bends down in every direction, over so many pixels. */
  private boolean hasSpot(int lag) {
    int down = lag * width;
    for (int y = lag; y < height - lag; y++) {
      for (int i = y * width + lag; i < (y + 1) * width - lag; i++) {
        double xx = bend(i, lag);
        double yy = xx > LEAST_BEND ? bend(i, down) : 0;
        if (yy > LEAST_BEND) {
          double xy = (bend(i, down + lag) - bend(i, down - lag)) / 4;
          double gap = Math.sqrt((xx - yy) * (xx - yy) / 4 + xy * xy);
          double least = (xx + yy) / 2 - gap;
          if (least > LEAST_BEND && least > LEAST_ROUNDNESS * (least + 2 * gap)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private double bend(int i, int step) {
    return 2 * adu.applyAsDouble(i) - adu.applyAsDouble(i - step) - adu.applyAsDouble(i + step);
  }
}
