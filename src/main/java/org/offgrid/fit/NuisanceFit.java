package org.offgrid.fit;

import org.offgrid.background.Background;
import org.offgrid.camera.Outliers;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.Nuisance;
import org.offgrid.solver.Spike;

/** Between descents, brings a patch's background, skirts and masks up to date. */
final class NuisanceFit implements Nuisance {
  /** In log-likelihood: the parameters are left within a fifth of their standard error. */
  private static final double TOLERANCE = 0.02;

  // While spots are missing or the background is moving, exact positions would be wasted work.
  private static final double FIRST_TOLERANCE = 1;
  private static final double ROUGH_TOLERANCE = 0.1;

  // Changes of the background, in standard deviations of a spot's amplitude.
  private static final double SLIGHT_SHIFT = 0.7;
  private static final double LARGE_SHIFT = 4;
  private static final double SETTLED_SHIFT = 8;

  /** A spot's shape trades against the background, and so feels a smaller change of it. */
  private static final double SHAPE_SHIFT = 0.25;

  /** So many more or fewer spots leave a settled background as it is. */
  private static final double SETTLED_SHARE = 0.15;

  /** During the first updates, many spots may still be missing. */
  private static final int EARLY_UPDATES = 2;

  private static final int MAX_UPDATES = 12;

  /**
   * Of the background's update, which converges slowly under blurred spots. Over 1, it would swing.
   */
  private static final double OVER_RELAXATION = 0.8;

  /** So many windows of spots lie on a pixel, on average, where it creeps. */
  private static final double LEAST_BLANKET = 1.2;

  /* The shift that an error of the PSF hides, for each unit of that error and at most. */
  private static final double SLACK_PER_PSF_ERROR = 25;
  private static final double MOST_SLACK = 4;

  /** A spike under this many prices can be the work of one warm pixel. */
  private static final double FAINT_PRICES = 4;

  private final Estimate estimate;
  private final Background background;
  private final Outliers outliers;
  private final Instrument instrument;
  private final SpotPrice price;

  /** Null for a PSF that has none. */
  private final Skirts skirts;

  private final double slightShift;

  private int updates;
  private double slack;

  private int spikesWhenSettled;
  private boolean isInherited;

  NuisanceFit(
      Estimate estimate,
      Background background,
      Outliers outliers,
      Instrument instrument,
      SpotPrice price) {
    this.estimate = estimate;
    this.background = background;
    this.outliers = outliers;
    this.instrument = instrument;
    this.price = price;
    slightShift = instrument.psf.shapes().isPresent() ? SHAPE_SHIFT : SLIGHT_SHIFT;
    skirts =
        instrument.psf.hasSkirt()
            ? new Skirts(
                estimate, price.exposure.term, instrument.operator(price.exposure.layout, 0))
            : null;
  }

  /** Call before each new patch, once it has the spikes that it inherits. */
  void reset() {
    isInherited = !estimate.spikes().isEmpty();
    updates = 0;
    spikesWhenSettled = -1;
    price.tolerance = background.isAdopted() ? TOLERANCE : FIRST_TOLERANCE;
    price.population.forget();
    if (skirts != null) {
      skirts.reset();
      skirts.update();
    }
  }

  /**
   * Whether the background has ended so far above its start that new light may have been taken for
   * spots.
   */
  boolean startedTooLow() {
    if (isInherited || !background.isInformed() || background.isAdopted()) {
      return false;
    }
    // The far light of the spots lifts it too.
    double strength =
        Quantiles.of(estimate.spikes(), spike -> spike.amplitude() * spike.atomNorm()).median();
    return background.excessRise()
        > 2 * slack + (strength > 0 ? instrument.tolerance.halo * strength : 0);
  }

  /**
   * Whether the background was left before it had converged. It would creep on from frame to frame.
   */
  boolean isSlack() {
    return slack > SLIGHT_SHIFT;
  }

  @Override
  public boolean isInherited() {
    return isInherited;
  }

  @Override
  public boolean startsWell() {
    return isInherited || background.isKnownUnderSpots();
  }

  /** Without any skirts, the first descent would stretch the cores to stand in for them. */
  @Override
  public void notice() {
    if (skirts != null && updates == 0) {
      skirts.update();
    }
  }

  @Override
  public Change update() {
    boolean early = ++updates <= (isInherited ? 1 : EARLY_UPDATES);
    slack = early ? 0 : slack();
    price.population.learn(estimate.spikes());

    double skirtShift = skirts != null && updates <= MAX_UPDATES ? skirts.update() : 0;
    boolean masked = early && maskOutliers();
    boolean forced = masked || skirtShift > LARGE_SHIFT;
    // What an adopted surface misses now is mostly a pair that is still to be split.
    boolean waits = updates == 1 && !forced && background.isAdopted();
    boolean due = updates <= MAX_UPDATES && !waits && (forced || !isBackgroundSettled());
    double shift = due ? refit(early) : 0;
    shift = Math.max(shift, skirtShift);
    if (masked || shift > LARGE_SHIFT + 2 * slack) {
      price.tolerance = isBackgroundSettled() ? TOLERANCE : ROUGH_TOLERANCE * (1 + slack);
      return Change.LARGE;
    }
    double tolerance = TOLERANCE + ROUGH_TOLERANCE * slack;
    boolean wasRough = price.tolerance > tolerance;
    price.tolerance = tolerance;
    if (wasRough || shift >= slight()) {
      return Change.SLIGHT;
    }
    return waits ? Change.DEFERRED : Change.NONE;
  }

  /**
   * Under a blanket of spots that their PSF does not fit, they and the background trade light
   * without end, and to no gain. There a change counts only by what it exceeds this shift.
   */
  private double slack() {
    return isBlanketed()
        ? Math.min(MOST_SLACK, SLACK_PER_PSF_ERROR * instrument.tolerance.core)
        : 0;
  }

  private boolean isBlanketed() {
    double side = instrument.psf.windowSide(0);
    return instrument.psf.tellsZ()
        && estimate.spikes().size() * side * side > LEAST_BLANKET * price.exposure.pedestal.length;
  }

  private double refit(boolean early) {

    double shift =
        background.refit(
            slight(),
            early,
            isCreeping() ? OVER_RELAXATION : 0,
            background.isInformed() && !instrument.psf.tellsZ());
    boolean clean = shift < SETTLED_SHIFT && background.isPlain();
    spikesWhenSettled = clean ? estimate.spikes().size() : -1;
    return shift;
  }

  /** Whether the last refit was a small step on a clean residual, and few spots have come since. */
  private boolean isBackgroundSettled() {
    int change = Math.abs(estimate.spikes().size() - spikesWhenSettled);
    return spikesWhenSettled >= 0 && change <= SETTLED_SHARE * spikesWhenSettled;
  }

  private boolean maskOutliers() {
    // A sensor that has shown no bad pixel so far is not searched a third time.
    boolean masked = (updates == 1 || outliers.foundAny()) && outliers.mask(true);
    for (Spike spike : estimate.spikes()) {
      double strength = spike.amplitude() * spike.atomNorm();
      if (strength * strength / 2 < FAINT_PRICES * price.base) {
        masked |=
            outliers.maskIfSharper(
                instrument.column(spike),
                instrument.row(spike),
                spike.amplitude(),
                Math.max(strength, Math.sqrt(2 * price.base)));
      }
    }
    return masked;
  }

  /** Under a blanket of blurred spots, each refit hands them only a little of their own light. */
  private boolean isCreeping() {
    return isBlanketed() && !background.isInformed() && updates > 1 && updates <= MAX_UPDATES - 2;
  }

  /** Later on, a surface that started well only flickers with the noise under single spots. */
  private double slight() {
    return slack + (!background.isInformed() || updates == 1 ? slightShift : SLIGHT_SHIFT);
  }
}
