package org.offgrid.localize;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.localize.NoiseCurve.Line;
import org.offgrid.table.Numbers;

/** Trial fits on a sample of a movie, which fill in what the setup lacks and check what it says. */
final class Survey {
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
  private final Setup setup;
  private final CameraMaps maps;
  private final Workers workers;
  private final Progress progress;
  private final Notes notes;
  private final CameraSurvey cameraSurvey;

  /** The maps may be null. */
  Survey(
      Movie movie, Setup setup, CameraMaps maps, Workers workers, Progress progress, Notes notes) {
    this.movie = movie;
    this.setup = setup;
    this.maps = maps;
    this.workers = workers;
    this.progress = progress;
    this.notes = notes;
    cameraSurvey = new CameraSurvey(setup, maps);
  }

  Instrument conduct() {
    double sigma = setup.psfSigma().orElse(Double.NaN);
    Instrument instrument =
        new Instrument(setup, cameraSurvey.given(), maps, sigma, PsfTolerance.COARSE);
    if (setup.noiseless()) {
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
    boolean findsWidth = Double.isNaN(given.psfSigma);
    Instrument instrument = findsWidth ? withRoughWidth(given, sample) : given;
    if (!cameraSurvey.isKnown() && instrument != null) {
      instrument = instrument.with(cameraSurvey.firstGuess(sample, maps));
    }
    Line line = null;
    for (int pass = 0; pass < MAX_PASSES && instrument != null; pass++) {
      Findings findings =
          findsWidth ? examineShapes(sample, instrument) : examine(sample, instrument);
      Instrument last = instrument;
      if (!cameraSurvey.isKnown() && findings.noise.size() >= CameraSurvey.LEAST_READINGS) {
        line = findings.noise.fit();
        instrument = instrument.with(cameraSurvey.refine(instrument.camera, line));
      }
      instrument = findsWidth ? withBetterWidth(instrument, findings) : instrument;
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
      instrument = instrument.withPsfSigma(Numbers.round(instrument.psfSigma, 4));
      notes.inform("Estimated psfSigma = %s nm from the spots.", instrument.psfSigma);
      if (instrument.psfSigma > WIDEST_SIGMA_NM
          && instrument.sigmaInPixels() > WIDEST_SIGMA_PIXELS) {
        notes.warn(
            "That psfSigma is too wide for a PSF: the sample may not be made of points. Check"
                + " pixelSize and the focus, or give psfSigma.");
      }
    }
    if (!cameraSurvey.isKnown()) {
      Camera camera = instrument.camera;
      camera = cameraSurvey.rounded(camera.offset, camera.photonsPerAdu, camera.readNoise);
      cameraSurvey.reportEstimates(camera, line, notes);
      instrument = instrument.with(camera);
    }
    return instrument;
  }

  private static boolean isSettled(Instrument last, Instrument next) {
    return Math.abs(next.psfSigma / last.psfSigma - 1) < 0.005
        && Math.abs(next.camera.photonsPerAdu / last.camera.photonsPerAdu - 1) < 0.02
        && Math.abs(next.camera.offset - last.camera.offset) * next.camera.countsPerAdu() < 1;
  }

  /** Null if the sample has no peak. */
  private static Instrument withRoughWidth(Instrument instrument, SurveySample sample) {
    double sigma = RoughWidth.of(sample) * instrument.pixelSize();
    return Double.isNaN(sigma) ? null : instrument.withPsfSigma(sigma);
  }

  /** Null if no spot is clear. */
  private static Instrument withBetterWidth(Instrument instrument, Findings findings) {
    double ratio = Math.max(0.75, Math.min(findings.widthRatio(), 1.4));
    double pixels = Math.max(0.4, Math.min(ratio * instrument.sigmaInPixels(), 12));
    return Double.isNaN(ratio)
        ? null
        : instrument.withPsfSigma(Math.max(10, pixels * instrument.pixelSize()));
  }

  private Instrument check(Instrument given) {
    SurveySample sample = new SurveySample(movie, MEASUREMENTS_TO_CHECK, CHOICE_TO_CHECK, progress);
    Instrument instrument = given;
    Findings findings = examine(sample, instrument);
    for (int pass = 1; findings.noise.size() >= CameraSurvey.LEAST_READINGS; pass++) {
      Line line = findings.noise.fit();
      double noticed = NOTICED_DISPERSION + 5 / Math.sqrt(findings.noise.size());
      if (pass == MAX_PASSES || !(line.dispersion() > noticed && line.level > 0)) {
        cameraSurvey.check(instrument.camera, line, findings.isUnderOffset(), notes);
        break;
      }
      // Else the extra noise would become spots, and uncertainties would be too small.
      double factor = instrument.camera.overdispersion * line.dispersion();
      instrument = given.with(given.camera.withOverdispersion(factor));
      findings = examine(sample, instrument);
    }
    findings = resolved(sample, instrument, findings);
    PsfTolerance tolerance = ToleranceSurvey.of(findings, instrument);
    double ratio = widthRatio(sample, instrument, findings);
    if (ratio > ACCEPTED_WIDTH_RATIO || ratio < 1 / ACCEPTED_WIDTH_RATIO) {
      notes.warn(
          "The spots are about %.0f nm wide (sigma), but psfSigma = %s. Check psfSigma, pixelSize"
              + " and the focus%s, or leave psfSigma out to have it estimated.",
          ratio * given.psfSigma,
          Numbers.brief(given.psfSigma),
          ratio > 1 ? ", and that the sample is made of points" : "");
      double core = Math.min(1, Math.max(tolerance.core, ratio * ratio - 1));
      tolerance = new PsfTolerance(core, Math.max(tolerance.halo, PsfTolerance.TYPICAL.halo));
    } else if (!findings.looksLikePoints()) {
      notes.warn(
          "The sample does not look like separate point emitters, so the model does not fit it:"
              + " spots are strung along fibres or packed over areas, and may not be molecules.");
      tolerance = findings.isPacked() ? PsfTolerance.COARSE : tolerance;
    }
    // With light missing under the offset, the planes would only blame the angles for it.
    if (!findings.isUnderOffset()) {
      Diagnosis.checkDepthModel(findings, instrument, notes);
    }
    return instrument.with(tolerance);
  }

  /** The data's PSF width over the given one. A fit far off the truth can only raise a doubt. */
  private double widthRatio(SurveySample sample, Instrument given, Findings findings) {
    if (findings.spotCount() == 0
        || findings.isWidthSure() && Math.abs(findings.widthRatio() - 1) < 0.1) {
      return 1;
    }
    Instrument instrument = withRoughWidth(given, sample);
    for (int pass = 0; pass < MAX_PASSES && instrument != null; pass++) {
      Findings trial = examineShapes(sample, instrument);
      instrument = withBetterWidth(instrument, trial);
      if (Math.abs(trial.widthRatio() - 1) < 0.02 || !trial.looksLikePoints()) {
        boolean sure = trial.isWidthSure() && trial.looksLikePoints();
        return sure ? instrument.psfSigma / given.psfSigma : 1;
      }
    }
    return 1;
  }

  private Findings examineShapes(SurveySample sample, Instrument instrument) {
    return resolved(sample, instrument, examine(sample, instrument));
  }

  /**
   * A coarse fit keeps a spot whole however odd its shape, which shows the PSF best. Where spots
   * overlap it would show groups of them instead, so there the fit is repeated finely.
   */
  private Findings resolved(SurveySample sample, Instrument instrument, Findings coarse) {
    return coarse.isSparse() ? coarse : examine(sample, instrument.with(PsfTolerance.FINE));
  }

  private Findings examine(SurveySample sample, Instrument instrument) {
    ThreadLocal<NoisyFitter> fitters =
        ThreadLocal.withInitial(
            () ->
                new NoisyFitter(
                    sample.layout, instrument, SolverChoice.DEFAULT, new Defects(movie.width())));
    List<Future<Findings>> tasks = new ArrayList<>();
    for (Patch patch : sample.patches) {
      tasks.add(
          workers.submit(
              () -> {
                fitters.get().fit(patch, workers);
                return new Findings(fitters.get(), instrument);
              }));
    }
    Findings findings = new Findings();
    for (Future<Findings> task : tasks) {
      findings.addAll(workers.await(task));
    }
    return findings;
  }
}
