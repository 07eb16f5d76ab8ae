package org.offgrid.render;

/** Which of a table's axes run across and along a picture. */
public enum View {
  /** From above, summed over z. */
  TOP(0, 1),
  /** From the side, summed over y, with z upward. */
  XZ(0, 2),
  /** From the side, summed over x, with z upward. */
  YZ(1, 2),
  /** From above, a slice for each step in z. */
  STACK(0, 1);

  /** 0, 1 or 2 for x, y or z. */
  public final int across;

  public final int along;

  View(int across, int along) {
    this.across = across;
    this.along = along;
  }

  public boolean isSide() {
    return along == 2;
  }
}
