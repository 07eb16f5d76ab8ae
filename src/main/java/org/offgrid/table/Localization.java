package org.offgrid.table;

import java.util.function.Consumer;

/**
 * One emitter in one frame. Lengths are in nm, from the top-left corner of the whole image and up
 * from the coverslip. In 2D, z and its uncertainty are NaN.
 */
public final class Localization implements Cloneable {
  private final int frame;
  private final double photons;
  private final double background;

  // Set only in a new copy.
  private double x;
  private double y;
  private double z;
  private double sigmaX;
  private double sigmaY;
  private Quality quality;
  private boolean unsteady;
  private Link link;
  private long track;
  private int channel;
  private double time = Double.NaN;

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
  }

  private Localization copy(Consumer<Localization> change) {
    try {
      Localization copy = (Localization) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** The same emitter with a width of its own along each axis. */
  public Localization withWidths(double alongX, double alongY) {
    return copy(
        row -> {
          row.sigmaX = alongX;
          row.sigmaY = alongY;
        });
  }

  /** The same emitter, marked as not on for all of its sweep. */
  public Localization markedUnsteady() {
    return copy(row -> row.unsteady = true);
  }

  /** The same emitter at another lateral position. */
  public Localization movedTo(double otherX, double otherY) {
    return copy(
        row -> {
          row.x = otherX;
          row.y = otherY;
        });
  }

  /** With the position, the widths and the uncertainties of another row of its burst. */
  public Localization placedAs(Localization other) {
    return copy(
        row -> {
          row.x = other.x;
          row.y = other.y;
          row.z = other.z;
          row.sigmaX = other.sigmaX;
          row.sigmaY = other.sigmaY;

          row.quality =
              new Quality(
                  other.uncertaintyXy(), other.uncertaintyZ(), chiSquare(), other.isZOnBound());
        });
  }

  public Localization raisedBy(double height) {
    return copy(row -> row.z += height);
  }

  public Localization linkedBy(Link other) {
    return copy(row -> row.link = other);
  }

  public Localization inTrack(long number) {
    return copy(row -> row.track = number);
  }

  public Localization inChannel(int view) {
    return copy(row -> row.channel = view);
  }

  /** With a further lateral error, in nm along each axis. */
  public Localization lessSureBy(double error) {
    return copy(
        row ->
            row.quality =
                new Quality(
                    Math.hypot(uncertaintyXy(), error), uncertaintyZ(), chiSquare(), isZOnBound()));
  }

  /** The view, counted from 1. It is 0 if the stack has no views. */
  public int channel() {
    return channel;
  }

  public Localization at(double seconds) {
    return copy(row -> row.time = seconds);
  }

  /** Internal, and not part of the promised API. Null unless emitters are followed. */
  public Link link() {
    return link;
  }

  /** The burst or the moving emitter, counted from 1. It is 0 with {@code emitters=independent}. */
  public long track() {
    return track;
  }

  /** In seconds from the start of the movie's first frame. NaN if the frame time is not known. */
  public double time() {
    return time;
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
