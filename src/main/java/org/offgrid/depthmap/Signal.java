package org.offgrid.depthmap;

import java.util.Arrays;
import org.offgrid.image.GaussianBlur;

/** What a tile holds above the background, and the pixels at which that is more than noise. */
final class Signal {
  private static final double FINE_SIGMA = 0.8;
  private static final double COARSE_SIGMA = 2.5;
  private static final GaussianBlur FINE = new GaussianBlur(FINE_SIGMA);
  private static final GaussianBlur FINE_SQUARED = FINE.squared();
  private static final GaussianBlur COARSE = new GaussianBlur(COARSE_SIGMA);

  /** The noise after both blurs, relative to that after the fine one. */
  private static final float COARSE_NOISE =
      (float) (FINE_SIGMA / Math.hypot(FINE_SIGMA, COARSE_SIGMA));

  /** Light is cut at so many thresholds before the coarse blur, or it would spill past an edge. */
  private static final float CUT = 1.6f;

  /** The variance that the background and the camera give, by plane, row and column. */
  final float[][][] background;

  /** Summed over the planes under the mean illumination, plain and weighed by the planes' ranks. */
  final float[][] total;

  final float[][] rankSum;

  /** The total with less noise. It is 0 wherever a pixel is to have no height. */
  final float[][] level;

  private final Tile tile;
  private final float[][] variance;
  private final float[][] threshold;
  private final float[][] coarse;
  private final float[][] cover;

  Signal(Tile tile) {
    this.tile = tile;
    background = new float[tile.counts.length][tile.height][tile.width];
    total = tile.image();
    rankSum = tile.image();
    level = tile.image();
    variance = tile.image();
    threshold = tile.image();
    coarse = tile.image();
    cover = tile.image();
  }

  /** Takes the background from the tile's counts. Returns whether any pixel has a signal. */
  boolean find(BlockBackground backdrop, ShareTable table, double significance) {
    for (int y = 0; y < tile.height; y++) {
      Arrays.fill(total[y], 0);
      Arrays.fill(rankSum[y], 0);
      // One more count allows for the skew of very few photons.
      Arrays.fill(variance[y], 1);
      for (int plane = 0; plane < background.length; plane++) {
        backdrop.readRow(
            backdrop.levels[plane], tile.box.left, tile.box.top + y, background[plane][y]);
        subtract(plane, y, table.ranks[plane]);
      }
    }
    FINE.apply(total, level);
    FINE.apply(tile.usable, cover);
    FINE_SQUARED.apply(variance, threshold);
    float[][] cut = variance;
    for (int y = 0; y < tile.height; y++) {
      cut(y, (float) significance, cut[y]);
    }
    COARSE.apply(cut, coarse);
    boolean isAny = false;
    float[] empty = new float[tile.width];
    for (int y = 0; y < tile.height; y++) {
      backdrop.readRow(backdrop.empty, tile.box.left, tile.box.top + y, empty);
      isAny |= decide(y, empty);
    }
    return isAny;
  }

  private void subtract(int plane, int y, float rank) {
    float[] counts = tile.counts[plane][y];
    float[] light = tile.light[plane][y];
    float[] under = background[plane][y];
    float[] usable = tile.usable[y];
    float[] pedestal = tile.pedestal[y];
    float[] sum = total[y];
    float[] ranked = rankSum[y];
    float[] noise = variance[y];
    for (int x = 0; x < counts.length; x++) {
      under[x] *= light[x];
      counts[x] -= under[x];
      under[x] = 0.5f * (under[x] + Math.abs(under[x])) + pedestal[x];
    }
    for (int x = 0; x < counts.length; x++) {
      float even = counts[x] * usable[x] / light[x];
      sum[x] += even;
      ranked[x] += rank * even;
    }
    for (int x = 0; x < counts.length; x++) {
      noise[x] += under[x] * usable[x] / (light[x] * light[x]);
    }
  }

  private void cut(int y, float significance, float[] target) {
    for (int x = 0; x < target.length; x++) {
      threshold[y][x] = significance * (float) Math.sqrt(threshold[y][x]);
      target[x] = Math.min(level[y][x], CUT * COARSE_NOISE * threshold[y][x]);
    }
  }

  private boolean decide(int y, float[] empty) {
    boolean isAny = false;
    for (int x = 0; x < empty.length; x++) {
      boolean isClear = level[y][x] > threshold[y][x];
      boolean isLit = isClear || coarse[y][x] > COARSE_NOISE * threshold[y][x];
      if (isLit && tile.usable[y][x] > 0 && empty[x] < 0.5) {
        level[y][x] = (isClear ? level[y][x] : Math.max(level[y][x], coarse[y][x])) / cover[y][x];
        isAny = true;
      } else {
        level[y][x] = 0;
        total[y][x] = 0;
        rankSum[y][x] = 0;
      }
    }
    return isAny;
  }
}
