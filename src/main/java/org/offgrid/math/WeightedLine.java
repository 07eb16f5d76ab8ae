package org.offgrid.math;

/** The straight line that fits weighted points best. */
public final class WeightedLine {
  private double total;
  private double sumX;
  private double sumY;
  private double sumXx;
  private double sumXy;

  /** The weight is one over the variance of y. */
  public void add(double x, double y, double weight) {
    total += weight;
    sumX += weight * x;
    sumY += weight * y;
    sumXx += weight * x * x;
    sumXy += weight * x * y;
  }

  public double meanX() {
    return sumX / total;
  }

  public double meanY() {
    return sumY / total;
  }

  public double slope() {
    return (sumXy - sumX * meanY()) * slopeVariance();
  }

  /** Vast, but finite, if all points have one x other than 0. */
  public double slopeVariance() {
    return 1 / Math.max(sumXx - sumX * meanX(), 1e-12 * sumXx);
  }

  public double at(double x) {
    return meanY() + slope() * (x - meanX());
  }

  public double varianceAt(double x) {
    return 1 / total + (x - meanX()) * (x - meanX()) * slopeVariance();
  }
}
