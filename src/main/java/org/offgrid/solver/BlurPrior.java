package org.offgrid.solver;

/**
 * How much wider than a point's the spots of a sample are. A spot's <em>blur</em> is the variance
 * that it adds along x and along y, in the domain's unit squared. Most blurs are normally
 * distributed, and any other costs a fixed price. Immutable.
 */
public final class BlurPrior {
  /** Every spot is a point. */
  public static final BlurPrior POINTS = new BlurPrior(0, 0, Double.POSITIVE_INFINITY);

  public final double usual;
  public final double spread;

  /** In log-likelihood. */
  public final double price;

  public BlurPrior(double usual, double spread, double price) {
    this.usual = usual;
    this.spread = spread;
    this.price = price;
  }

  /** Minus the logarithm of the prior, from 0 for the usual blur. */
  public double cost(double blur) {
    double deviations = blur == usual ? 0 : (blur - usual) / spread;
    return Math.min(price, deviations * deviations / 2);
  }

  /** Whether a blur is not one of the usual ones. */
  public boolean isWide(double blur) {
    return cost(blur) == price;
  }
}
