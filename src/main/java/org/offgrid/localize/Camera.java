package org.offgrid.localize;

/**
 * Turns camera units (ADU) into <em>counts</em>: values whose variance equals their mean, as if
 * they were Poisson. Read noise becomes a pedestal under the photons, and excess noise shrinks the
 * unit.
 */
final class Camera {
  /** Keeps weights finite where there is neither background nor read noise. */
  private static final double LEAST_PEDESTAL = 0.1;

  /** In ADU. */
  final double offset;

  /** Electrons after the EM register. */
  final double photonsPerAdu;

  /** Electrons after the EM register. */
  final double readNoise;

  final double emGain;

  /** How many times the data's variance exceeds what the values above account for. */
  final double overdispersion;

  Camera(double offset, double photonsPerAdu, double readNoise, double emGain) {
    this(offset, photonsPerAdu, readNoise, emGain, 1);
  }

  private Camera(
      double offset, double photonsPerAdu, double readNoise, double emGain, double overdispersion) {
    this.offset = offset;
    this.photonsPerAdu = photonsPerAdu;
    this.readNoise = readNoise;
    this.emGain = emGain;
    this.overdispersion = overdispersion;
  }

  Camera withOverdispersion(double factor) {
    return new Camera(offset, photonsPerAdu, readNoise, emGain, factor);
  }

  /** The EM register doubles the variance of the photons. */
  double excessNoise() {
    return emGain > 1 ? 2 : 1;
  }

  double photonsPerCount() {
    return excessNoise() * overdispersion;
  }

  /** Counts for one electron after the EM register. */
  double countsPerElectron() {
    return 1 / (emGain * photonsPerCount());
  }

  double countsPerAdu() {
    return photonsPerAdu * countsPerElectron();
  }

  /** The counts of a pixel in the dark, given its read variance in electrons squared. */
  double pedestal(double readVariance) {
    return Math.max(darkVariance(readVariance), LEAST_PEDESTAL);
  }

  /** The part of the pedestal that stands for no noise. */
  double padding() {
    return pedestal() - darkVariance(readNoise * readNoise);
  }

  private double darkVariance(double readVariance) {
    return readVariance * overdispersion * countsPerElectron() * countsPerElectron();
  }

  double pedestal() {
    return pedestal(readNoise * readNoise);
  }
}
