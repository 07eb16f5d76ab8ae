package org.offgrid.solver;

/** A place where a spike may be missing. Peaks sort strongest first. */
public final class Peak implements Comparable<Peak> {
  final double[] position;
  final double correlation;

  public Peak(double[] position, double correlation) {
    this.position = position;
    this.correlation = correlation;
  }

  public double position(int axis) {
    return position[axis];
  }

  @Override
  public int compareTo(Peak other) {
    return Double.compare(other.correlation, correlation);
  }
}
