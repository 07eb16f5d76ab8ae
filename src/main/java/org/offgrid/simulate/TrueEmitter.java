package org.offgrid.simulate;

/**
 * A true point of light. Lengths are in nm, from the image's corner, and z is up from the
 * coverslip, or without angles from the focal plane.
 */
public final class TrueEmitter {
  private final double x;
  private final double y;
  private final double z;
  private final double photons;
  private final boolean isWhole;

  public TrueEmitter(double x, double y, double z, double photons) {
    this(x, y, z, photons, true);
  }

  TrueEmitter(double x, double y, double z, double photons, boolean isWhole) {
    this.isWhole = isWhole;
    this.x = x;
    this.y = y;
    this.z = z;
    this.photons = photons;
  }

  public double x() {
    return x;
  }

  public double y() {
    return y;
  }

  public double z() {
    return z;
  }

  /** Expected photons in one frame, summed over all planes. */
  public double photons() {
    return photons;
  }

  /** Whether it was on for all of its sweep. */
  public boolean isWhole() {
    return isWhole;
  }

  double distanceTo(TrueEmitter other) {
    double dx = x - other.x;
    double dy = y - other.y;
    double dz = z - other.z;
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }
}
