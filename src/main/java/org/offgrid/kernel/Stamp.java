package org.offgrid.kernel;

/** Small square images of a spot and its derivatives, from the pixel on that a window shows. */
public final class Stamp {
  /** Each holds {@link #side} rows, and then {@link Kernels#PADDING}. */
  public final float[][] components;

  public final int side;

  /** The index of the value that lies on a window's top-left one. */
  public int start;

  public Stamp(int count, int side) {
    this(new float[count][side * side + Kernels.PADDING], side);
  }

  private Stamp(float[][] components, int side) {
    this.components = components;
    this.side = side;
  }

  /** With one component, which its user sets to an image that it only reads. */
  public static Stamp borrowing(int side) {
    return new Stamp(new float[1][], side);
  }

  /**
   * Sets a derivative to the scaled difference of two images, at the indices {@code [from, to)}.
   * The compiler vectorizes this loop and the next itself.
   */
  public void setSlope(int axis, float[] before, float[] after, float scale, int from, int to) {
    float[] slopes = components[axis + 1];
    for (int i = from; i < to; i++) {
      slopes[i] = (after[i] - before[i]) * scale;
    }
  }

  /**
   * Sets the first component to an image, which may be itself, moved along the derivatives.
   *
   * @param way along x, y and the last axis. Its third value is 0 if there are only two.
   */
  public void extrapolate(float[] origin, float[] way, int from, int to) {
    float[] values = components[0];
    float[] byX = components[1];
    float[] byY = components[2];
    float[] byLast = components[components.length - 1];
    float x = way[0];
    float y = way[1];
    float last = way[2];
    for (int i = from; i < to; i++) {
      values[i] = origin[i] + (x * byX[i] + y * byY[i] + last * byLast[i]);
    }
  }
}
