package org.offgrid.solver;

import java.util.Arrays;
import org.offgrid.kernel.Counts;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Window;

/**
 * The negative log-likelihood of Poisson counts. The caller fills the counts, the trust and the
 * model's background, which must be positive, and then calls {@link #refresh}.
 */
public final class PoissonLikelihood implements DataTerm {
  private final Layout layout;
  private final Counts arrays;
  private final Window window;
  private final double[] changes;

  public PoissonLikelihood(Layout layout) {
    this.layout = layout;
    arrays = new Counts(layout.size());
    window = new Window(layout.width);
    changes = new double[layout.width + Kernels.PADDING];
  }

  /** The measured counts. They need be neither whole nor positive. */
  public double[] counts() {
    return arrays.measured;
  }

  /** 1 for a measurement that counts, 0 for one that carries no weight. */
  public double[] trust() {
    return arrays.trust;
  }

  /** The expected counts: background plus spikes. */
  public double[] model() {
    return arrays.model;
  }

  /** Recomputes weights and score in {@code [start, end)} after a direct change of the arrays. */
  public void refresh(int start, int end) {
    double[] counts = arrays.measured;
    double[] trust = arrays.trust;
    double[] model = arrays.model;
    double[] weights = arrays.weights;
    double[] score = arrays.score;
    for (int i = start; i < end; i++) {
      double weight = trust[i] / model[i];
      weights[i] = weight;
      score[i] = (counts[i] - model[i]) * weight;
    }
  }

  @Override
  public double[] pending() {
    return arrays.pending;
  }

  @Override
  public double apply(Box box) {
    Arrays.fill(changes, 0, box.width() + Kernels.PADDING, 0);
    for (int plane = 0; plane < layout.planes; plane++) {
      window.set(layout.index(box.left, box.top, plane), box.width(), box.height());
      KernelChoice.current().applyCounts(arrays, window, changes);
    }
    return Kernels.total(changes, box.width());
  }

  @Override
  public double[] score() {
    return arrays.score;
  }

  @Override
  public double[] weights() {
    return arrays.weights;
  }
}
