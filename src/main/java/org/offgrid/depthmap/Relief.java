package org.offgrid.depthmap;

import java.util.function.IntPredicate;
import org.offgrid.math.Quantiles;

/** The shape of a sweep's light, block by block. A block's index counts along the rows. */
final class Relief {
  /** In standard errors of a block. */
  static final double NOISE = 4;

  /** Background departs from a smooth surface by its noise, and by this share of its level. */
  static final double ROUGHNESS = 0.02;

  private static final double DARKEST_SHARE = 0.01;
  private static final double BRIGHTEST_SHARE = 0.1;
  private static final int SAMPLES = 20_000;

  /** Between neighbouring blocks, light beside a cell changes by less than this factor. */
  private static final double GENTLE = 1.6;

  /** How far smooth light may stand above that around it, for each block of distance. */
  private static final double BULGE = 0.01;

  private static final int FAR = 4;

  /** The levels of the darkest and of the bright blocks. */
  final double floor;

  final double bright;

  private final Blocks blocks;

  Relief(Blocks blocks) {
    this.blocks = blocks;
    Quantiles levels = new Quantiles();
    for (int i = 0; i < size(); i += size() / SAMPLES | 1) {
      // Noise alone would put the darkest blocks about two standard errors too low.
      levels.add(level(i) + 2 * noise(i));
    }
    floor = levels.quantile(DARKEST_SHARE);
    bright = levels.quantile(1 - BRIGHTEST_SHARE);
  }

  int size() {
    return blocks.rows * blocks.columns;
  }

  double level(int block) {
    return blocks.total[block / blocks.columns][block % blocks.columns];
  }

  double noise(int block) {
    return blocks.noise[block / blocks.columns][block % blocks.columns];
  }

  /** The block so many columns and rows from another. -1 if there is none, or it has no value. */
  int beside(int block, int across, int down) {
    boolean exists = blocks.has(block % blocks.columns + across, block / blocks.columns + down);
    return exists ? block + down * blocks.columns + across : -1;
  }

  boolean isAtEdge(int block) {
    return (block + 1) % blocks.columns < 2
        || block < blocks.columns
        || block >= size() - blocks.columns;
  }

  /** Whether a block has at most so many times the light of the darkest. */
  boolean isUnder(int block, double factor) {
    return level(block) < Math.max(floor, factor * floor) + NOISE * noise(block);
  }

  /** Whether there is no edge or ridge at a block. */
  boolean isSmooth(int block) {
    double own = level(block) - floor;
    double noise = noise(block);
    for (int way = 0; way < 9; way++) {
      int next = beside(block, way % 3 - 1, way / 3 - 1);
      if (next >= 0) {
        double other = level(next) - floor;
        double slack = NOISE * (noise + noise(next)) / 2 + ROUGHNESS * Math.abs(floor);
        if (Math.max(own, other) > GENTLE * Math.max(0, Math.min(own, other)) + slack) {
          return false;
        }
      }
    }
    double allowed = BULGE * Math.abs(level(block));
    return !(bulge(block, 1, any -> true) > NOISE * noise + allowed
        || bulge(block, FAR, any -> true) > NOISE * noise + FAR * allowed);
  }

  /**
   * How far a block stands above the mean of the opposite pairs at a distance, which is 0 on any
   * slope. NaN without a pair.
   */
  double bulge(int block, int distance, IntPredicate mayPair) {
    double sum = 0;
    int count = 0;
    for (int way = 0; way < 4; way++) {
      int across = distance * (way == 3 ? 1 : way - 1);
      int down = way == 3 ? 0 : distance;
      int one = beside(block, across, down);
      int other = beside(block, -across, -down);
      if (one >= 0 && other >= 0 && mayPair.test(one) && mayPair.test(other)) {
        sum += level(one) + level(other);
        count += 2;
      }
    }
    return level(block) - sum / count;
  }
}
