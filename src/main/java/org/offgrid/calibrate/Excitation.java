package org.offgrid.calibrate;

import java.util.Arrays;

/**
 * The excitation {@code gain * ((1 - f) * exp(-rate * z) + f)} of each plane, read from a vector of
 * parameters: the log gains, the rates, f, then the unknowns of the beads' {@link Heights}.
 */
final class Excitation {
  final int planes;
  final double[] parameters;

  Excitation(int planes, double[] parameters) {
    this.planes = planes;
    this.parameters = parameters;
  }

  static Excitation of(double[] logGains, double[] rates, double scatter, double[] placement) {
    double[][] parts = {logGains, rates, {scatter}, placement};
    return new Excitation(
        rates.length, Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray());
  }

  /** Counts from a bead of typical brightness at height 0. */
  double gain(int plane) {
    return Math.exp(parameters[plane]);
  }

  /** In 1/nm. */
  double rate(int plane) {
    return parameters[rateIndex(plane)];
  }

  int rateIndex(int plane) {
    return planes + plane;
  }

  double scatterFraction() {
    return parameters[scatterIndex()];
  }

  int scatterIndex() {
    return 2 * planes;
  }

  double[] placement() {
    return Arrays.copyOfRange(parameters, scatterIndex() + 1, parameters.length);
  }

  /** Counts in each plane from a bead of typical brightness. */
  double[] light(double z) {
    double scatter = scatterFraction();
    return Calibration.tabulate(
        planes, k -> gain(k) * ((1 - scatter) * Math.exp(-rate(k) * z) + scatter));
  }

  /** Each plane's miss in standard errors at a bead's best brightness, then that one's log. */
  double[] misses(Bead bead, double z) {
    double[] light = light(z);
    double overlap = 0;
    double norm = 0;
    for (int k = 0; k < planes; k++) {
      double weighted = light[k] / (bead.errors[k] * bead.errors[k]);
      overlap += weighted * bead.counts[k];
      norm += weighted * light[k];
    }
    // Written so that NaN, from a trial step far afield, takes the floor too.
    double brightness = overlap / norm > 1e-9 ? overlap / norm : 1e-9;
    double[] misses = new double[planes + 1];
    for (int k = 0; k < planes; k++) {
      misses[k] = (bead.counts[k] - brightness * light[k]) / bead.errors[k];
    }
    misses[planes] = Math.log(brightness);
    return misses;
  }
}
