package org.offgrid.kernel;

/**
 * The kernels for Gaussian spots in plain Java. Rows or columns go in pairs: a loop costs as much
 * to start as to run.
 */
final class ScalarSeparable {
  private ScalarSeparable() {}

  static void evaluate(float[] cubics, Window rows, float t, float slopeScale, Factor target) {
    float[] values = target.values;
    float[] slopes = target.slopes;
    int stride = rows.stride;
    for (int i = 0, at = rows.start; i < target.count; i++, at++) {
      float linear = cubics[at + stride];
      float cubic = cubics[at + 3 * stride] * t;
      float inner = cubics[at + 2 * stride] + cubic;
      float middle = linear + inner * t;
      values[i] = cubics[at] + middle * t;
      slopes[i] = (middle + (inner + cubic) * t) * slopeScale;
    }
  }

  static void multiply(
      Factor first, int from, Factor second, int other, int count, float[][] products) {
    float[] valueValue = products[0];
    float[] valueSlope = products[1];
    float[] slopeValue = products[2];
    float[] slopeSlope = products[3];
    for (int i = 0; i < count; i++) {
      float value = first.values[from + i];
      float slope = first.slopes[from + i];
      float theirValue = second.values[other + i];
      float theirSlope = second.slopes[other + i];
      valueValue[i] = value * theirValue;
      valueSlope[i] = value * theirSlope;
      slopeValue[i] = slope * theirValue;
      slopeSlope[i] = slope * theirSlope;
    }
  }

  static void addProduct(
      float[] across, float[] down, float amplitude, float[] signal, Window window) {
    int columns = window.columns;
    for (int row = 0; row < window.rows; row += 2) {
      boolean paired = row + 1 < window.rows;
      int at = window.start + row * window.stride;
      int next = paired ? at + window.stride : at;
      float upper = amplitude * down[row];
      float lower = paired ? amplitude * down[row + 1] : 0;
      for (int i = 0; i < columns; i++) {
        signal[at + i] += upper * across[i];
        signal[next + i] += lower * across[i];
      }
    }
  }

  static void sumTwice(
      float[] signal, Window window, float[] first, float[] second, float[][] sums) {
    int rows = window.rows;
    int stride = window.stride;
    for (int left = 0; left < window.columns; left += 2) {

      float leftFirst = 0;
      float leftSecond = 0;
      float rightFirst = 0;
      float rightSecond = 0;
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

  static void sumFourTimes(float[] signal, Window window, float[][] factors, float[][] sums) {
    float[] first = factors[0];
    float[] second = factors[1];
    float[] third = factors[2];
    float[] fourth = factors[3];
    int rows = window.rows;
    int stride = window.stride;
    for (int left = 0; left < window.columns; left += 2) {
      float a = 0;
      float b = 0;
      float c = 0;
      float d = 0;
      float nextA = 0;
      float nextB = 0;
      float nextC = 0;
      float nextD = 0;
      for (int row = 0, at = window.start + left; row < rows; row++, at += stride) {
        float value = signal[at];
        float next = signal[at + 1];
        a += value * first[row];
        b += value * second[row];
        c += value * third[row];
        d += value * fourth[row];
        nextA += next * first[row];
        nextB += next * second[row];
        nextC += next * third[row];
        nextD += next * fourth[row];
      }
      sums[0][left] = a;
      sums[1][left] = b;
      sums[2][left] = c;
      sums[3][left] = d;
      sums[0][left + 1] = nextA;
      sums[1][left + 1] = nextB;
      sums[2][left + 1] = nextC;
      sums[3][left + 1] = nextD;
    }
  }
}
