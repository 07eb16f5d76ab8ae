package org.offgrid.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.Workers;
import org.offgrid.background.Background;
import org.offgrid.background.LearnedBackground;
import org.offgrid.background.Trouble;
import org.offgrid.camera.Defects;
import org.offgrid.camera.Exposure;
import org.offgrid.camera.Outliers;
import org.offgrid.image.Box;
import org.offgrid.movie.Patch;
import org.offgrid.optics.DepthProfile;
import org.offgrid.psf.Psf;
import org.offgrid.solver.Covariances;
import org.offgrid.solver.Domain;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Monitor;
import org.offgrid.solver.Operator;
import org.offgrid.solver.Seeds;
import org.offgrid.solver.Solver;
import org.offgrid.solver.Solvers;
import org.offgrid.solver.Spike;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;

/** Fits camera data by Poisson likelihood over a background. */
public final class NoisyFitter implements Fitter {

  /** In standard deviations of a spot's amplitude: a smaller change of the background is none. */
  private static final double SLIGHT_SHIFT = 0.25;

  /**
   * Where this share of the spots would have another within one PSF width by chance, many pairs
   * stay unresolved.
   */
  private static final double CLOSE_SHARE = 0.2;

  public final Exposure exposure;

  final Instrument instrument;
  private final SolverChoice choice;
  public final Background background;
  private final Outliers outliers;
  private final Map<Double, Engine> engines = new HashMap<>();
  private Engine engine;
  private Box box;
  private Monitor monitor;
  private Precedent precedent;
  private long effort;
  private boolean isCutShort;
  private LearnedBackground learned = LearnedBackground.NONE;

  public NoisyFitter(Layout layout, Instrument instrument, SolverChoice choice, Defects defects) {
    this.choice = choice;
    this.instrument = instrument;
    exposure = new Exposure(layout, instrument.camera, instrument.maps, defects);
    background = new Background(exposure, instrument.widthInPixels());
    outliers = new Outliers(exposure, instrument.widthInPixels());
  }

  /** The share of a spot's light that the survey has found may lie where the PSF has none. */
  public static double psfError(Instrument instrument) {
    return instrument.tolerance.core + instrument.tolerance.halo;
  }

  @Override
  public StopReason fit(Patch patch, Monitor monitor) {
    this.monitor = monitor;
    box = patch.box;
    effort = 0;
    exposure.load(patch);
    if (precedent == null) {
      start(learned, patch.frame);
    } else if (!inherits(patch.frame)) {
      // A wrong background may have masked sound pixels.
      exposure.load(patch);
      start(learned, patch.frame);
    }
    precedent = null;
    StopReason reason = solve();
    if (reason != StopReason.CANCELED && engine.nuisance.startedTooLow()) {
      start(new LearnedBackground(learned.structure), patch.frame);
      reason = solve();
    }
    isCutShort = reason == StopReason.ITERATION_LIMIT;
    engine.covariances.compute(1);
    return reason;
  }

  /**
   * The same until the workers are closed. A fitter outlives its task, so its monitor must hold on
   * to nothing else.
   */
  public StopReason fit(Patch patch, Workers workers) {
    return fit(patch, unused -> workers.isOpen());
  }

  private void start(LearnedBackground start, int frame) {
    background.start(start, frame);
    prepare();
  }

  private boolean inherits(int frame) {
    background.start(learned, frame, precedent.surface);
    prepare();
    return precedent.seeds.plant(engine.estimate);
  }

  /** Masks bad pixels, and readies the engine whose windows suit the brightest spot. */
  private void prepare() {
    outliers.mask(false);
    double strength = exposure.hasSaturation() ? Double.MAX_VALUE : outliers.strongestPixel();
    engine = engines.computeIfAbsent(instrument.psf.strengthServed(strength), Engine::new);
    engine.estimate.reset();
  }

  private StopReason solve() {
    long before = engine.estimate.gradientCount();
    engine.nuisance.reset();
    StopReason reason = engine.solver.solve(monitor);
    effort += engine.estimate.gradientCount() - before;
    return reason;
  }

  /** Whether the last fit went on from a precedent. */
  public boolean hasResumed() {
    return engine.nuisance.isInherited();
  }

  /** The gradients that the last fit took. */
  public long effort() {
    return effort;
  }

  @Override
  public Precedent precedent() {
    return engine.nuisance.isSlack()
        ? null
        : new Precedent(background.surface(), new Seeds(engine.estimate));
  }

  @Override
  public void resume(Precedent other) {
    precedent = other;
  }

  @Override
  public void startFrom(LearnedBackground other) {
    learned = other;
  }

  /** The spots of the last patch, in its own coordinates. */
  public Estimate estimate() {
    return engine.estimate;
  }

  /** Where the last patch lies in the whole image. */
  public Box box() {
    return box;
  }

  /** False once the last patch's monitor has asked to stop. */
  public boolean mayProceed() {
    return monitor.proceed(engine.estimate);
  }

  /** What the last patch's spots were made for, as in {@link Psf#newSpot}. */
  public double strength() {
    return engine.strength;
  }

  /** Where spikes may lie. */
  public Domain domain() {
    return instrument.operator(exposure.layout, 0).domain();
  }

  public DepthProfile depth() {
    return instrument.depth;
  }

  /** Fits the background again, after a caller has changed the spots in the model. */
  public void refitBackground() {
    background.refit(SLIGHT_SHIFT, false, 0, background.isInformed());
  }

  /**
   * The log-likelihood that two spots of given counts, so many nm apart, must gain over one.
   *
   * @param strength the brighter one's signal-to-noise ratio
   * @param wary whether to allow for a typical error of the PSF on top of the measured one
   */
  public double priceOfPair(
      double first, double second, double distance, double strength, boolean wary) {
    double widths = distance / instrument.psf.width();
    double share =
        instrument.tolerance.shareAt(widths) + (wary ? PsfTolerance.TYPICAL.shareAt(widths) : 0);
    return SpotPrice.above(engine.price.inPair(first, second, widths), share * strength);
  }

  @Override
  public void report(int frame, List<Localization> rows) {
    for (Spike spike : engine.estimate.spikes()) {
      rows.add(row(frame, spike));
    }
  }

  public Localization row(int frame, Spike spike) {
    double x = instrument.column(spike);
    double y = instrument.row(spike);
    return instrument.localization(
        frame,
        box,
        spike,
        instrument.camera.photonsPerCount(),
        instrument.photons(background.at(x, y)),
        instrument.quality(
            spike, instrument.chiSquare(exposure.term, x, y), engine.price.inflation(spike)));
  }

  @Override
  public float[] model() {
    return exposure.toAdu(exposure.term.model());
  }

  @Override
  public float[] background() {
    return exposure.toAdu(background.image());
  }

  /** The solver for one size of window. */
  private final class Engine {
    final double strength;
    final Estimate estimate;
    final SpotPrice price;
    final NuisanceFit nuisance;
    final Solver solver;
    final Covariances covariances;

    Engine(double strength) {
      this.strength = strength;
      Operator operator = instrument.operator(exposure.layout, strength);
      estimate = new Estimate(operator, exposure.term, instrument.tolerance.blurs);
      price = new SpotPrice(estimate, exposure, background, instrument, choice.significance);
      nuisance = new NuisanceFit(estimate, background, outliers, instrument, price);
      solver = Solvers.create(estimate, price, nuisance, choice.options);
      covariances = new Covariances(estimate);
    }
  }

  /** The density of the last patch's spots, over that at which many pairs stay unresolved. */
  double crowding() {
    return engine.estimate.spikes().size()
        * Math.PI
        * Math.pow(instrument.widthInPixels(), 2)
        / exposure.pedestal.length
        / CLOSE_SHARE;
  }

  @Override
  public Trouble trouble() {
    if (crowding() > 1) {
      return Trouble.CROWDING;
    }
    double light = 0;
    double brightest = 0;
    for (Spike spike : engine.estimate.spikes()) {
      light += spike.amplitude();
      brightest = Math.max(brightest, spike.amplitude());
    }
    // The rings of one glaring bead can fill a patch.
    if (brightest > light / 2 && exposure.hasSaturation()) {
      return Trouble.NONE;
    }
    Trouble trouble = background.trouble(light);
    return trouble == Trouble.NONE && isCutShort ? Trouble.EFFORT : trouble;
  }
}
