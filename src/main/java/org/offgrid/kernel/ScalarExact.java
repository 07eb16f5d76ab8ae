package org.offgrid.kernel;

/** The kernels for noiseless data in plain Java, with rows or columns in pairs. */
final class ScalarExact {
  private ScalarExact() {}

  static void addProduct(
      double[] across, double[] down, double amplitude, double[] signal, Window window) {
    int columns = window.columns;
    for (int row = 0; row < window.rows; row += 2) {
      boolean paired = row + 1 < window.rows;
      int at = window.start + row * window.stride;
      int next = paired ? at + window.stride : at;
      double upper = amplitude * down[row];
      double lower = paired ? amplitude * down[row + 1] : 0;
      for (int i = 0; i < columns; i++) {
        signal[at + i] += upper * across[i];
        signal[next + i] += lower * across[i];
      }
    }
  }

  static void sumTwice(
      double[] signal, Window window, double[] first, double[] second, double[][] sums) {
    int rows = window.rows;
    int stride = window.stride;
    for (int left = 0; left < window.columns; left += 2) {

      double leftFirst = 0;
      double leftSecond = 0;
      double rightFirst = 0;
      double rightSecond = 0;
      for (int row = 0, at = window.start + left; row < rows; row++, at += stride) {
        leftFirst += signal[at] * first[row];
        leftSecond += signal[at] * second[row];
        rightFirst += signal[at + 1] * first[row];
        rightSecond += signal[at + 1] * second[row];
      }
      sums[0][left] = leftFirst;
      sums[1][left] = leftSecond;
      sums[0][left + 1] = rightFirst;
      sums[1][left + 1] = rightSecond;
    }
  }

  static void applyResidual(double[] pending, double[] residual, Window window, double[] changes) {
    int columns = window.columns;
    for (int row = 0; row < window.rows; row++) {
      for (int column = 0, i = window.start + row * window.stride;
          column < columns;
          column++, i++) {
        double before = residual[i];
        double after = before - pending[i];
        changes[column] -= pending[i] * (before + after);
        residual[i] = after;
        pending[i] = 0;
      }
    }
  }
}
