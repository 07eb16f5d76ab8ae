package org.offgrid.kernel;

/** A rectangle of an image that lies row by row in an array. Mutable. */
public final class Window {
  /** From one row of the image to the next. */
  public final int stride;

  /** The index of the top-left value. */
  public int start;

  public int columns;
  public int rows;

  public Window(int stride) {
    this.stride = stride;
  }

  public Window set(int start, int columns, int rows) {
    this.start = start;
    this.columns = columns;
    this.rows = rows;
    return this;
  }
}
