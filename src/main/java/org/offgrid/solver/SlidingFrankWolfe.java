package org.offgrid.solver;

import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * Sliding Frank-Wolfe, which minimizes the loss plus lambda times the sum of the amplitudes. Unless
 * it is given, lambda is the correlation at which a lone spike pays the criterion's price. It is
 * then lifted at the end, so that the descent that follows undoes the amplitudes' shrinkage.
 */
final class SlidingFrankWolfe implements Solver {
  /** Lambda alone decides which spikes stay. This share of the price only tells them from zero. */
  private static final double ZERO_SHARE = 0.01;

  private final Estimate estimate;
  private final Criterion criterion;
  private final OptionalDouble lambda;
  private final Certificate certificate;
  private final Pursuit pursuit;
  private final Solver slide;

  /** Slides with the descent that {@code descents} makes for a criterion. */
  SlidingFrankWolfe(
      Estimate estimate,
      Criterion criterion,
      OptionalDouble lambda,
      Function<Criterion, Solver> descents) {
    this.estimate = estimate;
    this.criterion = criterion;
    this.lambda = lambda;
    Criterion nonzero = new Nonzero();
    certificate = new Certificate(estimate, nonzero);
    slide = descents.apply(nonzero);
    pursuit = new Pursuit(estimate, nonzero, certificate, slide);
  }

  /** The descent under the penalty. */
  Solver slide() {
    return slide;
  }

  @Override
  public StopReason solve(Monitor monitor) {
    estimate.setPenalty(
        lambda.orElse(Math.sqrt(2 * criterion.price()) * certificate.typicalNorm()));
    StopReason reason = pursuit.solve(monitor);
    estimate.setPenalty(lambda.orElse(0));
    return reason;
  }

  /** The criterion at the price of a spike that is not zero. */
  private final class Nonzero implements Criterion {
    @Override
    public double price() {
      return ZERO_SHARE * criterion.price();
    }

    @Override
    public double tolerance() {
      return criterion.tolerance();
    }

    @Override
    public boolean isMet() {
      return criterion.isMet();
    }
  }
}
