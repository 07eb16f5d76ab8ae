package org.offgrid.render;

/** The pixels along one axis of a picture. Lengths are in nm. */
public final class Ruler {
  /** The lower edge of the first pixel. */
  public final double start;

  public final double step;

  /** A double, since a picture that is asked for may be too large for an int. */
  final double pixels;

  public Ruler(double start, double step, double pixels) {
    this.start = start;
    this.step = step;
    this.pixels = Math.max(1, pixels);
  }

  public int count() {
    return (int) pixels;
  }

  public double end() {
    return start + pixels * step;
  }
}
