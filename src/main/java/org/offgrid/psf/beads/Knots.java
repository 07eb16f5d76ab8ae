package org.offgrid.psf.beads;

import java.util.Arrays;
import org.offgrid.math.Matrices;

/** The cubic B-splines along a stack, from one slice to another. */
final class Knots {
  /** In nm. No objective passes an axial period under 400 nm. */
  private static final double CLOSEST = 50;

  private static final double FARTHEST = 100;

  final int first;
  final int last;
  final int count;

  /** In slices. */
  final double spacing;

  /** The distance between slices, in nm. */
  final double step;

  Knots(int first, int last, double step) {
    this.first = first;
    this.last = last;
    this.step = step;
    // Where the slices allow it there are fewer knots than slices, so that noise shows as such.
    double wanted = Math.max(1, Math.max(CLOSEST / step, Math.min(2, FARTHEST / step)));
    int spans = Math.max(3, (int) ((last - first) / wanted));
    spacing = (double) (last - first) / spans;
    count = spans + 3;
  }

  boolean covers(double slice) {
    return slice >= first - 0.5 && slice <= last + 0.5;
  }

  /** Each spline's value. All but four are 0. */
  double[] at(double slice) {
    double place = (slice - first) / spacing;
    int span = Math.max(0, Math.min(count - 4, (int) place));
    double t = place - span;
    double[] values = new double[count];
    values[span] = (1 - t) * (1 - t) * (1 - t) / 6;
    values[span + 1] = (3 * t * t * (t - 2) + 4) / 6;
    values[span + 3] = t * t * t / 6;
    values[span + 2] = 1 - values[span] - values[span + 1] - values[span + 3];
    return values;
  }

  /** Each spline's growth for one slice. */
  double[] slopes(double slice) {
    double half = spacing / 1000;
    double[][] ends = {at(slice - half), at(slice + half)};
    return Matrices.mix(new double[] {-0.5 / half, 0.5 / half}, ends);
  }

  /** From the splines' weights to the values at the knots, which are two fewer. */
  double[][] toValues() {
    double[][] matrix = new double[count - 2][];
    Arrays.setAll(matrix, knot -> at(first + knot * spacing));
    return matrix;
  }

  /** The way back, with one cubic for the two spans at either end. */
  double[][] toWeights() {
    double[][] system = Arrays.copyOf(toValues(), count);
    for (int end = 0; end < 2; end++) {
      system[count - 2 + end] = new double[count];
      System.arraycopy(
          new double[] {1, -4, 6, -4, 1}, 0, system[count - 2 + end], end * (count - 5), 5);
    }
    return Arrays.stream(Matrices.inverse(system))
        .map(row -> Arrays.copyOf(row, count - 2))
        .toArray(double[][]::new);
  }

  /** The quadratic form that sums the squares of third differences, which a parabola lacks. */
  static double[][] roughness(int count) {
    double[][] differences = new double[count - 3][count];
    for (int i = 0; i < differences.length; i++) {
      System.arraycopy(new double[] {-1, 3, -3, 1}, 0, differences[i], i, 4);
    }
    return Matrices.times(Matrices.transposed(differences), differences);
  }

  /** A smoother of so many values, one for each knot, that halves a wave of this period, in nm. */
  double[][] smoother(int count, double period) {
    double angle = Math.PI * Math.min(0.5, spacing * step / period);
    double[][] system = new double[count][count];
    for (int i = 0; i < count; i++) {
      system[i][i] = 1;
    }
    Matrices.add(system, Math.pow(2 * Math.sin(angle), -6), roughness(count));
    return Matrices.inverse(system);
  }
}
