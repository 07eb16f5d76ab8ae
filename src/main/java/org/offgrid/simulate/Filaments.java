package org.offgrid.simulate;

import org.apache.commons.math3.random.RandomGenerator;

/** Gently bent filaments that cross the field and each climb or sink along their length. */
final class Filaments {
  private static final int COUNT = 9;

  /** The spread of the labels about a filament's axis, in nm: a stained microtubule's. */
  private static final double THICKNESS = 10;

  /** For each filament, the three control points (x, y, z) of a quadratic Bézier curve. */
  private final double[][][] curves = new double[COUNT][][];

  /** Fills a box of the given extent in x, y and z. */
  Filaments(double[] extent, RandomGenerator random) {
    for (int i = 0; i < COUNT; i++) {
      int along = i % 2;
      double start = (i + random.nextDouble()) / COUNT;
      double[] heights = {start, random.nextDouble(), 1 - start};
      curves[i] = new double[3][3];
      for (int j = 0; j < 3; j++) {
        curves[i][j][along] = extent[along] * (0.04 + 0.46 * j);
        curves[i][j][1 - along] = extent[1 - along] * (0.04 + 0.92 * random.nextDouble());
        curves[i][j][2] = extent[2] * heights[j];
      }
    }
  }

  /** The x, y and z of one label. */
  double[] draw(RandomGenerator random) {
    double[][] curve = curves[random.nextInt(COUNT)];
    double t = random.nextDouble();
    double[] point = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      point[axis] =
          (1 - t) * (1 - t) * curve[0][axis]
              + 2 * t * (1 - t) * curve[1][axis]
              + t * t * curve[2][axis]
              + THICKNESS * random.nextGaussian();
    }
    return point;
  }
}
