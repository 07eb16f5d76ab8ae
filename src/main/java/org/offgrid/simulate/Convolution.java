package org.offgrid.simulate;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Convolution with a PSF, as the few products of a row and a column that make it up. */
final class Convolution {
  /** Smaller terms than this share of the first are left out, and so are such taps of a term. */
  private static final double NEGLIGIBLE = 1e-4;

  private final List<double[]> rows = new ArrayList<>();
  private final List<double[]> columns = new ArrayList<>();

  /** The kernel is a square with an odd side, row by row. */
  Convolution(double[] kernel, int side) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(side, side);
    for (int i = 0; i < kernel.length; i++) {
      matrix.setEntry(i / side, i % side, kernel[i]);
    }
    SingularValueDecomposition terms = new SingularValueDecomposition(matrix);
    double[] sizes = terms.getSingularValues();
    for (int term = 0; term < side && sizes[term] > NEGLIGIBLE * sizes[0]; term++) {
      rows.add(terms.getV().getColumnVector(term).mapMultiply(sizes[term]).toArray());
      columns.add(terms.getU().getColumn(term));
    }
  }

  /** Of an image that lies row by row, and is dark beyond its edges. */
  float[] of(float[] image, int width) {
    float[] blurred = new float[image.length];
    for (int term = 0; term < rows.size(); term++) {
      float[] across = new float[image.length];
      addShifted(image, width, rows.get(term), true, across);
      addShifted(across, width, columns.get(term), false, blurred);
    }
    for (int i = 0; i < blurred.length; i++) {
      blurred[i] = Math.max(0, blurred[i]);
    }
    return blurred;
  }

  private static void addShifted(
      float[] image, int width, double[] taps, boolean alongX, float[] sum) {
    int height = image.length / width;
    double least = NEGLIGIBLE * MatrixUtils.createRealVector(taps).getLInfNorm();
    for (int tap = 0; tap < taps.length; tap++) {
      if (Math.abs(taps[tap]) < least) {
        continue;
      }
      int dx = alongX ? tap - taps.length / 2 : 0;
      int dy = alongX ? 0 : tap - taps.length / 2;
      float weight = (float) taps[tap];
      for (int y = Math.max(0, dy); y < Math.min(height, height + dy); y++) {
        int end = y * width + Math.min(width, width + dx);
        for (int i = y * width + Math.max(0, dx); i < end; i++) {
          sum[i] += weight * image[i - dy * width - dx];
        }
      }
    }
  }
}
