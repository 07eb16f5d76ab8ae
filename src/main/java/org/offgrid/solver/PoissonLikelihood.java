package org.offgrid.solver;

import java.util.Arrays;
import java.util.List;
import org.offgrid.image.Box;
import org.offgrid.kernel.Counts;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Window;

/**
 * The negative log-likelihood of Poisson counts. The caller fills the counts, the trust and the
 * model's background, which must be positive, and then calls {@link #refresh}.
 */
public final class PoissonLikelihood implements DataTerm {

  public final Layout layout;
  private final Counts arrays;
  private final Window window;
  private final float[] changes;
  private float[] ones;

  public PoissonLikelihood(Layout layout) {
    this.layout = layout;
    arrays = new Counts(layout.size());
    window = new Window(layout.width);
    changes = new float[layout.width + Kernels.PADDING];
  }

  /** The measured counts. They need be neither whole nor positive. */
  public float[] counts() {
    return arrays.measured;
  }

  /** 1 for a measurement that counts, 0 for one that carries no weight. */
  public float[] trust() {
    return arrays.trust;
  }

  /** The expected counts: background plus spikes. */
  public float[] model() {
    return arrays.model;
  }

  /** Recomputes weights and score in {@code [start, end)} after a direct change of the arrays. */
  public void refresh(int start, int end) {
    float[] counts = arrays.measured;
    float[] trust = arrays.trust;
    float[] model = arrays.model;
    float[] weights = arrays.weights;
    float[] score = arrays.score;
    for (int i = start; i < end; i++) {
      float weight = trust[i] / model[i];
      weights[i] = weight;
      score[i] = (counts[i] - model[i]) * weight;
    }
  }

  /** Changes of the model that have not been applied yet. */
  public float[] pending() {
    return arrays.pending;
  }

  @Override
  public void add(Atom atom, double amplitude) {
    ((PixelAtom) atom).addTo(arrays.pending, amplitude);
  }

  @Override
  public void correlate(Atom atom, double[] products) {
    ((PixelAtom) atom).correlate(arrays.score, products);
  }

  @Override
  public boolean correlateSecondOrder(Atom atom, double[] products) {
    ((PixelAtom) atom).correlateSecondOrder(arrays.score, products);
    return true;
  }

  @Override
  public void gram(Atom first, Atom second, double[] products) {
    ((PixelAtom) first).gram((PixelAtom) second, arrays.weights, products);
  }

  @Override
  public boolean isNoisy() {
    return true;
  }

  @Override
  public void plainGram(Atom atom, double[] products) {
    ones = ones == null ? layout.newOnes() : ones;
    ((PixelAtom) atom).gram((PixelAtom) atom, ones, products);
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

  /** The weighted residual. */
  public float[] score() {
    return arrays.score;
  }

  @Override
  public float[] roughScore(Box box) {
    return arrays.score;
  }

  @Override
  public float[] weights() {
    return arrays.weights;
  }

  /** Adds a change to the model in {@code [start, end)}, and refreshes that range. */
  public void shift(float[] change, int start, int end) {
    shift(change, 1, start, end);
  }

  /** The same for a multiple of the change. */
  public void shift(float[] change, float factor, int start, int end) {
    float[] model = arrays.model;
    for (int i = start; i < end; i++) {
      // Where a vast spike has been, its rounding error may exceed what is left.
      model[i] = Math.max(model[i] + factor * change[i], Counts.LEAST);
    }
    refresh(start, end);
  }

  /** Takes over another term's counts, trust and model. The caller refreshes. */
  public void copy(PoissonLikelihood other) {
    System.arraycopy(other.counts(), 0, counts(), 0, layout.size());
    System.arraycopy(other.trust(), 0, trust(), 0, layout.size());
    System.arraycopy(other.model(), 0, model(), 0, layout.size());
  }

  /** Becomes the likelihood of several frames' sum. What one of them ignores is ignored. */
  public void sum(List<PoissonLikelihood> frames) {
    copy(frames.get(0));
    for (PoissonLikelihood frame : frames.subList(1, frames.size())) {
      for (int i = 0, size = layout.size(); i < size; i++) {
        arrays.measured[i] += frame.arrays.measured[i];
        arrays.trust[i] *= frame.arrays.trust[i];
        arrays.model[i] += frame.arrays.model[i];
      }
    }
    refresh(0, layout.size());
  }

  /** Adds the pending changes to the whole model, without the cost of finding the loss's change. */
  public void absorb() {
    shift(arrays.pending, 0, layout.size());
    Arrays.fill(arrays.pending, 0);
  }
}
