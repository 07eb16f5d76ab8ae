package org.offgrid.background;

import java.util.Arrays;
import org.offgrid.camera.Exposure;
import org.offgrid.solver.PoissonLikelihood;

/** What each cell of a patch says of the background, and how far unfitted spots spoil that. */
final class CellMeans {
  /** Two standard deviations of the roughness of noise, times the root of the number of pixels. */
  private static final double ROUGHNESS_OF_CHANCE = 5;

  /** Of a cell's misfit, this share counts beside it, where a flank is too smooth to show. */
  private static final double SPILL = 0.004;

  /** The spots of a rough cell add at most so many of its standard deviations to its mean. */
  private static final double SPOT_DEVIATIONS = 6;

  /** And the flanks that are too smooth to show, so many. */
  private static final double FLANK_DEVIATIONS = 0.4;

  /** By plane and cell, in counts above the pedestal. */
  final double[][] levels;

  /** By plane and cell: one over the variance of the level. */
  final double[][] information;

  private final Exposure exposure;
  private final PoissonLikelihood term;
  private final CellGrid grid;
  private final int pixels;
  private final int lag;

  /** The variance that noise gives to the score's array, summed over the planes. */
  private final double[] noise;

  private final double[] roughness;

  /** By what factor unfitted spots raise the variance of each cell. */
  private final double[] doubts;

  private int roughCells;

  /** For a PSF whose width is given in pixels. */
  CellMeans(Exposure exposure, CellGrid grid, double sigma) {
    this.exposure = exposure;
    this.grid = grid;
    term = exposure.term;
    pixels = exposure.pedestal.length;
    lag = (int) Math.ceil(1.5 * sigma);
    levels = new double[exposure.layout.planes][grid.size()];
    information = new double[exposure.layout.planes][grid.size()];
    noise = new double[grid.size()];
    roughness = noise.clone();
    doubts = noise.clone();
  }

  /** Call before the planes are read. */
  void clear() {
    Arrays.fill(noise, 0);

    roughCells = 0;
  }

  /**
   * Reads what a plane has above its model, which holds no surface yet, and leaves that in the
   * score's array.
   *
   * @param isLit whether the model holds more than the pedestal
   */
  void readLight(int plane, boolean isLit) {
    float[] light = term.score();
    float[] trust = term.trust();
    float[] counts = term.counts();
    float[] model = term.model();
    for (int i = plane * pixels; i < (plane + 1) * pixels; i++) {
      light[i] = trust[i] * (counts[i] - model[i]);
    }
    double[] means = levels[plane];
    double[] weights = information[plane];
    grid.sum(light, plane * pixels, means);
    grid.sum(trust, plane * pixels, weights);
    if (isLit) {
      grid.sum(model, plane * pixels, roughness);
    }
    for (int i = 0; i < means.length; i++) {
      means[i] /= Math.max(weights[i], 1);
      double variance =
          Math.max(means[i], 0)
              + (isLit ? roughness[i] / grid.cellArea() : exposure.typicalPedestal());
      weights[i] /= variance;
      noise[i] += variance;
    }
  }

  /** Reads a plane from what is left by a model that has the given levels. */
  void readResidual(int plane, double[] modelled) {
    double[] means = levels[plane];
    double[] weights = information[plane];
    grid.sum(term.score(), plane * pixels, means);
    grid.sum(term.weights(), plane * pixels, weights);
    double perPixel = 1 / grid.cellArea();
    for (int i = 0; i < means.length; i++) {
      means[i] = modelled[i] + means[i] / (weights[i] + Double.MIN_NORMAL);
      // The variance of a pixel's score is its weight.
      noise[i] += weights[i] * perPixel;
    }
  }

  /**
   * Finds the cells where the score's array, summed over the planes, is rougher than its noise.
   *
   * @param wary whether to lower their information
   */
  void measureMisfit(boolean wary) {
    grid.roughness(exposure.scoreOfAllPlanes(), lag, roughness);
    double area = grid.cellArea();
    double chance = area + ROUGHNESS_OF_CHANCE * Math.sqrt(area);
    for (int i = 0; i < roughness.length; i++) {
      // The chi-square that unfitted spots add. They add about as much to the mean's variance.
      boolean rough = area * roughness[i] > chance * noise[i] && noise[i] > 0;
      roughness[i] = rough ? area * roughness[i] / noise[i] - chance : 0;

      roughCells += rough ? 1 : 0;
    }
    if (wary) {
      grid.sumBeside(roughness, doubts);
      for (int i = 0; i < doubts.length; i++) {
        doubts[i] = 1 + roughness[i] + SPILL * doubts[i];
      }
      for (double[] weights : information) {
        for (int i = 0; i < doubts.length; i++) {
          weights[i] /= doubts[i];
        }
      }
    }
  }

  /** The share of the cells that are rougher than their noise. */
  double roughShare() {
    return (double) roughCells / noise.length;
  }

  /** The levels, moved towards a surface by what spots can have added. After a wary misfit. */
  void withoutSpots(double[][] surface, double[][] nearer) {
    for (int plane = 0; plane < levels.length; plane++) {
      for (int i = 0; i < doubts.length; i++) {
        double excess = levels[plane][i] - surface[plane][i];
        double spots = excess > 0 ? SPOT_DEVIATIONS * SPOT_DEVIATIONS * (doubts[i] - 1) : 0;
        double squares = spots + FLANK_DEVIATIONS * FLANK_DEVIATIONS;
        double most = Math.sqrt(squares / (doubts[i] * information[plane][i] + Double.MIN_NORMAL));
        nearer[plane][i] =
            levels[plane][i] - (Math.abs(excess + most) - Math.abs(excess - most)) / 2;
      }
    }
  }
}
