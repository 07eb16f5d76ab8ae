package org.offgrid.background;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.camera.Exposure;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;
import org.offgrid.math.Smoother;
import org.offgrid.solver.PoissonLikelihood;

/**
 * The light under the spots, for each plane of one patch, in counts above the pedestal: a level of
 * the scene's {@link Structure}, if it has one, and a smooth surface. It is part of the term's
 * model.
 */
public final class Background implements LocalBackground {
  private static final double CELL_WIDTHS = 6;
  private static final double LEAST_CELL_PIXELS = 6;

  /** Where the light bends within a few cells, the surface misses it by this share of the bend. */
  private static final double ERROR_PER_BEND = 0.07;

  /** A plain background has under this share of rough cells. */
  private static final double PLAIN_SHARE = 0.15;

  /** With this share of them, the fit finds under half of the spots. */
  private static final double CROWDED_SHARE = 0.7;

  /** Beads and their rings bend the surface sharply in under this share of the cells. */
  private static final double STRUCTURED_SHARE = 0.25;

  // In standard deviations of a spot's amplitude: by how much a guess is off where spots hide the
  // surface, the lumps that a surface may have to serve as it is or at all, and how far above its
  // start one patch in thirty ends by chance.
  private static final double HIDDEN_OVERSHOOT = 8;
  private static final double SLIGHT_LUMPS = 0.8;
  private static final double MOST_LUMPS = 4;
  private static final double MOST_RISE = 2.4;

  /** In the same unit: the error of a surface that is too stiff for the light. */
  private static final double SHARP_BEND = 3;

  private final StructureLayer layer;

  private final Exposure exposure;
  private final PoissonLikelihood term;
  private final CellGrid grid;
  private final CellMeans readings;
  private final Shifts shifts;
  private final Spline spline;
  private final Smoother plainSmoother;
  private final AdaptiveSmoother smoother;
  private final Agreement agreement;
  private final int pixels;

  // By plane and cell.
  private final double[][] levels;
  private final double[][] guessed;
  private final double[][] smoothed;
  private final double[][] knots;
  private final double[][] nextKnots;

  /** By how much the surface may be off in each cell. Negative until it is asked for. */
  private final double[] errors;

  private boolean even;
  private LearnedBackground learned;

  /** That whose very surface is in the model, or null. */
  private LearnedBackground adopted;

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
    layer = new StructureLayer(exposure, grid);
    levels = new double[planes][grid.size()];
    guessed = new double[planes][grid.size()];
    smoothed = new double[planes][grid.size()];
    knots = new double[planes][spline.knotCount()];
    nextKnots = new double[planes][spline.knotCount()];
    errors = new double[grid.size()];
  }

  /** Sets the model to a first background, which passes under the spots still to be found. */
  public void start(LearnedBackground scene, int frame) {
    start(scene, frame, null);
  }

  /**
   * The same, but in place of a guess it takes the background of another frame of the scene, unless
   * that is null.
   */
  public void start(LearnedBackground scene, int frame, FittedSurface last) {
    learned = scene;
    layer.use(scene.structure, frame);
    if (scene.surfaces != null && adopts()) {
      return;
    }
    if (last == null) {
      guess();
    } else {
      inherit(last);
    }
  }

  private void inherit(FittedSurface last) {
    for (int plane = 0; plane < levels.length; plane++) {
      layer.start(plane, last.levels[plane]);
      Arrays.fill(knots[plane], 0);
      System.arraycopy(last.knots[plane], 0, nextKnots[plane], 0, knots[plane].length);
      spline.toMeans(nextKnots[plane], smoothed[plane]);
    }
    apply();
  }

  /** As it is now. */
  public FittedSurface surface() {
    return new FittedSurface(layer.levels.clone(), Matrices.copy(knots));
  }

  /** Whether the surface started from what other frames have shown. */
  public boolean isInformed() {
    return learned.levels != null;
  }

  /** Whether it is nearly right from the start, although spots hide it. */
  public boolean isKnownUnderSpots() {
    return learned.isHidden;
  }

  /** Whether the model holds the learned surface itself. */
  public boolean isAdopted() {
    return adopted != null;
  }

  /** Puts the learned surface into the model, and returns whether the patch's light allows it. */
  private boolean adopts() {
    readings.clear();
    for (int plane = 0; plane < levels.length; plane++) {
      layer.start(plane);
      term.shift(learned.surfaces, plane * pixels, (plane + 1) * pixels);
      System.arraycopy(learned.levels[plane], 0, levels[plane], 0, errors.length);
      System.arraycopy(learned.knots[plane], 0, knots[plane], 0, knots[plane].length);
      readings.readResidual(plane, levels[plane]);
    }
    if (adopted != learned) {
      Arrays.fill(errors, -1);
    }
    adopted = learned;
    readings.measureMisfit(true);
    readings.withoutSpots(levels, smoothed);
    return agreement.holds(smoothed, readings.information, levels);
  }

  private void guess() {
    readings.clear();
    for (int plane = 0; plane < levels.length; plane++) {
      layer.start(plane);
      readings.readLight(plane, learned.structure != null);
      Arrays.fill(knots[plane], 0);
    }
    readings.measureMisfit(true);
    smooth(true);
    for (int plane = 0; plane < levels.length; plane++) {
      System.arraycopy(smoothed[plane], 0, guessed[plane], 0, errors.length);
      for (int i = 0; isInformed() && i < errors.length; i++) {
        // Between bright cells a guess can swing lower than any of them.
        double least =
            Math.min(learned.levels[plane][i], grid.leastAround(readings.levels[plane], i));
        smoothed[plane][i] = Math.max(smoothed[plane][i], least);
      }
      if (isInformed()) {
        learned.lower(plane, smoothed[plane], plainSmoother);
      }
    }
    findKnots();
    apply();
  }

  /** The fitted levels without their lumps. */
  private double[][] plain() {
    double[][] plain = Matrices.copy(levels);
    for (double[] plane : plain) {
      plainSmoother.smoothEvenly(plane, LearnedBackground.STIFFNESS);
    }
    return plain;
  }

  /** A start without the fitted surface's lumps, if it has any. */
  public Optional<LearnedBackground> levelled() {
    double[][] plain = plain();
    if (shifts.largestRise(levels, plain) < SLIGHT_LUMPS) {
      return Optional.empty();
    }
    LearnedBackground start =
        new LearnedBackground(learned.structure, guessed, plain, plainSmoother);
    start.isHidden = true;
    start.mostRise = Double.POSITIVE_INFINITY;
    return Optional.of(start);
  }

  /**
   * What a fit that guessed its surface tells of the scene's other frames.
   *
   * @param blurredSpots whether spots can be as wide and smooth as a lump of background
   */
  public LearnedBackground lesson(boolean blurredSpots) {
    double[][] plain = plain();
    double lumps = shifts.largestRise(levels, plain);
    double overshoot = shifts.widespread(guessed, levels, readings.information);
    boolean isHidden = overshoot > (blurredSpots ? 0.5 : 1) * HIDDEN_OVERSHOOT;
    boolean isLumpy = lumps > SLIGHT_LUMPS;
    // Lumps may be the far light of spots, or molecules out of focus, which come and go.
    if (lumps > MOST_LUMPS || (blurredSpots ? !isHidden : isHidden && isLumpy)) {
      return learned;
    }
    boolean serves = !isHidden && !isLumpy;
    LearnedBackground lesson =
        new LearnedBackground(
            learned.structure, guessed, serves ? Matrices.copy(levels) : plain, plainSmoother);
    lesson.isHidden = isHidden;
    lesson.surfaces = serves ? surfaces() : null;
    lesson.knots = serves ? Matrices.copy(knots) : null;
    lesson.mostRise = MOST_RISE + 2 * lumps;
    return lesson;
  }

  /**
   * By how much more than chance a cell has ended above the learned surface, in a spot's standard
   * deviations. Only if it {@link #isInformed}.
   */
  public double excessRise() {
    return shifts.largestRise(levels, learned.levels) - learned.mostRise;
  }

  /**
   * Fits the background to what the spots leave, and applies it if it differs enough.
   *
   * @param least the smallest change worth applying
   * @param wary whether spots may still be missing, so that cells that fit badly count less
   * @param overRelaxation by what share a fall is overdone
   * @param mayStay whether a surface that noise cannot tell from the best is left as it is
   * @return the largest change, as the shift that it brings to a spot's signal-to-noise ratio
   */
  public double refit(double least, boolean wary, double overRelaxation, boolean mayStay) {
    readings.clear();
    for (int plane = 0; plane < levels.length; plane++) {
      readings.readResidual(plane, levels[plane]);
    }
    boolean isStructured = learned.structure != null;
    if (mayStay && !isStructured && stays(least)) {
      return 0;
    }
    readings.measureMisfit(wary);
    double relevelled = 0;
    for (int plane = 0; plane < levels.length; plane++) {
      relevelled =
          Math.hypot(
              relevelled,
              Math.sqrt(shifts.spotArea)
                  * layer.refit(plane, readings.levels[plane], readings.information[plane]));
    }
    if (mayStay && (wary || isStructured) && stays(least)) {
      return relevelled;
    }
    smooth(wary);
    for (int plane = 0; overRelaxation > 0 && plane < levels.length; plane++) {
      for (int i = 0; i < errors.length; i++) {
        smoothed[plane][i] += overRelaxation * Math.min(0, smoothed[plane][i] - levels[plane][i]);
      }
    }
    findKnots();
    double shift = shifts.largest(smoothed, levels, readings.information);
    if (shift >= least) {
      apply();
    }
    return Math.max(shift, relevelled);
  }

  /** In a small patch, even a change that noise may have made can matter to the spots. */
  private boolean stays(double least) {
    even =
        shifts.ofMeans(readings.levels, levels, readings.information) < least
            && agreement.holds(readings.levels, readings.information, levels);
    return even;
  }

  private float[] surfaces() {
    float[] surfaces = exposure.layout.newSignal();
    for (int plane = 0; plane < knots.length; plane++) {
      spline.draw(knots[plane], surfaces, plane * pixels);
    }
    return surfaces;
  }

  @Override
  public float[] image() {
    float[] image = surfaces();
    addStructureTo(image);
    for (int start = 0; start < exposure.layout.size(); start += pixels) {
      for (int i = 0; i < pixels; i++) {
        image[start + i] += (float) exposure.pedestal[i];
      }
    }
    return image;
  }

  public void addStructureTo(float[] signal) {
    layer.addTo(signal);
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
    // A little under zero, as noise may have it.
    double floor = -exposure.leastPedestal() / 2;
    for (int plane = 0; plane < levels.length; plane++) {
      int own = plane;
      spline.toKnots(smoothed[plane], cell -> floor - layer.spare(own, cell), nextKnots[plane]);
      spline.toMeans(nextKnots[plane], smoothed[plane]);
    }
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

  @Override
  public double falseLightAt(double x, double y) {
    return error(grid.cellAt(x, y)) * shifts.spotArea;
  }

  private double error(int cell) {
    if (errors[cell] < 0) {
      double bend = 0;
      for (double[] surface : knots) {
        bend += spline.bendAround(surface, cell);
      }
      // At an edge the surface is continued, not bridged.
      errors[cell] = (grid.isOuter(cell) ? 2 : 1) * ERROR_PER_BEND * bend;
    }
    return errors[cell];
  }

  @Override
  public double errorAt(double x, double y) {
    return layer.errorAt(x, y);
  }

  @Override
  public double at(double x, double y) {
    double sum = layer.at(x, y);
    for (double[] surface : knots) {
      sum += spline.surfaceAt(surface, x, y);
    }
    return sum;
  }

  /** By plane: the level at which the structure alone would have as much light. */
  double[] wholeLevels() {
    double[] whole = new double[levels.length];
    Arrays.setAll(whole, plane -> layer.levelWith(plane, levels[plane]));
    return whole;
  }

  /**
   * As of the last refit. The spots have so many counts in all, and their far light bends it too.
   */
  public Trouble trouble(double spotLight) {
    if (readings.roughShare() > CROWDED_SHARE) {
      return Trouble.CROWDING;
    }
    boolean isBent = learned.structure == null && !even && bentShare() > STRUCTURED_SHARE;
    return isBent && relief() > spotLight / 2 ? Trouble.STRUCTURE : Trouble.NONE;
  }

  /** The share of the cells where the surface bends so sharply that its error passes for a spot. */
  private double bentShare() {
    int bent = 0;
    for (int cell = 0; cell < errors.length; cell++) {
      double variance = 0;
      for (int plane = 0; plane < levels.length; plane++) {
        variance += Math.max(0, levels[plane][cell]) + exposure.typicalPedestal();
      }
      bent +=
          Math.pow(error(cell), 2) * shifts.spotArea > SHARP_BEND * SHARP_BEND * variance ? 1 : 0;
    }
    return (double) bent / errors.length;
  }

  /** The counts by which the surface exceeds its darker cells. */
  private double relief() {
    double sum = 0;
    for (double[] plane : levels) {
      sum += StatUtils.mean(plane) - Quantiles.of(plane).quantile(0.1);
    }
    return sum * pixels;
  }

  public boolean hasStructure() {
    return learned.structure != null;
  }

  /** A copy that outlasts the next fit. */
  public LocalBackground frozen() {
    float[] image = image();
    double[] falseLights = new double[errors.length];
    Arrays.setAll(falseLights, cell -> error(cell) * shifts.spotArea);
    DoubleBinaryOperator structureErrors = layer.frozenErrors();
    return new LocalBackground() {
      @Override
      public double at(double x, double y) {
        int pixel = exposure.pixelAt(x, y);
        double sum = 0;
        for (int plane = 0; plane < levels.length; plane++) {
          sum += image[plane * pixels + pixel] - exposure.pedestal[pixel];
        }
        return sum;
      }

      @Override
      public double falseLightAt(double x, double y) {
        return falseLights[grid.cellAt(x, y)];
      }

      @Override
      public double errorAt(double x, double y) {
        return structureErrors.applyAsDouble(x, y);
      }

      @Override
      public float[] image() {
        return image;
      }
    };
  }
}
