package org.offgrid.camera;

import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;

/**
 * Turns camera units (ADU) into <em>counts</em>: values whose variance equals their mean, as if
 * they were Poisson. Read noise becomes a pedestal under the photons, and excess noise shrinks the
 * unit.
 */
public final class Camera {
  /** Keeps weights finite where there is neither background nor read noise. */
  private static final double LEAST_PEDESTAL = 0.1;

  /** In ADU. */
  public final double offset;

  /** Electrons after the EM register. */
  public final double photonsPerAdu;

  /** Electrons after the EM register. */
  public final double readNoise;

  public final double emGain;

  /** How many times the data's variance exceeds what the values above account for. */
  public final double overdispersion;

  /** What it shows in every frame of the movie at hand. */
  final FixedPattern pattern;

  public Camera(double offset, double photonsPerAdu, double readNoise, double emGain) {
    this(offset, photonsPerAdu, readNoise, emGain, 1, FixedPattern.NONE);
  }

  private Camera(
      double offset,
      double photonsPerAdu,
      double readNoise,
      double emGain,
      double overdispersion,
      FixedPattern pattern) {
    this.pattern = pattern;
    this.offset = offset;
    this.photonsPerAdu = photonsPerAdu;
    this.readNoise = readNoise;
    this.emGain = emGain;
    this.overdispersion = overdispersion;
  }

  public Camera withOverdispersion(double factor) {
    return new Camera(offset, photonsPerAdu, readNoise, emGain, factor, pattern);
  }

  public Camera with(FixedPattern other) {
    return new Camera(offset, photonsPerAdu, readNoise, emGain, overdispersion, other);
  }

  /** A setup that gives this camera's values. */
  public Settings describedIn(Settings setup) {
    return setup
        .with(Keys.CAMERA_OFFSET, offset)
        .with(Keys.PHOTONS_PER_ADU, photonsPerAdu)
        .with(Keys.READ_NOISE, readNoise);
  }

  /** The EM register doubles the variance of the photons. */
  public double excessNoise() {
    return emGain > 1 ? 2 : 1;
  }

  public double photonsPerCount() {
    return excessNoise() * overdispersion;
  }

  /** Counts for one electron after the EM register. */
  public double countsPerElectron() {
    return 1 / (emGain * photonsPerCount());
  }

  public double countsPerAdu() {
    return photonsPerAdu * countsPerElectron();
  }

  /** The counts of a pixel in the dark, given its read variance in electrons squared. */
  double pedestal(double readVariance) {
    return Math.max(darkVariance(readVariance), LEAST_PEDESTAL);
  }

  /** The part of the pedestal that stands for no noise. */
  public double padding() {
    return pedestal() - darkVariance(readNoise * readNoise);
  }

  private double darkVariance(double readVariance) {
    return readVariance * overdispersion * countsPerElectron() * countsPerElectron();
  }

  public double pedestal() {
    return pedestal(readNoise * readNoise);
  }
}
