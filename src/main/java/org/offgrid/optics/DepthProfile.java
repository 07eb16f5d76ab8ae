package org.offgrid.optics;

import java.util.Arrays;

/** How an emitter's photons are shared among the planes of a frame, as a function of its height. */
public final class DepthProfile {
  private final double[] rates;
  private final double[] strengths;
  private final double scatterFraction;

  /**
   * Plane k is excited by {@code strengths[k] * ((1 - f) * exp(-rates[k] * z) + f)}.
   *
   * @param rates in 1/nm; 0 is a widefield plane
   * @param scatterFraction f, the share of the light that is not evanescent
   */
  public DepthProfile(double[] rates, double[] strengths, double scatterFraction) {
    this.rates = rates.clone();
    this.strengths = strengths.clone();
    this.scatterFraction = scatterFraction;
  }

  /** One plane and no depth: ordinary 2D localization. */
  public static DepthProfile flat() {
    return new DepthProfile(new double[] {0}, new double[] {1}, 0);
  }

  /** From measured penetration depths in nm. An infinite depth is a widefield plane. */
  public static DepthProfile measured(double[] depths, double[] gains, double scatterFraction) {
    double[] rates = new double[depths.length];
    for (int k = 0; k < rates.length; k++) {
      rates[k] = 1 / depths[k];
    }
    return new DepthProfile(rates, gains, scatterFraction);
  }

  /** The evanescent field at angles in degrees, none of them under the critical one. */
  public static DepthProfile evanescent(
      Coverslip coverslip, double[] angles, double[] gains, double scatterFraction) {
    double[] rates = new double[angles.length];
    double[] strengths = new double[angles.length];
    for (int k = 0; k < rates.length; k++) {
      rates[k] = coverslip.decayRate(angles[k]);
      strengths[k] = gains[k] * coverslip.surfaceIntensity(angles[k]);
    }
    return new DepthProfile(rates, strengths, scatterFraction);
  }

  /** The paper's operator, which has no square root in its rates and no surface intensity. */
  public static DepthProfile paper(Coverslip coverslip, double[] angles) {
    double[] rates = new double[angles.length];
    double[] strengths = new double[angles.length];
    for (int k = 0; k < rates.length; k++) {
      rates[k] = coverslip.paperDecayRate(angles[k]);
    }
    Arrays.fill(strengths, 1);
    return new DepthProfile(rates, strengths, 0);
  }

  public int planes() {
    return rates.length;
  }

  /** Whether there is more than one plane, so that z is estimated. */
  public boolean hasDepth() {
    return rates.length > 1;
  }

  /** The same planes in the opposite order. */
  public DepthProfile reversed() {
    int last = rates.length - 1;
    double[] otherRates = new double[rates.length];
    double[] otherStrengths = new double[rates.length];
    for (int k = 0; k <= last; k++) {
      otherRates[k] = rates[last - k];
      otherStrengths[k] = strengths[last - k];
    }
    return new DepthProfile(otherRates, otherStrengths, scatterFraction);
  }

  /** The share of each plane at height z in nm. The shares sum to one. */
  public double[] shares(double z) {
    double[] shares = new double[rates.length];
    shares(z, shares, new double[rates.length]);
    return shares;
  }

  /** Writes the shares at height z in nm, and their derivatives in 1/nm. */
  public void shares(double z, double[] shares, double[] slopes) {
    // With no scatter a common factor cancels; taking it out keeps great heights from underflow.
    double common = scatterFraction > 0 ? 0 : slowestRate();
    double total = 0;
    double totalSlope = 0;
    for (int k = 0; k < rates.length; k++) {
      double rate = rates[k] - common;
      double decayed = strengths[k] * (1 - scatterFraction) * Math.exp(-rate * z);
      shares[k] = decayed + strengths[k] * scatterFraction;
      slopes[k] = -rate * decayed;
      total += shares[k];
      totalSlope += slopes[k];
    }
    for (int k = 0; k < rates.length; k++) {
      shares[k] /= total;
      slopes[k] = (slopes[k] - shares[k] * totalSlope) / total;
    }
  }

  /** An emitter's total photons at height z in nm, relative to those on the coverslip. */
  public double brightness(double z) {
    double atHeight = 0;
    double atGlass = 0;
    for (int k = 0; k < rates.length; k++) {
      atHeight +=
          strengths[k] * ((1 - scatterFraction) * Math.exp(-rates[k] * z) + scatterFraction);
      atGlass += strengths[k];
    }
    return atHeight / atGlass;
  }

  private double slowestRate() {
    double slowest = rates[0];
    for (double rate : rates) {
      slowest = Math.min(slowest, rate);
    }
    return slowest;
  }
}
