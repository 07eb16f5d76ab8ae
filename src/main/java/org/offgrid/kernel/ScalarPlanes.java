package org.offgrid.kernel;

/** The kernels for a Gaussian spot in all planes at once, in plain Java. */
final class ScalarPlanes {
  private ScalarPlanes() {}

  static void mixTwice(
      float[] signal, Window window, PlaneMix mix, float[][] factors, float[][] sums) {
    float[] first = factors[0];
    float[] second = factors[1];
    float[][] weights = mix.weights;
    for (int column = 0; column < window.columns; column++) {
      float firstA = 0;
      float firstB = 0;
      float secondA = 0;
      for (int plane = 0; plane < weights[0].length; plane++) {
        float a = 0;
        float b = 0;
        int at = window.start + plane * mix.stride + column;
        for (int row = 0; row < window.rows; row++, at += window.stride) {
          a += signal[at] * first[row];
          b += signal[at] * second[row];
        }
        firstA += a * weights[0][plane];
        firstB += b * weights[0][plane];
        secondA += a * weights[1][plane];
      }
      sums[0][column] = firstA;
      sums[1][column] = firstB;
      sums[2][column] = secondA;
    }
  }

  static void mixFourTimes(
      float[] signal, Window window, PlaneMix mix, float[][] factors, float[][] sums) {
    float[] first = factors[0];
    float[] second = factors[1];
    float[] third = factors[2];
    float[] fourth = factors[3];
    float[][] weights = mix.weights;
    for (int column = 0; column < window.columns; column++) {
      for (int sum = 0; sum < 9; sum++) {
        sums[sum][column] = 0;
      }
      for (int plane = 0; plane < weights[0].length; plane++) {
        float a = 0;
        float b = 0;
        float c = 0;
        float d = 0;
        int at = window.start + plane * mix.stride + column;
        for (int row = 0; row < window.rows; row++, at += window.stride) {
          a += signal[at] * first[row];
          b += signal[at] * second[row];
          c += signal[at] * third[row];
          d += signal[at] * fourth[row];
        }
        sums[0][column] += a * weights[0][plane];
        sums[1][column] += b * weights[0][plane];
        sums[2][column] += c * weights[0][plane];
        sums[3][column] += d * weights[0][plane];
        sums[4][column] += a * weights[1][plane];
        sums[5][column] += b * weights[1][plane];
        sums[6][column] += a * weights[2][plane];
        sums[7][column] += c * weights[2][plane];
        sums[8][column] += a * weights[3][plane];
      }
    }
  }
}
