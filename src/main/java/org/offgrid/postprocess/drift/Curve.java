package org.offgrid.postprocess.drift;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.offgrid.math.Quantiles;
import org.offgrid.math.WeightedLine;

/** A function of time: straight between its knots, and for one more step past each end. */
final class Curve {
  private static final int WIDEST_WINDOW = 100;

  private final double[] times;
  private final double[] values;

  /** Of a typical knot, if the curve was fitted to measurements. */
  private double error = Double.POSITIVE_INFINITY;

  /** Needs two knots or more, in order of time. */
  Curve(double[] times, double[] values) {
    this.times = times;
    this.values = values;
  }

  /**
   * Smooths measurements by local straight lines. The window is the one with the least estimated
   * error (Stein's unbiased risk), so precise measurements of a jump are left as they are. A
   * measurement of infinite variance is ignored, and two must remain.
   */
  static Curve through(double[] times, double[] values, double[] variances) {
    int[] usable = IntStream.range(0, times.length).filter(i -> variances[i] < 1e100).toArray();
    Curve raw = new Curve(pick(times, usable), pick(values, usable));
    double[] weights = Arrays.stream(pick(variances, usable)).map(v -> 1 / (v + 1e-6)).toArray();
    double[] best = raw.values;
    double leastRisk = 2 * usable.length;
    double[] bestVariances = pick(variances, usable);
    for (double window = 1.2; window < Math.min(WIDEST_WINDOW, usable.length); window *= 1.4) {
      double[] smooth = new double[usable.length];
      double[] smoothVariances = new double[usable.length];
      double risk = 0;
      for (int i = 0; i < smooth.length; i++) {
        WeightedLine line = raw.lineAt(i, window, weights);
        smooth[i] = raw.values[i] + line.at(0);
        smoothVariances[i] = line.varianceAt(0);
        risk += weights[i] * (line.at(0) * line.at(0) + 2 * smoothVariances[i]);
      }
      if (risk < leastRisk) {
        leastRisk = risk;
        best = smooth;
        bestVariances = smoothVariances;
      }
    }
    Curve curve = new Curve(raw.times, best);
    // The risk also holds what smoothing has bent, in units of a measurement's variance.
    double bent = (leastRisk / usable.length - 1) / Quantiles.of(weights).median();
    curve.error = Math.sqrt(Math.max(bent, Quantiles.of(bestVariances).median()));
    return curve;
  }

  double error() {
    return error;
  }

  double at(double time) {
    int found = Arrays.binarySearch(times, time);
    int left = Math.max(0, Math.min(found < 0 ? -found - 2 : found, times.length - 2));
    double share = (time - times[left]) / (times[left + 1] - times[left]);
    return values[left] + Math.max(-1, Math.min(share, 2)) * (values[left + 1] - values[left]);
  }

  /** This curve, held level from one time up to a jump and from the jump up to another time. */
  Curve withJump(double from, double firstFrameAfter, double to) {
    double[] knots =
        DoubleStream.concat(
                Arrays.stream(times).filter(time -> time < from || time > to),
                DoubleStream.of(from, Math.max(from, firstFrameAfter - 1), firstFrameAfter, to))
            .sorted()
            .distinct()
            .toArray();
    return new Curve(
        knots,
        Arrays.stream(knots)
            .map(time -> at(time < firstFrameAfter ? Math.min(time, from) : Math.max(time, to)))
            .toArray());
  }

  /** Through the knots around one, which is its origin. */
  private WeightedLine lineAt(int knot, double window, double[] weights) {
    WeightedLine line = new WeightedLine();
    int last = Math.min(times.length - 1, knot + (int) window);
    for (int i = Math.max(0, knot - (int) window); i <= last; i++) {
      double offset = (i - knot) / window;
      line.add(
          times[i] - times[knot], values[i] - values[knot], weights[i] * (1 - offset * offset));
    }
    return line;
  }

  private static double[] pick(double[] all, int[] indices) {
    return Arrays.stream(indices).mapToDouble(i -> all[i]).toArray();
  }
}
