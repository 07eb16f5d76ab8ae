package org.offgrid.kernel;

/**
 * The inner loops. Each column of a window is worked on its own and from the top down, with no
 * fused multiply-add, so every implementation gives the same bits whatever its vectors' width.
 * Arrays with a value for each column have {@link #PADDING} more. Implementations have no state.
 */
public interface Kernels {
  /** Spare values at the end of a short array, which a vector may read or write. */
  int PADDING = 8;

  /** Adds the product of a vector along the columns and one along the rows. */
  void addProduct(double[] across, double[] down, double amplitude, double[] signal, Window window);

  /** Sums each column with each of two factors, which have a value for each row. */
  void sumTwice(double[] signal, Window window, double[] first, double[] second, double[][] sums);

  /** The same with four factors. */
  void sumFourTimes(double[] signal, Window window, double[][] factors, double[][] sums);

  /**
   * Interpolates linearly between the images at the corners of a square or a cube, x fastest.
   *
   * @param at the place between the corners, from 0 to 1 along each axis
   * @param scales by which the derivative along each axis is multiplied
   */
  void interpolate(double[][] corners, double[] at, double[] scales, Stamp target);

  /** Adds the first component, scaled. */
  void add(Stamp stamp, double amplitude, double[] signal, Window window);

  /** Sums each column of the signal times each component. With three, the last is written twice. */
  void correlate(Stamp stamp, double[] signal, Window window, double[][] sums);

  /** The same for the signal times one component of another stamp. */
  void correlate(
      Stamp stamp, double[] signal, Window window, Stamp other, int component, double[][] sums);

  /** Sums each column of the first component times the signal, and of its weighted square. */
  void match(Stamp stamp, double[] signal, double[] weights, Window window, double[][] sums);

  /** Moves the pending changes into the model, and adds each column's change of the loss. */
  void applyCounts(Counts counts, Window window, double[] changes);

  /** Takes the pending changes from a residual, and adds each column's change of its square. */
  void applyResidual(double[] pending, double[] residual, Window window, double[] changes);

  /**
   * Lists the indices in a range at which a value's square exceeds its variance times a factor.
   *
   * @param found has room for the whole range, and one more
   * @return how many there are
   */
  int listBeyond(
      double[] values, double[] variances, double factor, int from, int end, int[] found);

  /** The sum of the first values, in their order. */
  static double total(double[] values, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += values[i];
    }
    return sum;
  }
}
