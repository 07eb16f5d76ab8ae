package org.offgrid.background;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.offgrid.Quantiles;
import org.offgrid.camera.Exposure;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;

/**
 * The light under the spots, for each plane of one patch, in counts above the pedestal. It is a
 * smooth surface with a {@link Backdrop} and {@link Halos}, and is part of the term's model.
 */
public final class Background {
  private static final double CELL_WIDTHS = 6;
  private static final double LEAST_CELL_PIXELS = 6;

  /** Two standard deviations of the roughness of noise, times the root of the number of pixels. */
  private static final double ROUGHNESS_OF_CHANCE = 5;

  /** Where the light bends within a few cells, the surface misses it by this share of the bend. */
  private static final double ERROR_PER_BEND = 0.07;

  /**
   * Of a cell's misfit, this share counts beside it, where a spot's flank is too smooth to show.
   */
  private static final double SPILL = 0.004;

  /** A plain background has under this share of rough cells. */
  private static final double PLAIN_SHARE = 0.15;

  private static final int LATE_HALOS = 2;

  /** So many cells tell the noise of the darker ones well enough. */
  private static final int NOISE_CELLS = 24;

  /** A change all over the patch counts this many times its size: it goes on, round after round. */
  private static final double WIDESPREAD = 4;

  private final Exposure exposure;
  private final PoissonLikelihood term;
  private final CellGrid grid;
  private final Spline spline;
  private final Smoother plainSmoother;
  private final AdaptiveSmoother smoother;
  private final Backdrop backdrop;
  private final Halos halos;
  private final int pixels;
  private final int lag;
  private final double spotArea;

  // By plane and cell.
  private final double[][] levels;
  private final double[][] guessed;
  private final double[][] smoothed;
  private final double[][] observed;
  private final double[][] information;

  private final double[][] knots;
  private final double[][] nextKnots;
  private final double[] roughness;
  private final double[] noise;

  /** By how much the surface may be off in each cell. Negative until it is asked for. */
  private final double[] errors;

  private BooleanSupplier followAgain;
  private int lateHalos;
  private double darkNoise;
  private double misfit;
  private int roughCells;
  private boolean even;

  /** For a PSF whose width is given in pixels. */
  public Background(Exposure exposure, double sigma) {
    this.exposure = exposure;
    term = exposure.term;
    pixels = exposure.pedestal.length;
    double side = Math.max(LEAST_CELL_PIXELS, CELL_WIDTHS * sigma);
    grid = new CellGrid(exposure.layout.width, exposure.layout.height, side);
    spline = new Spline(grid);
    int planes = exposure.layout.planes;
    plainSmoother = new Smoother(grid.columns, grid.rows);
    smoother = new AdaptiveSmoother(grid.columns, grid.rows, planes, plainSmoother);
    backdrop = new Backdrop(exposure, grid);
    halos = new Halos(exposure, sigma);
    lag = (int) Math.ceil(1.5 * sigma);
    spotArea = 4 * Math.PI * sigma * sigma;
    levels = new double[planes][grid.size()];
    guessed = new double[planes][grid.size()];
    smoothed = new double[planes][grid.size()];
    observed = new double[planes][grid.size()];
    information = new double[planes][grid.size()];
    knots = new double[planes][spline.knotCount()];
    nextKnots = new double[planes][spline.knotCount()];
    roughness = new double[grid.size()];
    noise = new double[grid.size()];
    errors = new double[grid.size()];
  }

  /**
   * Sets the model to a first background, which passes under the spots still to be found.
   *
   * @param baseline of an earlier frame, or null
   */
  public void start(Baseline baseline) {
    // The score's array is free until the model is set.
    float[] light = term.score();
    Arrays.fill(noise, 0);
    halos.forget();
    lateHalos = 0;
    backdrop.reset();
    for (int plane = 0; plane < levels.length; plane++) {
      int start = plane * pixels;
      exposure.darken(plane);
      subtractModel(start, light);
      double[] means = observed[plane];
      double[] weights = information[plane];
      grid.sum(light, start, means);
      grid.sum(term.trust(), start, weights);
      for (int i = 0; i < means.length; i++) {
        means[i] /= Math.max(weights[i], 1);
        double variance = Math.max(means[i], 0) + exposure.typicalPedestal();
        weights[i] /= variance;
        noise[i] += variance;
      }
      if (backdrop.fit(plane, means, term.trust())) {
        subtractModel(start, light);
      }
      Arrays.fill(knots[plane], 0);
    }
    Quantiles some = new Quantiles();
    for (int i = 0; i < noise.length; i += 1 + noise.length / NOISE_CELLS) {
      some.add(noise[i]);
    }
    darkNoise = Math.sqrt(some.quantile(0.25));
    measureMisfit(true);

    smooth(true);

    for (int plane = 0; plane < levels.length; plane++) {
      System.arraycopy(smoothed[plane], 0, guessed[plane], 0, noise.length);
      if (baseline != null) {
        baseline.lower(plane, smoothed[plane], plainSmoother);
      }
    }
    findKnots();
    apply();
  }

  /**
   * For later frames to start from. Null if there are halos, which are no part of it.
   *
   * @param blurredSpots whether spots can be as wide and smooth as a lump of background
   */
  public Baseline baseline(boolean blurredSpots) {
    double shift = 0;
    for (int plane = 0; plane < levels.length; plane++) {
      for (int i = 0; i < noise.length; i++) {
        shift += Math.pow(guessed[plane][i] - levels[plane][i], 2) * information[plane][i];
      }
    }
    shift = WIDESPREAD * Math.sqrt(shift / noise.length * spotArea / grid.cellArea());
    return halos.isEmpty()
        ? new Baseline(guessed, levels, shift, blurredSpots, plainSmoother)
        : null;
  }

  private void subtractModel(int start, float[] light) {
    float[] trust = term.trust();
    float[] counts = term.counts();
    float[] dark = term.model();
    for (int i = start; i < start + pixels; i++) {
      light[i] = trust[i] * (counts[i] - dark[i]);
    }
  }

  /**
   * Finds the cells where the score's array, summed over the planes, is rougher than its noise.
   *
   * @param wary whether to lower their information
   */
  private void measureMisfit(boolean wary) {
    grid.roughness(exposure.scoreOfAllPlanes(), lag, roughness);
    misfit = 0;
    roughCells = 0;
    double area = grid.cellArea();
    double chance = area + ROUGHNESS_OF_CHANCE * Math.sqrt(area);
    for (int i = 0; i < roughness.length; i++) {
      // The chi-square that unfitted spots add. They add about as much to the mean's variance.
      boolean rough = area * roughness[i] > chance * noise[i] && noise[i] > 0;
      roughness[i] = rough ? area * roughness[i] / noise[i] - chance : 0;
      misfit += roughness[i];
      roughCells += rough ? 1 : 0;
    }
    for (int i = 0; wary && i < roughness.length; i++) {
      double doubt = 1 + roughness[i] + SPILL * grid.sumBeside(roughness, i);
      for (double[] weights : information) {
        weights[i] /= doubt;
      }
    }
  }

  /**
   * Fits the background to what the spots leave, and applies it if it differs enough.
   *
   * @param least the smallest change worth applying
   * @param wary whether spots may still be missing, so that cells that fit badly count less
   * @return the largest change, as the shift that it brings to a spot's signal-to-noise ratio
   */
  public double refit(double least, boolean wary) {
    // A bright spot's own skirt and shape go on moving, and its halo must keep up.
    boolean moved =
        !wary && !halos.isEmpty() && lateHalos++ < LATE_HALOS && followAgain.getAsBoolean();
    Arrays.fill(noise, 0);
    for (int plane = 0; plane < levels.length; plane++) {
      double[] means = observed[plane];
      double[] weights = information[plane];
      grid.sum(term.score(), plane * pixels, means);
      grid.sum(term.weights(), plane * pixels, weights);
      for (int i = 0; i < means.length; i++) {
        means[i] = levels[plane][i] + (weights[i] > 0 ? means[i] / weights[i] : 0);
        // The variance of a pixel's score is its weight.
        noise[i] += weights[i] / grid.cellArea();
      }
      if (backdrop.fit(plane, means, term.weights())) {
        term.refresh(plane * pixels, (plane + 1) * pixels);
      }
    }
    // No PSF fits the core of a bead within its noise, and the surface must not bend to it.
    measureMisfit(wary || !halos.isEmpty());
    smooth(wary);
    findKnots();
    double largest = 0;
    double total = 0;
    for (int i = 0; i < roughness.length; i++) {
      double shift = 0;
      for (int plane = 0; plane < levels.length; plane++) {
        double change = smoothed[plane][i] - levels[plane][i];
        shift += change * change * information[plane][i];
      }
      largest = Math.max(largest, shift);
      total += shift;
    }
    largest = Math.max(largest, WIDESPREAD * WIDESPREAD * total / roughness.length);
    largest = Math.sqrt(largest * spotArea / grid.cellArea());
    if (largest >= least || moved) {
      apply();
    }
    halos.measureLopsidedness();
    return moved ? Double.POSITIVE_INFINITY : largest;
  }

  /**
   * Fits the rings of the spikes that outshine the rest. Returns whether the model changed, in
   * which case a {@link #refit} must follow.
   */
  public boolean followHalos(List<Spike> spikes, double pixelSize) {
    followAgain = () -> halos.follow(spikes, pixelSize, darkNoise, this::surfaces);
    return followAgain.getAsBoolean();
  }

  private float[] surfaces() {
    float[] surfaces = exposure.layout.newSignal();
    for (int plane = 0; plane < knots.length; plane++) {
      spline.draw(knots[plane], surfaces, plane * pixels);
    }
    return surfaces;
  }

  /** Whether the background holds the rings, so many PSF widths away, of the spot at a point. */
  public boolean holdsHalo(double x, double y, double widths) {
    return halos.holds(x, y, widths);
  }

  /** The chi-square that noise did not explain at the last refit. */
  public double misfit() {
    return misfit;
  }

  /** Whether the last refit found an even surface, with few cells that noise did not explain. */
  public boolean isPlain() {
    return even && roughCells < PLAIN_SHARE * roughness.length;
  }

  private void smooth(boolean wary) {
    even = smoother.smooth(observed, information, smoothed);
    for (int plane = 0; plane < levels.length; plane++) {
      for (int i = 0; wary && !even && i < noise.length; i++) {
        // Passing too high under a spot only delays faint ones; too low fills up with false ones.
        smoothed[plane][i] = Math.max(smoothed[plane][i], grid.leastAround(observed[plane], i));
      }
    }
  }

  /** Works out the next knots, and the levels that they give. */
  private void findKnots() {
    for (int plane = 0; plane < levels.length; plane++) {
      spline.toKnots(smoothed[plane], floor(), nextKnots[plane]);
      spline.toMeans(nextKnots[plane], smoothed[plane]);
    }
  }

  /** A little under zero, as noise may have it, but leaving the model positive. */
  private double floor() {
    return -exposure.leastPedestal() / 2;
  }

  private void apply() {
    Arrays.fill(errors, -1);
    for (int plane = 0; plane < levels.length; plane++) {
      System.arraycopy(smoothed[plane], 0, levels[plane], 0, roughness.length);
      double[] change = knots[plane];
      for (int i = 0; i < change.length; i++) {
        change[i] = nextKnots[plane][i] - change[i];
      }
      // The score is worked out anew, so its array is free.
      spline.draw(change, term.score(), plane * pixels);
      System.arraycopy(nextKnots[plane], 0, knots[plane], 0, change.length);
      term.shift(term.score(), plane * pixels, (plane + 1) * pixels);
    }
  }

  /** The amplitude of the false spot that the surface's own error can make at a point. */
  public double falseLightAt(double x, double y) {
    int cell = grid.cellAt(x, y);
    if (errors[cell] < 0) {
      double bend = 0;
      for (double[] surface : knots) {
        bend += spline.bendAround(surface, cell);
      }
      // At an edge the surface is continued, not bridged.
      errors[cell] = (grid.isOuter(cell) ? 2 : 1) * ERROR_PER_BEND * bend;
    }
    return (errors[cell] + halos.errorAt(x, y) + backdrop.errorAt(x, y)) * spotArea;
  }

  /** The level at a point given in pixels, summed over the planes. */
  public double at(double x, double y) {
    double sum = backdrop.at(x, y);
    for (double[] surface : knots) {
      sum += spline.surfaceAt(surface, x, y);
    }
    return sum;
  }
}
