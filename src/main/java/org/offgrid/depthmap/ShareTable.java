package org.offgrid.depthmap;

import java.util.Arrays;
import org.offgrid.InputException;
import org.offgrid.optics.DepthProfile;

/**
 * The depth profile at close heights, with the bleaching of one sweep. It reaches past both bounds,
 * so that noise around a bound averages out before the result is held to it.
 */
final class ShareTable {
  private static final double OVERREACH_NM = 100;
  private static final int ROWS = 1024;

  /** For each row: each plane's share, and its derivative in 1/nm. */
  final float[][] shares;

  final float[][] slopes;

  /** With these weights, the mean over a pixel's photons rises with its height. */
  final float[] ranks;

  /** The greatest height that can be told, in nm. */
  final double top;

  private final double step;
  private final double[] meanRanks;

  ShareTable(DepthProfile profile, double maxDepth, double bleaching) {
    int planes = profile.planes();
    step = (maxDepth + 2 * OVERREACH_NM) / (ROWS - 1);
    shares = new float[ROWS][planes];
    slopes = new float[ROWS][planes];
    for (int row = 0; row < ROWS; row++) {
      fill(row, profile, bleaching);
    }
    int typical = row(Math.min(maxDepth / 2, OVERREACH_NM));
    ranks = new float[planes];
    for (int k = 0; k < planes; k++) {
      ranks[k] = slopes[typical][k] / Math.max(shares[typical][k], Float.MIN_NORMAL);
    }
    double[] means = new double[ROWS];
    int count = 0;
    // Far up, light that is not evanescent takes over, and the shares return to those at the glass.
    do {
      for (int k = 0; k < planes; k++) {
        means[count] += (double) ranks[k] * shares[count][k];
      }
    } while ((count == 0 || means[count] > means[count - 1]) && ++count < ROWS);
    meanRanks = Arrays.copyOf(means, count);
    top = Math.min(maxDepth, height(count - 1));
    if (top <= 0) {
      throw new InputException(
          "The planes cannot tell heights apart: a depth map needs different angles or depths.");
    }
  }

  private void fill(int row, DepthProfile profile, double bleaching) {
    double[] share = new double[profile.planes()];
    double[] slope = new double[share.length];
    profile.shares(height(row), share, slope);
    double sum = 0;
    double sumSlope = 0;
    for (int k = 0; k < share.length; k++) {
      share[k] *= Math.pow(1 - bleaching, k);
      slope[k] *= Math.pow(1 - bleaching, k);
      sum += share[k];
      sumSlope += slope[k];
    }
    for (int k = 0; k < share.length; k++) {
      shares[row][k] = (float) (share[k] / sum);
      slopes[row][k] = (float) ((slope[k] - share[k] * sumSlope / sum) / sum);
    }
  }

  double height(int row) {
    return row * step - OVERREACH_NM;
  }

  /** The row nearest to a height that can be told. */
  int rowNear(double z) {
    return Math.min(row(z), meanRanks.length - 1);
  }

  /** A first guess, from the mean of the {@link #ranks} over some photons. */
  int rowOfRank(double meanRank) {
    int found = Arrays.binarySearch(meanRanks, meanRank);
    return Math.min(found < 0 ? -found - 1 : found, meanRanks.length - 1);
  }

  private int row(double z) {
    return (int) Math.max(0, (z + OVERREACH_NM) / step + 0.5);
  }
}
