package org.offgrid.setup;

/** Where the colours lie in a stack. */
public enum ViewLayout {
  ONE,
  CHANNELS,
  LEFT_RIGHT,
  TOP_BOTTOM;

  /** Whether each of two views is a half of the frame. */
  public boolean isSplit() {
    return this == LEFT_RIGHT || this == TOP_BOTTOM;
  }
}
