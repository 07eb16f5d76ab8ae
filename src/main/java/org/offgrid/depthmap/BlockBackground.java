package org.offgrid.depthmap;

import java.util.Arrays;
import org.offgrid.image.GaussianBlur;

/** The background of each plane under the mean illumination, in counts, on a grid of blocks. */
final class BlockBackground {
  /** In blocks. */
  private static final GaussianBlur SMOOTH = new GaussianBlur(3);

  /** Where known blocks have less than this share of a blur, a coarser blur has a say. */
  private static final float ENOUGH = 0.25f;

  /** A share of the level that is more than a background's roughness. */
  private static final double CLEARLY = 0.1;

  /** By plane, row and column. */
  final float[][][] levels;

  /** 1 for a block that is known to hold no sample, else 0. */
  final float[][] empty;

  private final int side;

  /** No background at all. */
  BlockBackground(Blocks blocks) {
    side = blocks.side;
    levels = new float[blocks.levels.length][blocks.rows][blocks.columns];
    empty = new float[blocks.rows][blocks.columns];
  }

  /** Smooth through the blocks with a weight of 1, and between their values elsewhere. */
  static BlockBackground through(Blocks blocks, float[][] weights) {
    BlockBackground backdrop = new BlockBackground(blocks);
    for (int plane = 0; plane < blocks.levels.length; plane++) {
      for (int row = 0; row < blocks.rows; row++) {
        for (int column = 0; column < blocks.columns; column++) {
          backdrop.levels[plane][row][column] =
              weights[row][column] > 0 ? blocks.levels[plane][row][column] : 0;
        }
      }
    }
    fill(backdrop.levels, weights);
    return backdrop;
  }

  /** One level for each plane: the mean of the blocks, each weighed by its pixels. */
  static BlockBackground meanOf(Blocks blocks, int[][] pixels) {
    BlockBackground backdrop = new BlockBackground(blocks);
    for (int plane = 0; plane < blocks.levels.length; plane++) {
      double sum = 0;
      double count = 0;
      for (int row = 0; row < blocks.rows; row++) {
        for (int column = 0; column < blocks.columns; column++) {
          if (blocks.has(column, row)) {
            sum += pixels[row][column] * (double) blocks.levels[plane][row][column];
            count += pixels[row][column];
          }
        }
      }
      for (float[] row : backdrop.levels[plane]) {
        Arrays.fill(row, (float) (sum / count));
      }
    }
    return backdrop;
  }

  /** Moves this share of the way to another backdrop. */
  void blend(BlockBackground other, float share) {
    for (int plane = 0; plane < levels.length; plane++) {
      for (int row = 0; row < empty.length; row++) {
        float[] own = levels[plane][row];
        for (int column = 0; column < own.length; column++) {
          own[column] += share * (other.levels[plane][row][column] - own[column]);
        }
      }
    }
  }

  /** Summed over the planes. */
  float total(int column, int row) {
    float sum = 0;
    for (float[][] plane : levels) {
      sum += plane[row][column];
    }
    return sum;
  }

  /** The share of the blocks that hold clearly less light than this background alone. */
  double shareAbove(Blocks blocks) {
    int count = 0;
    for (int row = 0; row < blocks.rows; row++) {
      for (int column = 0; column < blocks.columns; column++) {
        double level = total(column, row);
        double slack = Relief.NOISE * blocks.noise[row][column] + CLEARLY * Math.abs(level);
        count += blocks.total[row][column] < level - slack ? 1 : 0;
      }
    }
    return (double) count / (blocks.rows * blocks.columns);
  }

  /** The mean over the field of the sum over the planes. */
  double mean() {
    double sum = 0;
    for (int row = 0; row < empty.length; row++) {
      for (int column = 0; column < empty[row].length; column++) {
        sum += total(column, row);
      }
    }
    return sum / empty.length / empty[0].length;
  }

  /** Interpolates one of the grids for the pixels of a row, from column {@code left} on. */
  void readRow(float[][] grid, int left, int y, float[] target) {
    enlarge(grid, side, left, y, target);
  }

  private static void enlarge(float[][] grid, int factor, int left, int y, float[] target) {
    float step = 1f / factor;
    float down = Math.max(0, (y + 0.5f) * step - 0.5f);
    float[] upper = grid[(int) down];
    float[] lower = grid[Math.min((int) down + 1, grid.length - 1)];
    down -= (int) down;
    int last = upper.length - 1;
    int x = 0;
    for (int column = (left - factor / 2 + factor) / factor - 1; x < target.length; column++) {
      int one = Math.max(column, 0);
      int other = Math.min(column + 1, last);
      float from = upper[one] + down * (lower[one] - upper[one]);
      float slope = (upper[other] + down * (lower[other] - upper[other]) - from) * step;
      float origin = (column + 0.5f) * factor - 0.5f - left;
      int end = Math.min(target.length, (column + 1) * factor + factor / 2 - left);
      for (; x < end; x++) {
        target[x] = from + (x - origin) * slope;
      }
    }
  }

  /** Replaces weighted values by their local means, which come from further away in a gap. */
  private static void fill(float[][][] planes, float[][] weights) {
    boolean isLast = weights.length * weights[0].length == 1;
    float[][][] coarse = new float[planes.length][][];
    if (!isLast) {
      Arrays.setAll(coarse, plane -> halved(planes[plane]));
      fill(coarse, halved(weights));
    }
    float[][] known = SMOOTH.of(weights);
    float[] far = new float[weights[0].length];
    for (int plane = 0; plane < planes.length; plane++) {
      planes[plane] = SMOOTH.of(planes[plane]);
      for (int y = 0; y < known.length; y++) {
        if (!isLast) {
          enlarge(coarse[plane], 2, 0, y, far);
        }
        float[] row = planes[plane][y];
        for (int x = 0; x < row.length; x++) {
          float weight = Math.max(known[y][x], isLast ? Float.MIN_NORMAL : ENOUGH);
          row[x] = (row[x] + (weight - known[y][x]) * far[x]) / weight;
        }
      }
    }
  }

  private static float[][] halved(float[][] grid) {
    float[][] half = new float[(grid.length + 1) / 2][(grid[0].length + 1) / 2];
    for (int y = 0; y < grid.length; y++) {
      for (int x = 0; x < grid[y].length; x++) {
        half[y / 2][x / 2] += grid[y][x] / 4;
      }
    }
    return half;
  }
}
