package org.offgrid.localize;

import java.util.Arrays;
import org.offgrid.solver.PoissonLikelihood;

/**
 * The smooth light under the spots, for each plane of one patch, in counts above the pedestal. It
 * is part of the term's model. The data choose how smooth it is.
 */
final class Background {
  private static final double CELL_WIDTHS = 6;
  private static final double LEAST_CELL_PIXELS = 6;

  /** From a tilted plane to nearly free cells. */
  private static final double[] STIFFNESSES = {3000, 100, 6, 0.5, 0.03};

  /** Spots raise a cell's mean by about this share of the spread that they add to its pixels. */
  private static final double LIGHT_PER_SPREAD = 0.5;

  private static final double DISCOUNT = 0.5;

  /** The chi-square that a free parameter must gain. Mallows's 2 would let noise win too often. */
  private static final double PRICE_OF_FREEDOM = 3;

  private final Exposure exposure;
  private final PoissonLikelihood term;
  private final CellGrid grid;
  private final Smoother smoother;
  private final double[] freedom = new double[STIFFNESSES.length];
  private final double spotArea;
  private final double[][] levels;
  private final double[][] changes;
  private final double[] observed;
  private final double[] information;
  private final double[] weights;
  private final double[] candidate;
  private final double[] shifts;
  private double floor;

  /** For a PSF whose width is given in pixels. */
  Background(Exposure exposure, double sigma) {
    this.exposure = exposure;
    term = exposure.term;
    double side = Math.max(LEAST_CELL_PIXELS, CELL_WIDTHS * sigma);
    grid = new CellGrid(exposure.layout.width, exposure.layout.height, side);
    smoother = new Smoother(grid.columns, grid.rows);
    for (int i = 0; i < freedom.length; i++) {
      freedom[i] = smoother.freedom(STIFFNESSES[i]);
    }
    spotArea = 4 * Math.PI * sigma * sigma;
    levels = new double[exposure.layout.planes][grid.size()];
    changes = new double[exposure.layout.planes][grid.size()];
    observed = new double[grid.size()];
    information = new double[grid.size()];
    weights = new double[grid.size()];
    candidate = new double[grid.size()];
    shifts = new double[grid.size()];
  }

  /** Sets the model to a first background, which passes under the spots still to be found. */
  void start() {
    int pixels = exposure.pedestal.length;
    floor = -exposure.leastPedestal() / 2;
    for (int plane = 0; plane < levels.length; plane++) {
      int start = plane * pixels;
      System.arraycopy(exposure.pedestal, 0, term.model(), start, pixels);
      // The arrays of score and weights are free until the refresh below.
      double[] light = term.score();
      double[] squares = term.weights();
      double[] trust = term.trust();
      double[] counts = term.counts();
      double[] model = term.model();
      for (int i = start; i < start + pixels; i++) {
        double value = trust[i] * (counts[i] - model[i]);
        light[i] = value;
        squares[i] = value * value;
      }
      grid.sum(light, start, observed);
      grid.sum(squares, start, candidate);
      grid.sum(trust, start, information);
      discountSpots();
      smoothAsDataAllow(levels[plane]);
      grid.keepAbove(levels[plane], floor);
      grid.addSurface(levels[plane], model, start);
      term.refresh(start, start + pixels);
    }
  }

  /**
   * Turns the cells' sums into means and their weights. A cell with a spot betrays it by pixels
   * that spread more than noise does, which a hill of background does not.
   */
  private void discountSpots() {
    for (int i = 0; i < observed.length; i++) {
      double pixels = Math.max(information[i], 1);
      double mean = observed[i] / pixels;
      double noise = Math.max(mean, 0) + exposure.typicalPedestal();
      double spread = candidate[i] / pixels - mean * mean;
      double excess = Math.max(0, spread - noise * (1 + 2 * Math.sqrt(2 / pixels)));
      double spotLight = LIGHT_PER_SPREAD * Math.sqrt(excess);
      observed[i] = mean - DISCOUNT * spotLight;
      information[i] /= noise + pixels * spotLight * spotLight;
    }
  }

  /**
   * Fits the background to what the spots leave, and applies it if it differs enough.
   *
   * @param least the smallest change worth applying
   * @return the largest change, as the shift that it brings to a spot's signal-to-noise ratio
   */
  double refit(double least) {
    int pixels = exposure.pedestal.length;
    Arrays.fill(shifts, 0);
    for (int plane = 0; plane < levels.length; plane++) {
      grid.sum(term.score(), plane * pixels, observed);
      grid.sum(term.weights(), plane * pixels, information);
      double[] level = levels[plane];
      double[] change = changes[plane];
      for (int i = 0; i < level.length; i++) {
        observed[i] = level[i] + (information[i] > 0 ? observed[i] / information[i] : 0);
      }
      smoothAsDataAllow(change);
      grid.keepAbove(change, floor);
      for (int i = 0; i < level.length; i++) {
        change[i] -= level[i];
        shifts[i] += change[i] * change[i] * information[i];
      }
    }
    double largest = 0;
    for (double shift : shifts) {
      largest = Math.max(largest, shift);
    }
    largest = Math.sqrt(largest * spotArea / grid.cellArea());
    for (int plane = 0; plane < levels.length && largest >= least; plane++) {
      for (int i = 0; i < shifts.length; i++) {
        levels[plane][i] += changes[plane][i];
      }
      grid.addSurface(changes[plane], term.model(), plane * pixels);
      term.refresh(plane * pixels, (plane + 1) * pixels);
    }
    return largest;
  }

  /** Loosens the smoother for as long as the fit gains more than the added freedom costs. */
  private void smoothAsDataAllow(double[] best) {
    double total = Double.MIN_NORMAL;
    for (double value : information) {
      total += value;
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] = information[i] / total * weights.length;
    }
    double bestCost = Double.POSITIVE_INFINITY;
    for (int rung = 0; rung < STIFFNESSES.length; rung++) {
      System.arraycopy(observed, 0, candidate, 0, candidate.length);
      smoother.smooth(candidate, weights, STIFFNESSES[rung]);
      double misfit = 0;
      for (int i = 0; i < candidate.length; i++) {
        misfit += information[i] * (observed[i] - candidate[i]) * (observed[i] - candidate[i]);
      }
      double cost = misfit + PRICE_OF_FREEDOM * freedom[rung];
      if (cost < bestCost) {
        bestCost = cost;
        System.arraycopy(candidate, 0, best, 0, best.length);
      } else if (misfit < 1.5 * candidate.length) {
        return;
      }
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
