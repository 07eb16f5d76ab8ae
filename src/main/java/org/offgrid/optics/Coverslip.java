package org.offgrid.optics;

/** Total internal reflection of the laser between glass and sample. Angles are in degrees. */
public final class Coverslip {
  private final double ratioSquared;
  private final double rateScale;
  private final double sPolarization;

  /**
   * Describes the interface and the light that meets it.
   *
   * @param wavelength of the excitation in vacuum, in nm
   * @param sPolarization the s-polarized share of the intensity
   */
  public Coverslip(double wavelength, double glassIndex, double sampleIndex, double sPolarization) {
    this.ratioSquared = Math.pow(sampleIndex / glassIndex, 2);
    this.rateScale = 4 * Math.PI * glassIndex / wavelength;
    this.sPolarization = sPolarization;
  }

  public double criticalAngle() {
    return Math.toDegrees(Math.asin(Math.sqrt(ratioSquared)));
  }

  /** One over the penetration depth, in 1/nm. */
  public double decayRate(double angle) {
    return rateScale * Math.sqrt(beyondCritical(angle));
  }

  double paperDecayRate(double angle) {
    return rateScale * beyondCritical(angle);
  }

  /** The intensity at the glass, relative to the incident one. */
  public double surfaceIntensity(double angle) {
    double sin2 = Math.pow(Math.sin(Math.toRadians(angle)), 2);
    double cos2 = 1 - sin2;
    double s = 4 * cos2 / (1 - ratioSquared);
    double p =
        4
            * cos2
            * (2 * sin2 - ratioSquared)
            / (ratioSquared * ratioSquared * cos2 + beyondCritical(angle));
    return sPolarization * s + (1 - sPolarization) * p;
  }

  /** Never negative, so that the critical angle itself survives rounding. */
  private double beyondCritical(double angle) {
    return Math.max(0, Math.pow(Math.sin(Math.toRadians(angle)), 2) - ratioSquared);
  }
}
