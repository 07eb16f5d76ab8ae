package org.offgrid.track;

import java.util.List;
import org.offgrid.psf.Spot;
import org.offgrid.solver.BlurPrior;
import org.offgrid.solver.PoissonLikelihood;

/**
 * Fits the one blur that some emitters share: the frames of a burst, or the emitters of a track.
 */
final class Widths {
  /** A step changes a spot's variance by at most this share. */
  private static final double MOST_CHANGE = 0.4;

  private Widths() {}

  /**
   * Takes Newton's step, with the counts free as in a spike's. The caller descends next, since
   * counts and blur trade against each other.
   */
  static void refit(FittedField field, List<Emitter> sharing) {
    BlurPrior prior = field.instrument.tolerance.blurs;
    double[] products = new double[16];
    double curvature = Double.MIN_NORMAL;
    double pull = 0;
    double blurs = 0;
    int wide = 0;
    for (Emitter emitter : sharing) {
      wide += prior.isWide(emitter.blur) ? 1 : 0;
    }
    boolean isWide = 2 * wide > sharing.size();
    if (!isWide && wide == 0 && prior.spread == 0) {
      return;
    }
    field.loss();
    for (Emitter emitter : sharing) {
      for (int frame = emitter.first; frame < emitter.end; frame++) {
        PoissonLikelihood term = field.terms.get(frame);
        for (int plane = 0; plane < field.planes; plane++) {
          Spot spot = emitter.spot(plane);
          double count = emitter.count(frame, plane);
          spot.gram(spot, term.weights(), field.start(plane), products);
          double slopes = (products[field.components + 1] + products[2 * field.components + 2]) / 2;
          double own = count * count * slopes * slopes / (products[0] + Double.MIN_NORMAL);
          spot.correlateBends(term.score(), field.start(plane), products);
          curvature += own;
          blurs += own * emitter.blur;
          pull += count * (products[0] + products[2]) / 2;
        }
      }
    }
    double most = MOST_CHANGE * (Math.pow(field.instrument.psf.width(), 2) + blurs / curvature);
    double best = blurs / curvature + Math.max(-most, Math.min(pull / curvature, most));
    double shrinkage = isWide ? 0 : 1 / (1 + curvature * prior.spread * prior.spread);
    double blur =
        prior.spread == 0 && !isWide ? prior.usual : best + shrinkage * (prior.usual - best);
    for (Emitter emitter : sharing) {
      field.change(emitter, () -> emitter.blur = Math.min(blur, emitter.spot(0).mostBlur()));
    }
  }
}
