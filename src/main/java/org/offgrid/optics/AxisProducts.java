package org.offgrid.optics;

/** The products of two atoms' values and slopes along one axis, where both have pixels. */
final class AxisProducts {
  final double[] valueValue;
  final double[] valueSlope;
  final double[] slopeValue;
  final double[] slopeSlope;
  int first;
  int count;

  AxisProducts(int taps) {
    valueValue = new double[taps];
    valueSlope = new double[taps];
    slopeValue = new double[taps];
    slopeSlope = new double[taps];
  }

  void set(AxisFactor mine, AxisFactor theirs) {
    first = Math.max(mine.first, theirs.first);
    count = Math.min(mine.first + mine.count, theirs.first + theirs.count) - first;
    int myStart = first - mine.first;
    int theirStart = first - theirs.first;
    for (int i = 0; i < count; i++) {
      double value = mine.values[myStart + i];
      double slope = mine.slopes[myStart + i];
      valueValue[i] = value * theirs.values[theirStart + i];
      valueSlope[i] = value * theirs.slopes[theirStart + i];
      slopeValue[i] = slope * theirs.values[theirStart + i];
      slopeSlope[i] = slope * theirs.slopes[theirStart + i];
    }
  }

  /** Replaces the products by their sums, as if there were one pixel. */
  void collapse() {
    for (int i = 1; i < count; i++) {
      valueValue[0] += valueValue[i];
      valueSlope[0] += valueSlope[i];
      slopeValue[0] += slopeValue[i];
      slopeSlope[0] += slopeSlope[i];
    }
    count = 1;
  }
}
