package org.offgrid.background;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.offgrid.camera.Exposure;
import org.offgrid.math.Smoother;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;

/**
 * The light under the spots, for each plane of one patch, in counts above the pedestal. It is a
 * smooth surface with a {@link EdgeLight} and {@link Halos}, and is part of the term's model.
 */
public final class Background {
  private static final double CELL_WIDTHS = 6;
  private static final double LEAST_CELL_PIXELS = 6;

  /** Where the light bends within a few cells, the surface misses it by this share of the bend. */
  private static final double ERROR_PER_BEND = 0.07;

  /** A plain background has under this share of rough cells. */
  private static final double PLAIN_SHARE = 0.15;

  private static final int LATE_HALOS = 2;

  private final Exposure exposure;
  private final PoissonLikelihood term;
  private final CellGrid grid;
  private final CellMeans readings;
  private final Shifts shifts;
  private final Spline spline;
  private final Smoother plainSmoother;
  private final AdaptiveSmoother smoother;
  private final Agreement agreement;
  private final EdgeLight backdrop;
  private final Halos halos;
  private final int pixels;

  // By plane and cell.
  private final double[][] levels;
  private final double[][] guessed;
  private final double[][] smoothed;

  private final double[][] knots;
  private final double[][] nextKnots;

  /** By how much the surface may be off in each cell. Negative until it is asked for. */
  private final double[] errors;

  private BooleanSupplier followAgain;
  private int lateHalos;
  private double darkNoise;
  private boolean even;
  private Start start;

  /** The baseline whose very surface is in the model, or null. */
  private Baseline adopted;

  /** For a PSF whose width is given in pixels. */
  public Background(Exposure exposure, double sigma) {
    this.exposure = exposure;
    term = exposure.term;
    pixels = exposure.pedestal.length;
    double side = Math.max(LEAST_CELL_PIXELS, CELL_WIDTHS * sigma);
    grid = new CellGrid(exposure.layout.width, exposure.layout.height, side);
    readings = new CellMeans(exposure, grid, sigma);
    shifts = new Shifts(sigma, grid.cellArea(), exposure.typicalPedestal());
    spline = new Spline(grid);
    int planes = exposure.layout.planes;
    plainSmoother = new Smoother(grid.columns, grid.rows);
    smoother = new AdaptiveSmoother(grid.columns, grid.rows, planes, plainSmoother);
    agreement = new Agreement(grid.columns, grid.rows);
    backdrop = new EdgeLight(exposure, grid);
    halos = new Halos(exposure, sigma);
    levels = new double[planes][grid.size()];
    guessed = new double[planes][grid.size()];
    smoothed = new double[planes][grid.size()];
    knots = new double[planes][spline.knotCount()];
    nextKnots = new double[planes][spline.knotCount()];
    errors = new double[grid.size()];
  }

  /**
   * Sets the model to a first background, which passes under the spots still to be found.
   *
   * @param baseline of an earlier frame, or null
   */
  public Start start(Baseline baseline) {
    halos.forget();
    lateHalos = 0;
    backdrop.reset();
    start = baseline == null ? Start.GUESSED : baseline.start;
    if (start != Start.SPARSE || exposure.fixedLight() != null || !adopts(baseline)) {

      guess(baseline);
    }
    return start;
  }

  /** Puts a baseline's surface into the model, and returns whether the patch's light allows it. */
  private boolean adopts(Baseline baseline) {
    readings.clear();
    for (int plane = 0; plane < levels.length; plane++) {
      exposure.darken(plane);
      term.shift(baseline.surfaces, plane * pixels, (plane + 1) * pixels);
      System.arraycopy(baseline.levels[plane], 0, levels[plane], 0, errors.length);
      System.arraycopy(baseline.knots[plane], 0, knots[plane], 0, knots[plane].length);
      readings.readResidual(plane, levels[plane]);
    }
    if (adopted != baseline) {
      darkNoise = readings.darkNoise(levels);
      Arrays.fill(errors, -1);
    }
    adopted = baseline;
    readings.measureMisfit(true);
    readings.withoutSpots(levels, smoothed);
    return agreement.holds(smoothed, readings.information, levels);
  }

  private void guess(Baseline baseline) {
    readings.clear();
    for (int plane = 0; plane < levels.length; plane++) {
      exposure.darken(plane);
      subtractModel(plane * pixels);
      readings.readLight(plane);
      if (backdrop.fit(plane, readings.levels[plane], term.trust())) {
        subtractModel(plane * pixels);
      }
      Arrays.fill(knots[plane], 0);
    }
    darkNoise = readings.darkNoise(readings.levels);
    readings.measureMisfit(true);
    smooth(true);
    for (int plane = 0; plane < levels.length; plane++) {
      System.arraycopy(smoothed[plane], 0, guessed[plane], 0, errors.length);
      if (baseline != null) {
        lowerTo(baseline, plane);
      }
    }
    findKnots();
    apply();
  }

  private void lowerTo(Baseline baseline, int plane) {
    double[] guess = smoothed[plane];
    for (int i = 0; i < guess.length; i++) {
      // Between bright cells a guess can swing lower than any of them.
      double bottom = baseline.levels[plane][i];
      if (guess[i] < bottom) {
        double least = grid.leastAround(readings.levels[plane], i);
        guess[i] = Math.max(guess[i], Math.min(bottom, least));
      }
    }
    baseline.lower(plane, guess, readings.ofSpots(plane), plainSmoother);
  }

  /** The score's array is free until the model is set. */
  private void subtractModel(int first) {
    float[] light = term.score();
    float[] trust = term.trust();
    float[] counts = term.counts();
    float[] dark = term.model();
    for (int i = first; i < first + pixels; i++) {
      light[i] = trust[i] * (counts[i] - dark[i]);
    }
  }

  /**
   * For later frames to start from, after a fit that had none. Null if they had better not.
   *
   * @param blurredSpots whether spots can be as wide and smooth as a lump of background
   */
  public Baseline baseline(boolean blurredSpots) {
    double[][] plain = Baseline.copy(levels);
    for (double[] plane : plain) {
      plainSmoother.smoothEvenly(plane, Baseline.STIFFNESS);
    }
    double lumps = shifts.largestRise(levels, plain);
    double overshoot = shifts.widespread(guessed, levels, readings.information);
    Start kind = halos.isEmpty() ? Start.after(overshoot, lumps, blurredSpots) : Start.GUESSED;

    if (kind == Start.GUESSED) {
      return null;
    }
    float[] surfaces = kind == Start.SPARSE ? surfaces() : null;
    return new Baseline(
        kind,
        lumps,
        guessed,
        kind == Start.UNEVEN ? plain : levels,
        knots,
        surfaces,
        plainSmoother);
  }

  /** Whether no cell has ended well above a baseline that the fit started from. */
  public boolean confirms(Baseline baseline) {
    return adopted == baseline || baseline.allows(shifts.largestRise(levels, baseline.levels));
  }

  /**
   * Fits the background to what the spots leave, and applies it if it differs enough.
   *
   * @param least the smallest change worth applying
   * @param wary whether spots may still be missing, so that cells that fit badly count less
   * @param haste by what share a fall is overdone
   * @return the largest change, as the shift that it brings to a spot's signal-to-noise ratio
   */
  public double refit(double least, boolean wary, double haste) {
    // A bright spot's own skirt and shape go on moving, and its halo must keep up.
    boolean moved =
        !wary && !halos.isEmpty() && lateHalos++ < LATE_HALOS && followAgain.getAsBoolean();
    readResidual();

    // A key frame is refitted in full, since many others will start from it.
    boolean mayStay = start != Start.GUESSED && start != Start.BLURRED && halos.isEmpty();
    if (mayStay && stays(least)) {
      return 0;
    }
    // No PSF fits the core of a bead within its noise, and the surface must not bend to it.
    readings.measureMisfit(wary || !halos.isEmpty());
    if (mayStay && wary && stays(least)) {
      return 0;
    }
    smooth(wary);
    for (int plane = 0; haste > 0 && plane < levels.length; plane++) {
      for (int i = 0; i < errors.length; i++) {
        smoothed[plane][i] += haste * Math.min(0, smoothed[plane][i] - levels[plane][i]);
      }
    }
    findKnots();
    double shift = shifts.largest(smoothed, levels, readings.information);

    if (shift >= least || moved) {
      apply();
    }
    halos.measureLopsidedness();
    return moved ? Double.POSITIVE_INFINITY : shift;
  }

  private void readResidual() {
    readings.clear();
    for (int plane = 0; plane < levels.length; plane++) {
      readings.readResidual(plane, levels[plane]);
      if (backdrop.fit(plane, readings.levels[plane], term.weights())) {
        term.refresh(plane * pixels, (plane + 1) * pixels);
      }
    }
  }

  /** Whether the model holds a baseline's very surface, and nothing else. */
  public boolean isAdopted() {
    return adopted != null && halos.isEmpty();
  }

  /** In a small patch, even a change that noise may have made can matter to the spots. */
  private boolean stays(double least) {
    even =
        shifts.ofMeans(readings.levels, levels, readings.information) < least
            && agreement.holds(readings.levels, readings.information, levels);
    return even;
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
    return readings.misfit();
  }

  /** Whether the last refit found an even surface, with few cells that noise did not explain. */
  public boolean isPlain() {
    return even && readings.roughShare() < PLAIN_SHARE;
  }

  private void smooth(boolean wary) {
    even = smoother.smooth(readings.levels, readings.information, smoothed);
    for (int plane = 0; plane < levels.length; plane++) {
      for (int i = 0; wary && !even && i < errors.length; i++) {
        // Passing too high under a spot only delays faint ones; too low fills up with false ones.
        smoothed[plane][i] =
            Math.max(smoothed[plane][i], grid.leastAround(readings.levels[plane], i));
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
    adopted = null;
    Arrays.fill(errors, -1);
    for (int plane = 0; plane < levels.length; plane++) {
      System.arraycopy(smoothed[plane], 0, levels[plane], 0, errors.length);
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
    return (errors[cell] + halos.errorAt(x, y) + backdrop.errorAt(x, y)) * shifts.spotArea;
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
