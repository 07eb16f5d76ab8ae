package org.offgrid.table;

/**
 * One emitter in one frame. Lengths are in nm, from the top-left corner of the whole image and up
 * from the coverslip. In 2D, z and its uncertainty are NaN.
 */
public final class Localization {
  private final int frame;
  private final double x;
  private final double y;
  private final double z;
  private final double sigmaX;
  private final double sigmaY;
  private final double photons;
  private final double background;
  private final Quality quality;
  private final boolean unsteady;

  public Localization(
      int frame,
      double x,
      double y,
      double z,
      double sigma,
      double photons,
      double background,
      Quality quality) {
    this.frame = frame;
    this.x = x;
    this.y = y;
    this.z = z;
    sigmaX = sigma;
    sigmaY = sigma;
    this.photons = photons;
    this.background = background;
    this.quality = quality;
    unsteady = false;
  }

  private Localization(
      Localization other, double x, double y, double sigmaX, double sigmaY, boolean unsteady) {
    this.x = x;
    this.y = y;
    this.sigmaX = sigmaX;
    this.sigmaY = sigmaY;
    this.unsteady = unsteady;
    frame = other.frame;
    z = other.z;
    photons = other.photons;
    background = other.background;
    quality = other.quality;
  }

  /** The same emitter with a width of its own along each axis. */
  public Localization withWidths(double alongX, double alongY) {
    return new Localization(this, x, y, alongX, alongY, unsteady);
  }

  /** The same emitter, marked as not on for all of its sweep. */
  public Localization markedUnsteady() {
    return new Localization(this, x, y, sigmaX, sigmaY, true);
  }

  /** The same emitter at another lateral position. */
  public Localization movedTo(double otherX, double otherY) {
    return new Localization(this, otherX, otherY, sigmaX, sigmaY, unsteady);
  }

  /** The sweep of the angles, counted from 1. */
  public int frame() {
    return frame;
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

  /** The spot's width: that of the Gaussian which is most like its core. */
  public double sigma() {
    return sigmaX == sigmaY ? sigmaX : Math.sqrt(sigmaX * sigmaY);
  }

  public double sigmaX() {
    return sigmaX;
  }

  public double sigmaY() {
    return sigmaY;
  }

  /** Whether the emitter was not on for its whole sweep, so that its z is in doubt. */
  public boolean isUnsteady() {
    return unsteady;
  }

  /** Photons summed over all planes. */
  public double photons() {
    return photons;
  }

  /** Background photons in one pixel under the emitter, summed over all planes. */
  public double background() {
    return background;
  }

  /** The standard error along one lateral axis. */
  public double uncertaintyXy() {
    return quality.uncertaintyXy;
  }

  public double uncertaintyZ() {
    return quality.uncertaintyZ;
  }

  /** The reduced chi-square of the pixels around the emitter: near 1 where the model fits. */
  public double chiSquare() {
    return quality.chiSquare;
  }

  /** Whether z rests on an end of its range, so that the true depth may lie beyond. */
  public boolean isZOnBound() {
    return quality.zOnBound;
  }

  /** How far a localization can be trusted. */
  public static final class Quality {
    private final double uncertaintyXy;
    private final double uncertaintyZ;
    private final double chiSquare;
    private final boolean zOnBound;

    public Quality(double uncertaintyXy, double uncertaintyZ, double chiSquare, boolean zOnBound) {
      this.uncertaintyXy = uncertaintyXy;
      this.uncertaintyZ = uncertaintyZ;
      this.chiSquare = chiSquare;
      this.zOnBound = zOnBound;
    }
  }
}
