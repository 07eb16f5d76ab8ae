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

  /** Moves the first component along its derivatives. The compiler vectorizes this loop itself. */
  public void slide(float x, float y, float last) {
    float[] values = components[0];
    float[] byX = components[1];
    float[] byY = components[2];
    float[] byLast = components[components.length - 1];
    for (int i = 0; i < values.length; i++) {
      values[i] += x * byX[i] + y * byY[i] + last * byLast[i];
    }
  }
}
