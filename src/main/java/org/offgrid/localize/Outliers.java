package org.offgrid.localize;

import org.offgrid.localize.Defects.Kind;
import org.offgrid.solver.Layout;

/** Finds hot and dead pixels: those that differ from their neighbours more than light can. */
final class Outliers {
  /** In standard deviations: noise gets this far once in 50 million pixels. */
  private static final double DEVIATIONS = 5.5;

  /** A pixel under this share of its model is suspect. */
  private static final double DEAD_SHARE = 0.5;

  /** A pixel may rightly be this many times its model, if the PSF is not quite Gaussian. */
  private static final double FITTED_SLACK = 1.5;

  /** A bad row or column differs in one direction only. So does an Airy ring, but less sharply. */
  private static final double LINE_FACTOR = 4;

  private final Exposure exposure;
  private final Layout layout;
  private final double[] counts;
  private final double[] model;
  private final double[] trust;

  /** The most by which a spot's pixel can exceed the mean of its two neighbours in a line. */
  private final double steepness;

  /** For a PSF whose width is given in pixels. */
  Outliers(Exposure exposure, double sigma) {
    this.exposure = exposure;
    layout = exposure.layout;
    counts = exposure.term.counts();
    model = exposure.term.model();
    trust = exposure.term.trust();
    steepness = Math.max(2, 1.3 * Math.exp(1 / (2 * sigma * sigma + 1.0 / 6)));
  }

  /**
   * Takes the weight from outliers, and returns whether there were any.
   *
   * @param fitted whether the model holds spots, and not just the background
   */
  boolean mask(boolean fitted) {
    double[] score = exposure.term.score();
    boolean found = false;
    for (int i = 0; i < score.length; i++) {
      if (score[i] * (counts[i] - model[i]) > DEVIATIONS * DEVIATIONS && isOutlier(i, fitted)) {
        exposure.ignore(i, score[i] > 0 ? Kind.HOT : Kind.DEAD);
        exposure.term.refresh(i, i + 1);
        found = true;
      }
    }
    return found;
  }

  private boolean isOutlier(int i, boolean fitted) {
    double slack = fitted ? FITTED_SLACK : 1;
    int x = i % layout.width;
    int y = i / layout.width % layout.height;
    double across = x > 0 && x < layout.width - 1 ? meanResidual(i - 1, i + 1) : Double.NaN;
    double down =
        y > 0 && y < layout.height - 1
            ? meanResidual(i - layout.width, i + layout.width)
            : Double.NaN;
    boolean corner = (x == 0 || x == layout.width - 1) && (y == 0 || y == layout.height - 1);
    if (corner && layout.width > 1 && layout.height > 1) {
      // A spot beyond the corner falls off more steeply than one between two pixels.
      across = 3 * meanResidual(x == 0 ? i + 1 : i - 1, i + (y == 0 ? 1 : -1) * layout.width);
    }
    return disagrees(i, across, slack, steepness) && disagrees(i, down, slack, steepness)
        || !fitted && disagrees(i, across, slack, LINE_FACTOR * steepness)
        || !fitted && disagrees(i, down, slack, LINE_FACTOR * steepness);
  }

  private boolean disagrees(int i, double neighbours, double slack, double ratio) {
    if (counts[i] > model[i]) {
      double most = slack * model[i] + ratio * Math.max(neighbours, 0);
      return 2 * (Math.sqrt(counts[i]) - Math.sqrt(most)) > DEVIATIONS;
    }
    double least = DEAD_SHARE * model[i] + ratio * Math.min(neighbours, 0);
    return least - counts[i] > DEVIATIONS * Math.sqrt(DEAD_SHARE * model[i]);
  }

  /** NaN, which agrees with everything, if either pixel has no weight. */
  private double meanResidual(int first, int second) {
    return trust[first] * trust[second] == 0
        ? Double.NaN
        : (counts[first] - model[first] + counts[second] - model[second]) / 2;
  }
}
