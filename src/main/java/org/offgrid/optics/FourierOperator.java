package org.offgrid.optics;

import java.util.Arrays;
import java.util.Random;
import org.offgrid.math.Matrices;
import org.offgrid.solver.DenseOperator;
import org.offgrid.solver.Domain;

/**
 * Random Fourier measurements on the unit cube: {@code exp(-i <w, t>) / sqrt(m)} at m frequencies w
 * drawn from a centred Gaussian. Each gives its real and then its imaginary part.
 */
public final class FourierOperator extends DenseOperator {
  private final double[][] frequencies;

  /**
   * Draws the frequencies.
   *
   * @param width atoms overlap on average as Gaussians of this standard deviation do; the
   *     frequencies' own is {@code 1 / (sqrt(2) * width)}
   */
  public FourierOperator(int dimension, int frequencyCount, double width, long seed) {
    super(
        new Domain(
            new double[dimension],
            Matrices.filled(dimension, 1),
            Matrices.filled(dimension, width)),
        2 * frequencyCount);
    Random random = new Random(seed);
    frequencies = new double[frequencyCount][dimension];
    for (double[] frequency : frequencies) {
      Arrays.setAll(frequency, axis -> random.nextGaussian() / (Math.sqrt(2) * width));
    }
  }

  @Override
  protected void evaluate(double[] position, double[] values, double[][] slopes) {
    double modulus = 1 / Math.sqrt(frequencies.length);
    for (int l = 0; l < frequencies.length; l++) {
      double[] frequency = frequencies[l];
      double phase = 0;
      for (int axis = 0; axis < position.length; axis++) {
        phase += frequency[axis] * position[axis];
      }
      double real = modulus * Math.cos(phase);
      double imaginary = -modulus * Math.sin(phase);
      values[2 * l] = real;
      values[2 * l + 1] = imaginary;
      for (int axis = 0; axis < position.length; axis++) {
        slopes[axis][2 * l] = frequency[axis] * imaginary;
        slopes[axis][2 * l + 1] = -frequency[axis] * real;
      }
    }
  }
}
