package org.offgrid.solver;

/**
 * The criterion for noiseless data. The price of a spike falls with the residual, so strong spikes
 * settle before weak ones are sought, and stops falling at the data's rounding error.
 */
public final class ExactRecovery implements Criterion {
  /** Thirty times the rounding error of 32-bit data, relative to its largest value. */
  private static final double ROUNDING = 2e-6;

  private static final double SHARE_OF_RESIDUAL = 5e-4;
  private static final double LEAST_FALL = 0.1;

  private final LeastSquares term;
  private final double target;
  private final double halfSquaredSignificance;
  private final double roundingPrice;
  private double price;

  /**
   * Starts from a term whose model is empty.
   *
   * @param significance how many standard deviations of the residual a spike must stand above it,
   *     which ends the search if the data do hold noise
   * @param target the squared residual at which to stop, or 0 to run to rounding error
   */
  public ExactRecovery(LeastSquares term, double significance, double target) {
    this.term = term;
    this.target = target;
    this.halfSquaredSignificance = significance * significance / 2;
    double largest = 0;
    for (double value : term.residual()) {
      largest = Math.max(largest, Math.abs(value));
    }
    // A spike that explains less than the target is as good as rounding error.
    roundingPrice = Math.max(Math.pow(ROUNDING * largest, 2), target / 2) + Double.MIN_NORMAL;
    price = Double.POSITIVE_INFINITY;
    follow();
  }

  @Override
  public double price() {
    return price;
  }

  @Override
  public double tolerance() {
    return price * (price <= roundingPrice ? 1e-5 : 1e-3);
  }

  @Override
  public boolean isMet() {
    return term.squaredResidual() <= target;
  }

  @Override
  public boolean follow() {
    double before = price;
    double squared = term.squaredResidual();
    double noisePrice = halfSquaredSignificance * squared / term.size();
    double wanted = Math.min(LEAST_FALL * price, SHARE_OF_RESIDUAL * squared);
    price = Math.min(price, Math.max(wanted, Math.max(noisePrice, roundingPrice)));
    return price <= roundingPrice && before > roundingPrice || price < 0.9 * before;
  }
}
