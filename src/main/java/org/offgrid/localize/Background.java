package org.offgrid.localize;

import java.util.Arrays;
import org.offgrid.solver.PoissonLikelihood;

/**
 * The smooth light under the spots, for each plane of one patch, in counts above the pedestal. It
 * is part of the term's model.
 */
final class Background {
  private static final double CELL_WIDTHS = 6;
  private static final double LEAST_CELL_PIXELS = 6;

  /** Spots raise a cell's mean by about this share of the spread that they add to its pixels. */
  private static final double LIGHT_PER_SPREAD = 0.5;

  private final Exposure exposure;
  private final PoissonLikelihood term;
  private final CellGrid grid;
  private final AdaptiveSmoother smoother;
  private final int pixels;
  private final double spotArea;

  // By plane and cell.
  private final double[][] levels;
  private final double[][] changes;
  private final double[][] observed;
  private final double[][] information;

  private final double[] scratch;

  /** For a PSF whose width is given in pixels. */
  Background(Exposure exposure, double sigma) {
    this.exposure = exposure;
    term = exposure.term;
    pixels = exposure.pedestal.length;
    double side = Math.max(LEAST_CELL_PIXELS, CELL_WIDTHS * sigma);
    grid = new CellGrid(exposure.layout.width, exposure.layout.height, side);
    int planes = exposure.layout.planes;
    smoother = new AdaptiveSmoother(grid.columns, grid.rows, planes);
    spotArea = 4 * Math.PI * sigma * sigma;
    levels = new double[planes][grid.size()];
    changes = new double[planes][grid.size()];
    observed = new double[planes][grid.size()];
    information = new double[planes][grid.size()];
    scratch = new double[grid.size()];
  }

  /** Sets the model to a first background, which passes under the spots still to be found. */
  void start() {
    for (int plane = 0; plane < levels.length; plane++) {
      int start = plane * pixels;
      System.arraycopy(exposure.pedestal, 0, term.model(), start, pixels);
      // The arrays of score and weights are free until the model is set.
      lightAndSquares(start, start + pixels, term.score(), term.weights());
      grid.sum(term.score(), start, observed[plane]);
      grid.sum(term.weights(), start, scratch);
      grid.sum(term.trust(), start, information[plane]);
      discountSpots(observed[plane], scratch, information[plane]);
      Arrays.fill(levels[plane], 0);
    }
    smooth();
    apply();
  }

  private void lightAndSquares(int start, int end, double[] light, double[] squares) {
    double[] trust = term.trust();
    double[] counts = term.counts();
    double[] dark = term.model();
    for (int i = start; i < end; i++) {
      double value = trust[i] * (counts[i] - dark[i]);
      light[i] = value;
      squares[i] = value * value;
    }
  }

  /**
   * Turns the cells' sums into means and their information. A cell with a spot betrays it by pixels
   * that spread more than noise does, which a hill of background hardly does.
   */
  private void discountSpots(double[] light, double[] squares, double[] used) {
    for (int i = 0; i < light.length; i++) {
      double count = Math.max(used[i], 1);
      double mean = light[i] / count;
      double noise = Math.max(mean, 0) + exposure.typicalPedestal();
      double spread = squares[i] / count - mean * mean;
      double excess = Math.max(0, spread - noise * (1 + 2 * Math.sqrt(2 / count)));
      double spotLight = LIGHT_PER_SPREAD * Math.sqrt(excess);
      light[i] = mean;
      used[i] /= noise + count * spotLight * spotLight;
    }
  }

  /**
   * Fits the background to what the spots leave, and applies it if it differs enough.
   *
   * @param least the smallest change worth applying
   * @return the largest change, as the shift that it brings to a spot's signal-to-noise ratio
   */
  double refit(double least) {
    for (int plane = 0; plane < levels.length; plane++) {
      double[] means = observed[plane];
      double[] weights = information[plane];
      grid.sum(term.score(), plane * pixels, means);
      grid.sum(term.weights(), plane * pixels, weights);
      for (int i = 0; i < means.length; i++) {
        means[i] = levels[plane][i] + (weights[i] > 0 ? means[i] / weights[i] : 0);
      }
    }
    smooth();
    double largest = 0;
    for (int i = 0; i < scratch.length; i++) {
      double shift = 0;
      for (int plane = 0; plane < levels.length; plane++) {
        shift += changes[plane][i] * changes[plane][i] * information[plane][i];
      }
      largest = Math.max(largest, shift);
    }
    largest = Math.sqrt(largest * spotArea / grid.cellArea());
    if (largest >= least) {
      apply();
    }
    return largest;
  }

  /** Works out the changes that lead to the smoothed observations. */
  private void smooth() {
    smoother.smooth(observed, information, changes);
    for (int plane = 0; plane < levels.length; plane++) {
      grid.keepAbove(changes[plane], -exposure.leastPedestal() / 2);
      for (int i = 0; i < scratch.length; i++) {
        changes[plane][i] -= levels[plane][i];
      }
    }
  }

  private void apply() {
    for (int plane = 0; plane < levels.length; plane++) {
      for (int i = 0; i < scratch.length; i++) {
        levels[plane][i] += changes[plane][i];
      }
      grid.addSurface(changes[plane], term.model(), plane * pixels);
      term.refresh(plane * pixels, (plane + 1) * pixels);
    }
  }

  /** The level at a point given in pixels, summed over the planes. */
  double at(double x, double y) {
    double sum = 0;
    for (double[] level : levels) {
      sum += grid.surfaceAt(level, x, y);
    }
    return sum;
  }
}
