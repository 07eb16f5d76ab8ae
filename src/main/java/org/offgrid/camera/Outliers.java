package org.offgrid.camera;

import org.offgrid.camera.Defects.Kind;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.solver.Layout;

/**
 * Finds hot and dead pixels and cosmic rays in one patch: pixels that differ from their neighbours
 * more than light can. A pixel's fault shows in every plane, so it is sought in their sum.
 */
public final class Outliers {
  /** In standard deviations: noise gets this far once in 50 million pixels. */
  private static final double DEVIATIONS = 5.5;

  // A pixel may rightly lie between these shares of its model, if the PSF is not quite Gaussian.
  private static final double LEAST_SHARE = 0.5;
  private static final double MOST_SHARE = 1.5;

  private static final int MOST_SWEEPS = 6;

  private final Exposure exposure;
  private final int width;
  private final int height;
  private final CosmicRays strikes;
  private final int[] suspects;
  private int suspectCount;
  private float[] variance;
  private double strongestPixel;
  private boolean foundAny;

  /**
   * The most by which a spot's pixel can rise above its corner neighbours, over what its sides do.
   */
  private final double steepness;

  /** The share of a spot that its brightest pixel holds, on average. */
  private final double peakShare;

  /** For a PSF whose width is given in pixels. */
  public Outliers(Exposure exposure, double sigma) {
    this.exposure = exposure;
    width = exposure.layout.width;
    height = exposure.layout.height;
    suspects = new int[width * height + 1];
    strikes = new CosmicRays(exposure, sigma);
    peakShare = 1 / (2 * Math.PI * (sigma * sigma + 1.0 / 6));
    steepness = 1.3 * (1 + Math.exp(1 / (2 * sigma * sigma + 1.0 / 6)));
  }

  /**
   * Takes the weight from outliers, and returns whether there were any.
   *
   * @param fitted whether the model holds spots, and not just the background
   */
  public boolean mask(boolean fitted) {
    boolean found = false;
    float[] score = listSuspects();
    // A speck's brightest part can hide the rest.
    for (int sweep = 0; sweep < MOST_SWEEPS && !fitted && maskSpecks(score); sweep++) {
      found = true;
      score = listSuspects();
    }
    strongestPixel = 0;
    for (int k = 0; k < suspectCount; k++) {
      int i = suspects[k];
      if (!isOnSpot(score, i) && isOutlier(i, fitted)) {
        ignore(i);
        found = true;
      } else if (score[i] * score[i] > strongestPixel * variance[i]) {
        strongestPixel = score[i] * score[i] / variance[i];
      }
    }
    foundAny = found || fitted && foundAny;
    return found;
  }

  private boolean maskSpecks(float[] score) {
    for (int k = 0; k < suspectCount; k++) {
      strikes.suspect(score, suspects[k]);
    }
    return strikes.settle(score, this::ignore);
  }

  /**
   * Takes the weight from the pixel under a faint spot, if that pixel alone explains more than the
   * spot does. Such a pixel is too faint for {@link #mask}.
   */
  public boolean maskIfSharper(double x, double y, double amplitude, double strength) {
    if (x < 1 || y < 1 || x >= width - 1 || y >= height - 1) {
      return false;
    }
    int i = (int) y * width + (int) x;
    double without = model(i) - peakShare * amplitude;
    double with = Math.max(0, model(i) + residual(i));
    double around = residual(i - 1) + residual(i + 1) + residual(i - width) + residual(i + width);
    boolean sharper =
        around < 0 && without > 0 && 2 * (Math.sqrt(with) - Math.sqrt(without)) > strength;
    if (sharper) {
      ignore(i);
    }
    return sharper;
  }

  /** Whether {@link #mask} has found an outlier in this patch. */
  public boolean foundAny() {
    return foundAny;
  }

  /** The largest squared signal-to-noise ratio of a sound pixel, at the last {@link #mask}. */
  public double strongestPixel() {
    return strongestPixel;
  }

  private double residual(int pixel) {
    return exposure.residual(pixel);
  }

  private double model(int pixel) {
    return exposure.model(pixel);
  }

  /** Lists the pixels that differ from the model by more than noise, and returns the score. */
  private float[] listSuspects() {
    float[] score = exposure.scoreOfAllPlanes();
    variance = exposure.weightOfAllPlanes();
    suspectCount =
        KernelChoice.current()
            .listBeyond(
                score,
                variance,
                (float) (DEVIATIONS * DEVIATIONS),
                width,
                width * height,
                suspects);
    return score;
  }

  /** A quick acquittal for most suspects: their neighbours follow them in both directions. */
  private boolean isOnSpot(float[] score, int i) {
    return i >= width
        && i < (height - 1) * width
        && (score[i - 1] + score[i + 1]) * score[i] > score[i] * score[i]
        && (score[i - width] + score[i + width]) * score[i] > score[i] * score[i];
  }

  private void ignore(int pixel) {
    Kind kind = residual(pixel) > 0 ? Kind.HOT : Kind.DEAD;
    Layout layout = exposure.layout;
    for (int i = pixel; i < layout.size(); i += width * height) {
      if (exposure.term.trust()[i] > 0) {
        exposure.ignore(i, kind);
        exposure.term.refresh(i, i + 1);
      }
    }
  }

  private boolean isOutlier(int i, boolean fitted) {
    int x = i % width;
    int y = i / width;
    // At an edge the one neighbour stands for both.
    int left = x > 0 ? i - 1 : i + Math.min(1, width - 1);
    int right = x < width - 1 ? i + 1 : left;
    int above = y > 0 ? i - width : i + Math.min(1, height - 1) * width;
    int below = y < height - 1 ? i + width : above;
    return disagrees(i, left, right, fitted) && disagrees(i, above, below, fitted);
  }

  private boolean disagrees(int i, int first, int second, boolean fitted) {
    // Beside a saturated core, light does fall steeply.
    if (exposure.hasSaturation() && (exposure.isIgnored(first) || exposure.isIgnored(second))) {
      return false;
    }
    double neighbours = (residual(first) + residual(second)) / 2;

    double counts = model(i) + residual(i);
    if (residual(i) > 0) {
      // A spot beyond an edge falls off more steeply than one between two pixels.
      double ratio = first == second ? 2 * steepness : steepness;
      double most = (fitted ? MOST_SHARE : 1) * model(i) + Math.max(0, ratio * neighbours);
      return 2 * (Math.sqrt(counts) - Math.sqrt(most)) > DEVIATIONS;
    }
    double least = LEAST_SHARE * model(i) + steepness * Math.min(neighbours, 0);
    return least - counts > DEVIATIONS * Math.sqrt(LEAST_SHARE * model(i));
  }
}
