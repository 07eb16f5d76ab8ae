package org.offgrid.math;

/** Interpolation by the polynomial through evenly spaced values. */
public final class Lagrange {
  private Lagrange() {}

  /** The weight of each of so many values, which lie at 0, 1 and so on. */
  public static double[] weights(int count, double at) {
    double[] weights = Matrices.filled(count, 1);
    for (int node = 0; node < count; node++) {
      for (int other = 0; other < count; other++) {
        weights[node] *= other == node ? 1 : (at - other) / (node - other);
      }
    }
    return weights;
  }
}
