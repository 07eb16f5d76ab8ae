package org.offgrid.kernel;

/**
 * The inner loops. Each column of a window is worked on its own and from the top down, with no
 * fused multiply-add, so every implementation gives the same bits whatever its vectors' width. All
 * arrays end in {@link #PADDING}. Implementations have no state.
 */
public interface Kernels {
  /** Spare values at the end of an array, which a vector may read, and write if they are sums. */
  int PADDING = 16;

  /** Writes {@code count} values of a blend, whose first terms start at {@code source[from]}. */
  void blend(Blend blend, float[] source, int from, float[] target, int at, int count);

  /**
   * Lists the indices under {@code end} at which a value's square exceeds its variance times a
   * factor, and returns how many there are. It leaves out the flanks of smooth hills and hollows:
   * values that one of their four neighbours exceeds, and whose neighbours add up to more than they
   * do along both axes. The first and the last row have no flanks.
   */
  int listBeyond(float[] values, float[] variances, float factor, int stride, int end, int[] found);

  /**
   * Lists the indices in a window at which a value is that far out and positive, and none of the
   * four beside it is higher. Their variances lie in a second window of the same size.
   */
  int listPeaks(
      float[] values, Window window, float[] variances, Window under, float factor, int[] found);

  /**
   * The first index from {@code from} on whose value is not in {@code [low, high)}, or else {@code
   * end}. The bounds are positive and finite, and in order.
   */
  int skipBetween(float[] values, int from, int end, float low, float high);

  /** Moves the pending changes into the model, and adds each column's change of the loss. */
  void applyCounts(Counts counts, Window window, float[] changes);

  /**
   * Evaluates a cubic for each of a factor's values. Their coefficients lie in four rows, the
   * constant one first.
   *
   * @param slopeScale by which the derivatives are multiplied
   */
  void evaluate(float[] cubics, Window rows, float argument, float slopeScale, Factor target);

  /** Adds the product of a vector along the columns and one along the rows. */
  void addProduct(float[] across, float[] down, float amplitude, float[] signal, Window window);

  /** Sums each column with each of two factors, which have a value for each row. */
  void sumTwice(float[] signal, Window window, float[] first, float[] second, float[][] sums);

  /** The same with four factors. */
  void sumFourTimes(float[] signal, Window window, float[][] factors, float[][] sums);

  /**
   * {@link #sumTwice} in each plane. Writes the first mix of both sums, and the second mix of the
   * first.
   */
  void mixTwice(float[] signal, Window window, PlaneMix mix, float[][] factors, float[][] sums);

  /**
   * {@link #sumFourTimes} in each plane. Writes nine rows: the first mix of all sums, the second of
   * sums 0 and 1, the third of sums 0 and 2, and the fourth of sum 0.
   */
  void mixFourTimes(float[] signal, Window window, PlaneMix mix, float[][] factors, float[][] sums);

  /**
   * Multiplies two factors from the given indices on: value by value, value by slope, slope by
   * value, and slope by slope.
   */
  void multiply(Factor first, int from, Factor second, int other, int count, float[][] products);

  /** Adds the first component, scaled. */
  void add(Stamp stamp, float amplitude, float[] signal, Window window);

  /** Sums each column of the signal times each component. A fourth sum may be written for three. */
  void correlate(Stamp stamp, float[] signal, Window window, float[][] sums);

  /** The same for the signal times one component of another stamp. */
  void correlate(
      Stamp stamp, float[] signal, Window window, Stamp other, int component, float[][] sums);

  /** Sums each column of the weighted products of components: a lower triangle, row by row. */
  void gram(Stamp stamp, float[] weights, Window window, float[][] sums);

  /** Sums each column of the first component times the signal, and of its weighted square. */
  void match(Stamp stamp, float[] signal, float[] weights, Window window, float[][] sums);

  /** As in floats, for noiseless data. */
  void addExactly(double[] across, double[] down, double amplitude, double[] signal, Window window);

  /** As {@link #sumTwice}, for noiseless data. */
  void sumExactly(double[] signal, Window window, double[] first, double[] second, double[][] sums);

  /** Takes the pending changes from a residual, and adds each column's change of its square. */
  void applyResidual(double[] pending, double[] residual, Window window, double[] changes);

  static float[] padded(int size) {
    return new float[size + PADDING];
  }

  /** The sum of the first values, in their order. */
  static float total(float[] values, int count) {
    float sum = 0;
    for (int i = 0; i < count; i++) {
      sum += values[i];
    }
    return sum;
  }
}
