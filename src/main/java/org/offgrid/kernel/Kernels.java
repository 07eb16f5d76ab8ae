package org.offgrid.kernel;

/** The inner loops. Implementations have no state. */
public interface Kernels {
  /** Spare values at the end of a short array, which a vector may read. */
  int PADDING = 8;

  /** The fastest that this Java can run. */
  Kernels BEST = new ScalarKernels();

  /**
   * Interpolates linearly between the images at the corners of a square or a cube, x fastest.
   *
   * @param at the place between the corners, from 0 to 1 along each axis
   * @param scales by which the derivative along each axis is multiplied
   */
  void interpolate(double[][] corners, double[] at, double[] scales, Stamp target);

  /** Adds the first component, scaled. */
  void add(Stamp stamp, double amplitude, double[] signal, Window window);

  /** Writes the inner product with each component. */
  void correlate(Stamp stamp, double[] signal, Window window, double[] products);

  /** Writes the inner product with the first component, and that component's weighted square. */
  void match(Stamp stamp, double[] signal, double[] weights, Window window, double[] products);

  /** Writes the weighted inner products of all components of one stamp with all of another. */
  void gram(Stamp first, Stamp second, double[] weights, Window window, double[] products);
}
