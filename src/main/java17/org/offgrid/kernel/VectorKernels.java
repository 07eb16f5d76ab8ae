package org.offgrid.kernel;

/**
 * The kernels with a column to each lane. The last vector of a row reaches past the window, and
 * leaves what is there as it was, since masked stores are slow before Java 18.
 *
 * <p>No vector is passed to or from a helper: if that is not inlined, the vector goes to the heap.
 */
final class VectorKernels implements Kernels {
  @Override
  public String toString() {
    return "vector (" + Lanes.FLOATS.vectorBitSize() + " bits)";
  }

  @Override
  public void blend(Blend blend, float[] source, int from, float[] target, int at, int count) {
    if (count < VectorImages.LONG) {
      VectorImages.blend(blend, source, from, target, at, count);
    } else {
      VectorImages.blendLong(blend, source, from, target, at, count);
    }
  }

  @Override
  public int listBeyond(
      float[] values, float[] variances, float factor, int stride, int end, int[] found) {
    return VectorImages.listBeyond(values, variances, factor, stride, end, found);
  }

  @Override
  public int listPeaks(
      float[] values, Window window, float[] variances, Window under, float factor, int[] found) {
    return VectorImages.listPeaks(values, window, variances, under, factor, found);
  }

  @Override
  public int skipBetween(float[] values, int from, int end, float low, float high) {
    return VectorImages.skipBetween(values, from, end, low, high);
  }

  @Override
  public void applyCounts(Counts counts, Window window, float[] changes) {
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      VectorImages.applyColumns(counts, window, column, changes);
    }
  }

  @Override
  public void evaluate(
      float[] cubics, Window rows, float argument, float slopeScale, Factor target) {
    VectorSeparable.evaluate(cubics, rows, argument, slopeScale, target);
  }

  @Override
  public void addProduct(
      float[] across, float[] down, float amplitude, float[] signal, Window window) {
    VectorSeparable.addProduct(across, down, amplitude, signal, window);
  }

  @Override
  public void sumTwice(
      float[] signal, Window window, float[] first, float[] second, float[][] sums) {
    VectorSeparable.sumTwice(signal, window, first, second, sums);
  }

  @Override
  public void sumFourTimes(float[] signal, Window window, float[][] factors, float[][] sums) {
    VectorSeparable.sumFourTimes(signal, window, factors, sums);
  }

  @Override
  public void multiply(
      Factor first, int from, Factor second, int other, int count, float[][] products) {
    VectorSeparable.multiply(first, from, second, other, count, products);
  }

  @Override
  public void add(Stamp stamp, float amplitude, float[] signal, Window window) {
    VectorSampled.add(stamp, amplitude, signal, window);
  }

  @Override
  public void correlate(Stamp stamp, float[] signal, Window window, float[][] sums) {
    VectorSampled.correlate(stamp, signal, window, sums);
  }

  @Override
  public void correlate(
      Stamp stamp, float[] signal, Window window, Stamp other, int component, float[][] sums) {
    VectorSampled.correlate(stamp, signal, window, other, component, sums);
  }

  @Override
  public void gram(Stamp stamp, float[] weights, Window window, float[][] sums) {
    VectorSampled.gram(stamp, weights, window, sums);
  }

  @Override
  public void match(Stamp stamp, float[] signal, float[] weights, Window window, float[][] sums) {
    VectorSampled.match(stamp, signal, weights, window, sums);
  }

  @Override
  public void addExactly(
      double[] across, double[] down, double amplitude, double[] signal, Window window) {
    VectorExact.addProduct(across, down, amplitude, signal, window);
  }

  @Override
  public void sumExactly(
      double[] signal, Window window, double[] first, double[] second, double[][] sums) {
    VectorExact.sumTwice(signal, window, first, second, sums);
  }

  @Override
  public void applyResidual(double[] pending, double[] residual, Window window, double[] changes) {
    VectorExact.applyResidual(pending, residual, window, changes);
  }

  @Override
  public void mixTwice(
      float[] signal, Window window, PlaneMix mix, float[][] factors, float[][] sums) {
    VectorPlanes.mixTwice(signal, window, mix, factors, sums);
  }

  @Override
  public void mixFourTimes(
      float[] signal, Window window, PlaneMix mix, float[][] factors, float[][] sums) {
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      VectorPlanes.mixFourTimes(signal, window, column, mix, factors, sums);
    }
  }
}
