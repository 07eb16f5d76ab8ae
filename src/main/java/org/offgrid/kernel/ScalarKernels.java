package org.offgrid.kernel;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
  @Override
  public void blend(Blend blend, float[] source, int from, float[] target, int at, int count) {
    ScalarImages.blend(blend, source, from, target, at, count);
  }

  @Override
  public int listBeyond(
      float[] values, float[] variances, float factor, int stride, int end, int[] found) {
    return ScalarImages.listBeyond(values, variances, factor, stride, end, found);
  }

  @Override
  public int listPeaks(
      float[] values, Window window, float[] variances, Window under, float factor, int[] found) {
    return ScalarImages.listPeaks(values, window, variances, under, factor, found);
  }

  @Override
  public int skipBetween(float[] values, int from, int end, float low, float high) {
    return ScalarImages.skipBetween(values, from, end, low, high);
  }

  @Override
  public void applyCounts(Counts counts, Window window, float[] changes) {
    for (int row = 0; row < window.rows; row++) {
      ScalarImages.applyRow(counts, window.start + row * window.stride, window.columns, changes);
    }
  }

  @Override
  public void evaluate(
      float[] cubics, Window rows, float argument, float slopeScale, Factor target) {
    ScalarSeparable.evaluate(cubics, rows, argument, slopeScale, target);
  }

  @Override
  public void addProduct(
      float[] across, float[] down, float amplitude, float[] signal, Window window) {
    ScalarSeparable.addProduct(across, down, amplitude, signal, window);
  }

  @Override
  public void sumTwice(
      float[] signal, Window window, float[] first, float[] second, float[][] sums) {
    ScalarSeparable.sumTwice(signal, window, first, second, sums);
  }

  @Override
  public void sumFourTimes(float[] signal, Window window, float[][] factors, float[][] sums) {
    ScalarSeparable.sumFourTimes(signal, window, factors, sums);
  }

  @Override
  public void multiply(
      Factor first, int from, Factor second, int other, int count, float[][] products) {
    ScalarSeparable.multiply(first, from, second, other, count, products);
  }

  @Override
  public void add(Stamp stamp, float amplitude, float[] signal, Window window) {
    ScalarSampled.add(stamp, amplitude, signal, window);
  }

  @Override
  public void correlate(Stamp stamp, float[] signal, Window window, float[][] sums) {
    ScalarSampled.sumComponents(stamp, signal, window, null, 0, sums);
  }

  @Override
  public void correlate(
      Stamp stamp, float[] signal, Window window, Stamp other, int component, float[][] sums) {
    ScalarSampled.sumComponents(
        stamp, signal, window, other.components[component], other.start - stamp.start, sums);
  }

  @Override
  public void gram(Stamp stamp, float[] weights, Window window, float[][] sums) {
    ScalarSampled.gram(stamp, weights, window, sums);
  }

  @Override
  public void match(Stamp stamp, float[] signal, float[] weights, Window window, float[][] sums) {
    ScalarSampled.match(stamp, signal, weights, window, sums);
  }

  @Override
  public void addExactly(
      double[] across, double[] down, double amplitude, double[] signal, Window window) {
    ScalarExact.addProduct(across, down, amplitude, signal, window);
  }

  @Override
  public void sumExactly(
      double[] signal, Window window, double[] first, double[] second, double[][] sums) {
    ScalarExact.sumTwice(signal, window, first, second, sums);
  }

  @Override
  public void applyResidual(double[] pending, double[] residual, Window window, double[] changes) {
    ScalarExact.applyResidual(pending, residual, window, changes);
  }

  @Override
  public void mixTwice(
      float[] signal, Window window, PlaneMix mix, float[][] factors, float[][] sums) {
    ScalarPlanes.mixTwice(signal, window, mix, factors, sums);
  }

  @Override
  public void mixFourTimes(
      float[] signal, Window window, PlaneMix mix, float[][] factors, float[][] sums) {
    ScalarPlanes.mixFourTimes(signal, window, mix, factors, sums);
  }
}
