package org.offgrid.psf;

/**
 * A PSF as a stack of square images: what a PSF file holds. A sample is the share of an emitter's
 * photons in a camera pixel whose centre lies at that sample's offset from the emitter. The middle
 * sample has no offset. Immutable, as long as nobody writes to the slices.
 */
public final class PsfSamples {
  /** What changes from slice to slice. */
  public enum Axis {
    /** The emitter's z, as beads showed it. */
    HEIGHT,
    /** The blur of spots that a stack showed. It says nothing of z. */
    BLUR
  }

  /** In nm. */
  public final double pixelSize;

  /** Samples to a pixel, along each axis. */
  public final int oversampling;

  /** Samples along each axis of a slice. It is odd. */
  public final int side;

  public final Axis axis;

  /** The axis's value at the first slice, in nm. */
  public final double first;

  /** How much it grows with each slice, in nm. It is positive. */
  public final double step;

  private final float[][] slices;

  /** Each slice holds its rows one after the other. */
  public PsfSamples(
      double pixelSize, int oversampling, Axis axis, double first, double step, float[][] slices) {
    this.pixelSize = pixelSize;
    this.oversampling = oversampling;
    this.axis = axis;
    this.first = first;
    this.step = step;
    this.slices = slices.clone();
    side = (int) Math.round(Math.sqrt(slices[0].length));
  }

  public boolean tellsZ() {
    return axis == Axis.HEIGHT;
  }

  public int count() {
    return slices.length;
  }

  /** Only to be read. */
  public float[] slice(int index) {
    return slices[index];
  }

  /** The axis's value at the last slice. */
  public double last() {
    return first + step * (slices.length - 1);
  }
}
