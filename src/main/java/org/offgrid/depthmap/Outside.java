package org.offgrid.depthmap;

import java.util.Arrays;
import java.util.BitSet;
import org.offgrid.math.Quantiles;

/**
 * Finds the space beside the cell, by spreading out from the darkest blocks until the light has an
 * edge or a ridge. What is reached is background while it is dim. Where it grows bright it is the
 * glow of the cell's own scattered light, which has no height and is no background either.
 */
final class Outside {
  /** Blocks at the image's edge up to this many times the darkest level may be outside too. */
  private static final double EDGE_SEED = 1.25;

  /** Where there is glow, so may those up to this share of the bright blocks' level. */
  private static final double GLOW_SEED = 0.1;

  /** The background may reach this many times its darkest level. */
  private static final double MOST_UNEVEN = 2;

  /** Glow shows the cell's heights. Light from so many nm above them is a part that lifts off. */
  private static final double LIFT_NM = 30;

  private static final double HIGHEST_SHARE = 0.02;
  private static final double LEAST_SHARE = 0.01;
  private static final int LEAST_BLOCKS = 5;
  private static final int FLAT_DISTANCE = 2;
  private static final double MOST_SCATTER = 2;
  private static final int SPECK_REACH = 3;
  private static final double SPECK_LEVEL = 1.3;
  private static final int SAMPLES = 20_000;

  /** Null if no part of the field looks like background. */
  final BlockBackground backdrop;

  /** Shares of the usable field: background, and smooth light that is brighter than that. */
  final double backgroundShare;

  final double smoothShare;

  /** The range of the background over the cell's median light. NaN without either. */
  final double unevenness;

  private final Blocks blocks;
  private final Relief relief;
  private final BitSet tried = new BitSet();
  private final BitSet dim = new BitSet();
  private final BitSet glow = new BitSet();
  private final int[] queue;
  private boolean hasFlatPart;

  Outside(Blocks blocks, ShareTable table) {
    this.blocks = blocks;
    relief = new Relief(blocks);
    queue = new int[relief.size()];
    int known = 0;
    for (int i = 0; i < relief.size(); i++) {
      known += relief.noise(i) > 0 ? 1 : 0;
      if (relief.isUnder(i, relief.isAtEdge(i) ? EDGE_SEED : 1)) {
        keepIfFlat(spreadFrom(i));
      }
    }
    // Glow brightens the pockets that the cell cuts off from the darkest one.
    boolean glows = glow.cardinality() > LEAST_SHARE * known;
    for (int i = 0; i < relief.size() && glows; i++) {
      if (relief.isAtEdge(i) && relief.level(i) < GLOW_SEED * relief.bright) {
        Arrays.stream(spreadFrom(i)).forEach(glow::set);
      }
    }
    if (glows) {
      glow.or(specks());
    }
    backgroundShare = (double) dim.cardinality() / known;
    smoothShare = (double) glow.cardinality() / known;
    float[][] weights = new float[blocks.rows][blocks.columns];
    dim.stream().forEach(i -> weights[i / blocks.columns][i % blocks.columns] = 1);
    boolean isFound = hasFlatPart && backgroundShare >= LEAST_SHARE;
    backdrop = isFound ? BlockBackground.through(blocks, weights) : null;
    unevenness = isFound ? markEmpty(table) : Double.NaN;
  }

  /** The smooth blocks that join one, unless they have been found before. */
  private int[] spreadFrom(int seed) {
    int size = visit(seed, 0);
    for (int next = 0; next < size; next++) {
      for (int step = -1; step <= 1; step += 2) {
        size = visit(relief.beside(queue[next], step, 0), size);
        size = visit(relief.beside(queue[next], 0, step), size);
      }
    }
    return Arrays.copyOf(queue, size);
  }

  private int visit(int block, int size) {
    if (block < 0 || tried.get(block)) {
      return size;
    }
    tried.set(block);
    queue[size] = block;
    return relief.isSmooth(block) ? size + 1 : size;
  }

  /** The valleys of a cell are dim and smooth too, but they are curved. */
  private void keepIfFlat(int[] part) {
    for (int block : part) {
      (relief.isUnder(block, MOST_UNEVEN) ? dim : glow).set(block);
    }
    double scatter = 0;
    int count = 0;
    boolean isDarkest = true;
    for (int block : part) {
      double bulge = dim.get(block) ? relief.bulge(block, FLAT_DISTANCE, dim::get) : Double.NaN;
      if (!Double.isNaN(bulge)) {
        double rough = Relief.ROUGHNESS * relief.level(block);
        scatter += bulge * bulge / (relief.noise(block) * relief.noise(block) + rough * rough);
        count++;
      }
      isDarkest &= relief.isUnder(block, 1);
    }
    boolean isFlat = count >= LEAST_BLOCKS && scatter < MOST_SCATTER * count;
    hasFlatPart |= isFlat;
    for (int i = 0; i < part.length && !isFlat && !isDarkest; i++) {
      dim.clear(part[i]);
      glow.clear(part[i]);
    }
  }

  /** Blocks amid glow that are hardly brighter than it, such as those around a speck of dust. */
  private BitSet specks() {
    BitSet specks = new BitSet();
    int side = 2 * SPECK_REACH + 1;
    for (int i = glow.nextClearBit(0); i < relief.size(); i = glow.nextClearBit(i + 1)) {
      int around = 0;
      int glowing = 0;
      double sum = 0;
      for (int way = 0; way < side * side && !dim.get(i); way++) {
        int other = relief.beside(i, way % side - SPECK_REACH, way / side - SPECK_REACH);
        around += other >= 0 ? 1 : 0;
        if (other >= 0 && glow.get(other)) {
          glowing++;
          sum += relief.level(other);
        }
      }
      specks.set(i, 2 * glowing > around && relief.level(i) < SPECK_LEVEL * sum / glowing);
    }
    return specks;
  }

  /** Returns the unevenness. */
  private double markEmpty(ShareTable table) {
    Quantiles heights = new Quantiles();
    Quantiles signals = new Quantiles();
    Quantiles levels = new Quantiles();
    for (int i = 0; i < relief.size(); i += relief.size() / SAMPLES | 1) {
      double level = backdrop.total(i % blocks.columns, i / blocks.columns);
      double signal = relief.level(i) - level;
      if (dim.get(i)) {
        levels.add(level);
      } else if (!glow.get(i) && signal > 2 * Relief.NOISE * relief.noise(i)) {
        heights.add(height(i, table));
        signals.add(signal);
      }
    }
    double lifted = heights.quantile(1 - HIGHEST_SHARE) + LIFT_NM;
    for (int i = 0; i < relief.size(); i++) {
      boolean isEmpty = dim.get(i) || glow.get(i) && !(height(i, table) > lifted);
      backdrop.empty[i / blocks.columns][i % blocks.columns] = isEmpty ? 1 : 0;
    }
    return (levels.quantile(0.95) - levels.quantile(0.05)) / signals.median();
  }

  private double height(int block, ShareTable table) {
    return blocks.height(backdrop, table, block % blocks.columns, block / blocks.columns);
  }
}
