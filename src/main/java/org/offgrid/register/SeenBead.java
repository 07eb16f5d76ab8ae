package org.offgrid.register;

/** A bead in one view. */
public final class SeenBead {
  final int field;
  final double x;
  final double y;

  /** Along each axis. */
  final double variance;

  public SeenBead(int field, double x, double y, double variance) {
    this.field = field;
    this.x = x;
    this.y = y;
    this.variance = variance;
  }

  double distanceTo(SeenBead other) {
    return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
  }

  SeenBead movedTo(double[] place) {
    return new SeenBead(field, place[0], place[1], variance);
  }
}
