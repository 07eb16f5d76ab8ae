package org.offgrid.solver;

/**
 * The negative log-likelihood of Poisson counts. The caller fills the counts, the trust and the
 * model's background, which must be positive, and then calls {@link #refresh}.
 */
public final class PoissonLikelihood implements DataTerm {
  /** Up to here, four terms of atanh's series are good to 1e-6, at a tenth of a log's cost. */
  private static final double SERIES_LIMIT = 0.25;

  private static final double ROUNDING = Math.ulp(1.0);

  private final Layout layout;
  private final double[] counts;
  private final double[] trust;
  private final double[] model;
  private final double[] pending;
  private final double[] weights;
  private final double[] score;

  public PoissonLikelihood(Layout layout) {
    this.layout = layout;
    counts = new double[layout.size()];
    trust = new double[layout.size()];
    model = new double[layout.size()];
    pending = new double[layout.size()];
    weights = new double[layout.size()];
    score = new double[layout.size()];
  }

  /** The measured counts. They need be neither whole nor positive. */
  public double[] counts() {
    return counts;
  }

  /** 1 for a measurement that counts, 0 for one that carries no weight. */
  public double[] trust() {
    return trust;
  }

  /** The expected counts: background plus spikes. */
  public double[] model() {
    return model;
  }

  /** Recomputes weights and score in {@code [start, end)} after a direct change of the arrays. */
  public void refresh(int start, int end) {
    for (int i = start; i < end; i++) {
      double weight = trust[i] / model[i];
      weights[i] = weight;
      score[i] = (counts[i] - model[i]) * weight;
    }
  }

  @Override
  public double[] pending() {
    return pending;
  }

  @Override
  public double apply(Box box) {
    double change = 0;
    for (int plane = 0; plane < layout.planes; plane++) {
      for (int y = box.top; y < box.bottom; y++) {
        int start = layout.index(box.left, y, plane);
        change += applyRow(start, start + box.width());
      }
    }
    return change;
  }

  private double applyRow(int start, int end) {
    double change = 0;
    for (int i = start; i < end; i++) {
      double step = pending[i];
      double before = model[i];
      // Taking away a vast spike can leave a rounding error that exceeds the background.
      double after = before + step > 0 ? before + step : ROUNDING * before;
      // One division serves both 1 / after and step / (after + before).
      double sum = after + before;
      double reciprocal = 1 / (after * sum);
      double weight = trust[i] * sum * reciprocal;
      double t = step * after * reciprocal;
      double t2 = t * t;
      double logRatio =
          t2 < SERIES_LIMIT * SERIES_LIMIT
              ? t * (2 + t2 * (2.0 / 3 + t2 * (2.0 / 5 + t2 * (2.0 / 7))))
              : Math.log(after / before);
      change += trust[i] * (step - counts[i] * logRatio);
      pending[i] = 0;
      model[i] = after;
      weights[i] = weight;
      score[i] = (counts[i] - after) * weight;
    }
    return change;
  }

  @Override
  public double[] score() {
    return score;
  }

  @Override
  public double[] weights() {
    return weights;
  }
}
