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
  private final double sigma;
  private final double photons;
  private final double background;
  private final Quality quality;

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
    this.sigma = sigma;
    this.photons = photons;
    this.background = background;
    this.quality = quality;
  }

  /** The same emitter at another lateral position. */
  public Localization movedTo(double otherX, double otherY) {
    return new Localization(frame, otherX, otherY, z, sigma, photons, background, quality);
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

  /** The width of the Gaussian PSF that was fitted. */
  public double sigma() {
    return sigma;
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

  /** Whether z rests on 0 or on {@code maxDepth}, so that the true depth may lie beyond. */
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
