package org.offgrid.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.Warnings;
import org.offgrid.Workers;
import org.offgrid.camera.Camera;
import org.offgrid.camera.CameraMaps;
import org.offgrid.camera.Defects;
import org.offgrid.camera.NoiseCurve.Line;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.fit.PsfTolerance;
import org.offgrid.fit.SolverChoice;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.optics.GaussianPsf;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.table.Numbers;

/** Trial fits on a sample of a movie, which fill in what the setup lacks and check what it says. */
public final class Survey {
  /** Enough for a few hundred spots. Estimates get more, since every row depends on them. */
  private static final int MEASUREMENTS_TO_CHECK = 160_000;

  private static final int MEASUREMENTS_TO_ESTIMATE = 1_000_000;

  // Patches looked at for each one fitted. An estimate fails without spots, so it looks further.
  private static final int CHOICE_TO_CHECK = 2;
  private static final int CHOICE_TO_ESTIMATE = 16;

  // No objective for single emitters has a PSF this wide, unless its pixels are coarse too.
  private static final double WIDEST_SIGMA_NM = 350;
  private static final double WIDEST_SIGMA_PIXELS = 2.5;

  private static final int MAX_PASSES = 8;

  /** A PSF width that is off by this factor costs precision and photons, and gets a warning. */
  private static final double ACCEPTED_WIDTH_RATIO = 1.2;

  /** Noise that exceeds the camera values by less is within what the sample can tell. */
  private static final double NOTICED_DISPERSION = 1.12;

  private final Movie movie;
  private final Settings setup;
  private final CameraMaps maps;
  private final Workers workers;
  private final Progress progress;
  private final Warnings warnings;
  private final CameraSurvey cameraSurvey;

  /** The maps may be null. */
  public Survey(
      Movie movie,
      Settings setup,
      CameraMaps maps,
      Workers workers,
      Progress progress,
      Warnings warnings) {
    this.movie = movie;
    this.setup = setup;
    this.maps = maps;
    this.workers = workers;
    this.progress = progress;
    this.warnings = warnings;
    cameraSurvey = new CameraSurvey(setup, maps);
  }

  public Instrument conduct() {
    double sigma = setup.find(Keys.PSF_SIGMA).orElse(Double.NaN);
    Instrument instrument =
        new Instrument(
            setup,
            cameraSurvey.given(),
            maps,
            new GaussianPsf(sigma, setup.get(Keys.PIXEL_SIZE)),
            PsfTolerance.COARSE);
    if (setup.get(Keys.NOISELESS)) {
      if (Double.isNaN(sigma)) {
        throw new InputException(
            "noiseless=true needs psfSigma: no estimate of it is exact enough.");
      }
      return instrument;
    }
    if (Double.isNaN(sigma) || !cameraSurvey.isKnown()) {
      instrument = estimate(instrument);
    }
    // From here on a run with estimates and its repeat from the setup file do the same.
    return check(instrument);
  }

  private Instrument estimate(Instrument given) {
    SurveySample sample =
        new SurveySample(movie, MEASUREMENTS_TO_ESTIMATE, CHOICE_TO_ESTIMATE, progress);
    boolean findsWidth = Double.isNaN(given.psf.width());
    Instrument instrument = findsWidth ? withRoughWidth(given, sample) : given;
    if (!cameraSurvey.isKnown() && instrument != null) {
      instrument = instrument.with(cameraSurvey.firstGuess(sample, maps));
    }
    Line line = null;
    for (int pass = 0; pass < MAX_PASSES && instrument != null; pass++) {
      SpotCensus census =
          findsWidth ? examineShapes(sample, instrument) : examine(sample, instrument);
      Instrument last = instrument;
      if (!cameraSurvey.isKnown() && census.noise.size() >= CameraSurvey.LEAST_READINGS) {
        line = census.noise.fit();
        instrument = instrument.with(cameraSurvey.refine(instrument.camera, line));
      }
      instrument = findsWidth ? withBetterWidth(instrument, census) : instrument;
      if (instrument != null && isSettled(last, instrument)) {
        break;
      }
    }
    if (instrument == null) {
      throw new InputException(
          "Give psfSigma: the stack has no clear, separate spot from which to estimate it. It is"
              + " about 0.21 times the emission wavelength over the numerical aperture, in nm.");
    }
    if (findsWidth) {
      instrument = instrument.withPsfSigma(Numbers.round(instrument.psf.width(), 4));
      warnings.inform("Estimated psfSigma = %s nm from the spots.", instrument.psf.width());
      if (instrument.psf.width() > WIDEST_SIGMA_NM
          && instrument.widthInPixels() > WIDEST_SIGMA_PIXELS) {
        warnings.warn(
            "That psfSigma is too wide for a PSF: the sample may not be made of points. Check"
                + " pixelSize and the focus, or give psfSigma.");
      }
    }
    if (!cameraSurvey.isKnown()) {
      Camera camera = instrument.camera;
      camera = cameraSurvey.rounded(camera.offset, camera.photonsPerAdu, camera.readNoise);
      cameraSurvey.reportEstimates(camera, line, warnings);
      instrument = instrument.with(camera);
    }
    return instrument;
  }

  private static boolean isSettled(Instrument last, Instrument next) {
    return Math.abs(next.psf.width() / last.psf.width() - 1) < 0.005
        && Math.abs(next.camera.photonsPerAdu / last.camera.photonsPerAdu - 1) < 0.02
        && Math.abs(next.camera.offset - last.camera.offset) * next.camera.countsPerAdu() < 1;
  }

  /** Null if the sample has no peak. */
  private static Instrument withRoughWidth(Instrument instrument, SurveySample sample) {
    double sigma = RoughWidth.of(sample) * instrument.pixelSize();
    return Double.isNaN(sigma) ? null : instrument.withPsfSigma(sigma);
  }

  /** Null if no spot is clear. */
  private static Instrument withBetterWidth(Instrument instrument, SpotCensus census) {
    double ratio = Math.max(0.75, Math.min(census.widthRatio(), 1.4));
    double pixels = Math.max(0.4, Math.min(ratio * instrument.widthInPixels(), 12));
    return Double.isNaN(ratio)
        ? null
        : instrument.withPsfSigma(Math.max(10, pixels * instrument.pixelSize()));
  }

  private Instrument check(Instrument given) {
    SurveySample sample = new SurveySample(movie, MEASUREMENTS_TO_CHECK, CHOICE_TO_CHECK, progress);
    Instrument instrument = given;
    SpotCensus census = examine(sample, instrument);
    for (int pass = 1; census.noise.size() >= CameraSurvey.LEAST_READINGS; pass++) {
      Line line = census.noise.fit();
      double noticed = NOTICED_DISPERSION + 5 / Math.sqrt(census.noise.size());
      if (pass == MAX_PASSES || !(line.dispersion() > noticed && line.level > 0)) {
        cameraSurvey.check(instrument.camera, line, census.isUnderOffset(), warnings);
        break;
      }
      // Else the extra noise would become spots, and uncertainties would be too small.
      double factor = instrument.camera.overdispersion * line.dispersion();
      instrument = given.with(given.camera.withOverdispersion(factor));
      census = examine(sample, instrument);
    }
    census = resolved(sample, instrument, census);
    PsfTolerance tolerance = ToleranceSurvey.of(census, instrument);
    double ratio = widthRatio(sample, instrument, census);
    if (ratio > ACCEPTED_WIDTH_RATIO || ratio < 1 / ACCEPTED_WIDTH_RATIO) {
      warnings.warn(
          "The spots are about %.0f nm wide (sigma), but psfSigma = %s. Check psfSigma, pixelSize"
              + " and the focus%s, or leave psfSigma out to have it estimated.",
          ratio * given.psf.width(),
          Numbers.brief(given.psf.width()),
          ratio > 1 ? ", and that the sample is made of points" : "");
      double core = Math.min(1, Math.max(tolerance.core, ratio * ratio - 1));
      tolerance = new PsfTolerance(core, Math.max(tolerance.halo, PsfTolerance.TYPICAL.halo));
    } else if (!census.looksLikePoints()) {
      warnings.warn(
          "The sample does not look like separate point emitters, so the model does not fit it:"
              + " spots are strung along fibres or packed over areas, and may not be molecules.");
      tolerance = census.isPacked() ? PsfTolerance.COARSE : tolerance;
    }
    // With light missing under the offset, the planes would only blame the angles for it.
    if (!census.isUnderOffset()) {
      Diagnosis.checkDepthModel(census, instrument, warnings);
    }
    return instrument.with(tolerance);
  }

  /** The data's PSF width over the given one. A fit far off the truth can only raise a doubt. */
  private double widthRatio(SurveySample sample, Instrument given, SpotCensus census) {
    if (census.spotCount() == 0
        || census.isWidthSure() && Math.abs(census.widthRatio() - 1) < 0.1) {
      return 1;
    }
    Instrument instrument = withRoughWidth(given, sample);
    for (int pass = 0; pass < MAX_PASSES && instrument != null; pass++) {
      SpotCensus trial = examineShapes(sample, instrument);
      instrument = withBetterWidth(instrument, trial);
      if (Math.abs(trial.widthRatio() - 1) < 0.02 || !trial.looksLikePoints()) {
        boolean sure = trial.isWidthSure() && trial.looksLikePoints();
        return sure ? instrument.psf.width() / given.psf.width() : 1;
      }
    }
    return 1;
  }

  private SpotCensus examineShapes(SurveySample sample, Instrument instrument) {
    return resolved(sample, instrument, examine(sample, instrument));
  }

  /**
   * A coarse fit keeps a spot whole however odd its shape, which shows the PSF best. Where spots
   * overlap it would show groups of them instead, so there the fit is repeated finely.
   */
  private SpotCensus resolved(SurveySample sample, Instrument instrument, SpotCensus coarse) {
    return coarse.isSparse() ? coarse : examine(sample, instrument.with(PsfTolerance.FINE));
  }

  private SpotCensus examine(SurveySample sample, Instrument instrument) {
    ThreadLocal<NoisyFitter> fitters =
        ThreadLocal.withInitial(
            () ->
                new NoisyFitter(
                    sample.layout, instrument, SolverChoice.DEFAULT, new Defects(movie.width())));
    List<Future<SpotCensus>> tasks = new ArrayList<>();
    for (Patch patch : sample.patches) {
      tasks.add(
          workers.submit(
              () -> {
                fitters.get().fit(patch, unused -> workers.isOpen());
                return new SpotCensus(fitters.get(), instrument);
              }));
    }
    SpotCensus census = new SpotCensus();
    for (Future<SpotCensus> task : tasks) {
      census.addAll(workers.await(task));
    }
    return census;
  }
}
