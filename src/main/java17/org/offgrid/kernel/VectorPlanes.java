package org.offgrid.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.offgrid.kernel.Lanes.FLOATS;

import jdk.incubator.vector.FloatVector;

/** The vector kernels for a Gaussian spot in all planes at once. */
final class VectorPlanes {
  private VectorPlanes() {}

  static void mixTwice(
      float[] signal, Window window, PlaneMix mix, float[][] factors, float[][] sums) {
    float[] first = factors[0];
    float[] second = factors[1];
    float[][] weights = mix.weights;
    for (int column = 0; column < window.columns; column += Lanes.COUNT) {
      FloatVector firstA = FloatVector.zero(FLOATS);
      FloatVector firstB = firstA;
      FloatVector secondA = firstA;
      for (int plane = 0; plane < weights[0].length; plane++) {
        FloatVector a = FloatVector.zero(FLOATS);
        FloatVector b = a;
        int at = window.start + plane * mix.stride + column;
        for (int row = 0; row < window.rows; row++, at += window.stride) {
          FloatVector value = fromArray(FLOATS, signal, at);
          a = a.add(value.mul(first[row]));
          b = b.add(value.mul(second[row]));
        }
        firstA = firstA.add(a.mul(weights[0][plane]));
        firstB = firstB.add(b.mul(weights[0][plane]));
        secondA = secondA.add(a.mul(weights[1][plane]));
      }
      firstA.intoArray(sums[0], column);
      firstB.intoArray(sums[1], column);
      secondA.intoArray(sums[2], column);
    }
  }

  static void mixFourTimes(
      float[] signal, Window window, int column, PlaneMix mix, float[][] factors, float[][] sums) {
    float[] first = factors[0];
    float[] second = factors[1];
    float[] third = factors[2];
    float[] fourth = factors[3];
    float[][] weights = mix.weights;
    FloatVector firstA = FloatVector.zero(FLOATS);
    FloatVector firstB = firstA;
    FloatVector firstC = firstA;
    FloatVector firstD = firstA;
    FloatVector secondA = firstA;
    FloatVector secondB = firstA;
    FloatVector thirdA = firstA;
    FloatVector thirdC = firstA;
    FloatVector fourthA = firstA;

    for (int plane = 0; plane < weights[0].length; plane++) {
      FloatVector a = FloatVector.zero(FLOATS);
      FloatVector b = a;
      FloatVector c = a;
      FloatVector d = a;
      int at = window.start + plane * mix.stride + column;
      for (int row = 0; row < window.rows; row++, at += window.stride) {
        FloatVector value = fromArray(FLOATS, signal, at);
        a = a.add(value.mul(first[row]));
        b = b.add(value.mul(second[row]));
        c = c.add(value.mul(third[row]));
        d = d.add(value.mul(fourth[row]));
      }
      firstA = firstA.add(a.mul(weights[0][plane]));
      firstB = firstB.add(b.mul(weights[0][plane]));
      firstC = firstC.add(c.mul(weights[0][plane]));
      firstD = firstD.add(d.mul(weights[0][plane]));
      secondA = secondA.add(a.mul(weights[1][plane]));
      secondB = secondB.add(b.mul(weights[1][plane]));
      thirdA = thirdA.add(a.mul(weights[2][plane]));
      thirdC = thirdC.add(c.mul(weights[2][plane]));
      fourthA = fourthA.add(a.mul(weights[3][plane]));
    }
    firstA.intoArray(sums[0], column);
    firstB.intoArray(sums[1], column);
    firstC.intoArray(sums[2], column);
    firstD.intoArray(sums[3], column);
    secondA.intoArray(sums[4], column);
    secondB.intoArray(sums[5], column);
    thirdA.intoArray(sums[6], column);
    thirdC.intoArray(sums[7], column);
    fourthA.intoArray(sums[8], column);
  }
}
