package org.offgrid.depthmap;

import java.util.Arrays;
import org.offgrid.image.GaussianBlur;

/**
 * Fits each pixel's photons and height to its planes, by Fisher scoring of the Poisson likelihood
 * from a guess that its neighbours give. A dim pixel takes one step, whose result is unbiased
 * however noisy it is. So a mean of heights weighed by their information is the fit to all their
 * pixels together.
 */
final class PixelFit {
  private static final GaussianBlur NEIGHBOURS = new GaussianBlur(2);
  private static final GaussianBlur NEIGHBOURS_SQUARED = NEIGHBOURS.squared();
  private static final double POOLED_PIXELS = 1 / NEIGHBOURS_SQUARED.sum();
  private static final int MOST_STEPS = 5;

  /** Another step follows one of more than so many standard errors, and nm. */
  private static final double CLEAR_STEP = 4;

  private static final double LEAST_STEP_NM = 3;

  /** No depth model is better than this share of a plane's light, so less is no misfit. */
  private static final double MODEL_ERROR = 0.003;

  /** In nm, with the inverse of its variance. Both are 0 for a pixel with no signal. */
  final float[][] height;

  final float[][] information;

  /** The variance in nm² that the noise of the illumination adds, and smoothing leaves. */
  final float[][] sharedVariance;

  /** The reduced chi-square of the residuals' local means. */
  final float[][] misfit;

  private final Tile tile;
  private final Signal signal;
  private final float[][][] residuals;
  private final float[][] first;
  private final float[][] second;
  private final double[] lightVariance;

  // One pixel's planes: the variance and its inverse, the model's share and slope, and the counts.
  private final double[] variances;
  private final double[] weights;
  private final double[] shares;
  private final double[] slopes;
  private final double[] counts;

  // Its fit: counts = amount * shares + shift * slopes.
  private double amount;
  private double shift;
  private double shiftInformation;

  PixelFit(Tile tile, Signal signal) {
    this.tile = tile;
    this.signal = signal;
    int planes = tile.counts.length;
    height = tile.image();
    information = tile.image();
    sharedVariance = tile.image();
    misfit = tile.image();
    first = tile.image();
    second = tile.image();
    // A pixel's background is not needed after its fit.
    residuals = signal.background;
    variances = new double[planes];
    weights = new double[planes];
    shares = new double[planes];
    slopes = new double[planes];
    counts = new double[planes];
    lightVariance = new double[planes];
    Arrays.setAll(lightVariance, plane -> Math.pow(tile.illumination.error(plane), 2));
  }

  void run(ShareTable table) {
    NEIGHBOURS.apply(signal.rankSum, first);
    NEIGHBOURS.apply(signal.total, second);
    for (int y = 0; y < tile.height; y++) {
      for (int x = 0; x < tile.width; x++) {
        if (signal.level[y][x] > 0) {
          fit(x, y, table);
        } else {
          clear(x, y);
        }
      }
    }
    measureMisfit();
  }

  private void clear(int x, int y) {
    height[y][x] = 0;
    information[y][x] = 0;
    first[y][x] = 0;
    for (float[][] plane : residuals) {
      plane[y][x] = 0;
    }
  }

  private void fit(int x, int y, ShareTable table) {
    double level = signal.level[y][x];
    int row = table.rowOfRank(first[y][x] / Math.max(second[y][x], Float.MIN_NORMAL));
    for (int step = 1; ; step++) {
      solve(x, y, table, row, level);
      boolean isClear =
          shift * shift * shiftInformation > CLEAR_STEP * CLEAR_STEP
              && Math.abs(shift) > LEAST_STEP_NM * level
              && amount > 0;
      int next = isClear ? table.rowNear(table.height(row) + shift / amount) : row;
      if (next == row || step == MOST_STEPS) {
        break;
      }
      row = next;
      level = amount;
    }
    if (!(shiftInformation > 0)) {
      clear(x, y);
      return;
    }
    height[y][x] = (float) (table.height(row) + shift / level);
    information[y][x] = (float) (level * level * shiftInformation);
    first[y][x] = 1;
    keepResiduals(x, y, level);
  }

  /** Weighted least squares, with the variances that a level at the height of a row implies. */
  private void solve(int x, int y, ShareTable table, int row, double level) {
    double shareShare = 0;
    double shareSlope = 0;
    double slopeSlope = 0;
    double shareData = 0;
    double slopeData = 0;
    for (int k = 0; k < weights.length; k++) {
      double light = tile.light[k][y][x];
      double share = light * table.shares[row][k];
      double slope = light * table.slopes[row][k];
      variances[k] = level * share + signal.background[k][y][x];
      double weight = 1 / variances[k];
      double count = tile.counts[k][y][x];
      shareShare += weight * share * share;
      shareSlope += weight * share * slope;
      slopeSlope += weight * slope * slope;
      shareData += weight * share * count;
      slopeData += weight * slope * count;
      weights[k] = weight;
      shares[k] = share;
      slopes[k] = slope;
      counts[k] = count;
    }
    double overlap = shareSlope / shareShare;
    shiftInformation = slopeSlope - overlap * shareSlope;
    shift = (slopeData - overlap * shareData) / shiftInformation;
    amount = shareData / shareShare - overlap * shift;
    for (int k = 0; k < weights.length; k++) {
      counts[k] -= amount * shares[k] + shift * slopes[k];
      slopes[k] -= overlap * shares[k];
    }
  }

  /** Errors that neighbours share do not shrink in a local mean, so they count that much more. */
  private void keepResiduals(int x, int y, double level) {

    double shared = 0;
    for (int k = 0; k < weights.length; k++) {
      double light = level * shares[k];
      double error = POOLED_PIXELS * light * light * (MODEL_ERROR * MODEL_ERROR + lightVariance[k]);
      residuals[k][y][x] = (float) counts[k] / (float) Math.sqrt((float) (variances[k] + error));
      double pull = weights[k] * slopes[k] * shares[k];
      shared += pull * pull * lightVariance[k];
    }
    sharedVariance[y][x] = (float) (shared / (shiftInformation * shiftInformation));
  }

  private void measureMisfit() {
    for (float[] row : misfit) {
      Arrays.fill(row, 0);
    }
    for (float[][] plane : residuals) {
      NEIGHBOURS.apply(plane, second);
      for (int y = 0; y < tile.height; y++) {
        addSquares(misfit[y], second[y]);
      }
    }
    NEIGHBOURS_SQUARED.apply(first, second);
    float freedom = residuals.length > 2 ? residuals.length - 2 : Float.NaN;
    for (int y = 0; y < tile.height; y++) {
      for (int x = 0; x < tile.width; x++) {
        misfit[y][x] /= freedom * second[y][x];
      }
    }
  }

  private static void addSquares(float[] sum, float[] values) {
    for (int x = 0; x < sum.length; x++) {
      sum[x] += values[x] * values[x];
    }
  }
}
