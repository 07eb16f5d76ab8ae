package org.offgrid.survey;

import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.Warnings;
import org.offgrid.camera.CameraEstimator;
import org.offgrid.camera.CameraMaps;
import org.offgrid.camera.FixedPattern;
import org.offgrid.camera.NoiseCurve.Line;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.PsfTolerance;
import org.offgrid.psf.GaussianPsf;
import org.offgrid.psf.Psf;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.SampledPsf;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.solver.SolverOptions;
import org.offgrid.text.Numbers;

/** Trial fits on a sample of a movie, which fill in what the setup lacks and check what it says. */
final class Survey {
  /** Enough for a few hundred spots. */
  private static final int MEASUREMENTS_TO_CHECK = 160_000;

  /** Patches looked at for each one fitted. */
  private static final int CHOICE_TO_CHECK = 2;

  private static final int MAX_PASSES = 8;

  /** A PSF from beads that needs this tolerance misses z by several times its uncertainty. */
  private static final double CHANGED_CORE = 0.05;

  /** A PSF file that needs this tolerance misses a typical spot's width by about 5%. */
  private static final double POOR_CORE = 0.17;

  /** Pixel sizes that differ by a smaller share are one, typed with fewer digits. */
  private static final double SAME_PIXEL_SIZE = 0.01;

  /** No binning or change of objective makes pixels differ by more than this factor. */
  private static final double MOST_RESCALING = 5;

  /** A PSF width that is off by this factor costs precision and photons, and gets a warning. */
  private static final double ACCEPTED_WIDTH_RATIO = 1.2;

  /** Noise that exceeds the camera values by less is within what the sample can tell. */
  private static final double NOTICED_DISPERSION = 1.12;

  private final Settings setup;
  private final CameraMaps maps;
  private final Trials trials;
  private final PsfSurvey psfSurvey;
  private final Warnings warnings;
  private final CameraEstimator estimator;
  private SurveySample checkSample;

  /** The maps may be null. */
  Survey(Trials trials, Settings setup, CameraMaps maps, Warnings warnings) {
    this.trials = trials;
    this.setup = setup;
    this.maps = maps;
    this.warnings = warnings;
    FixedPattern pattern =
        setup.get(Keys.NOISELESS)
            ? FixedPattern.NONE
            : FixedPattern.of(trials.movie, setup.pixelSize(), maps, trials.workers.progress);
    estimator = new CameraEstimator(setup, maps, pattern);
    psfSurvey = new PsfSurvey(trials, warnings);
  }

  /** The PSF file's samples are null if the setup names none. */
  Instrument conduct(PsfSamples psfFile) {
    double sigma = setup.find(Keys.PSF_SIGMA).orElse(Double.NaN);
    if (psfFile != null
        && Math.abs(Math.log(psfFile.pixelSize / setup.pixelSize())) > Math.log(MOST_RESCALING)) {
      throw new InputException(
          "The PSF was measured with pixels of "
              + Numbers.brief(psfFile.pixelSize)
              + " nm, and cannot serve pixelSize="
              + Numbers.brief(setup.pixelSize())
              + ". Check pixelSize, which is in nm.");
    }
    PupilSurvey pupils = new PupilSurvey(trials, setup, psfFile, warnings);
    Psf psf =
        pupils
            .start()
            .orElseGet(
                () ->
                    psfFile == null
                        ? new GaussianPsf(sigma, setup.get(Keys.PIXEL_SIZE))
                        : sampled(psfFile));
    Instrument instrument =
        new Instrument(setup, estimator.given(), maps, psf, PsfTolerance.COARSE);
    if (setup.get(Keys.NOISELESS)) {
      if (psf.hasSkirt()) {
        throw new InputException("noiseless=true needs psf=gaussian: no PSF file is exact enough.");
      }
      if (Double.isNaN(sigma)) {
        throw new InputException(
            "noiseless=true needs psfSigma: no estimate of it is exact enough.");
      }
      return instrument;
    }
    instrument = completed(instrument);
    SurveySample sample = checkSample;
    instrument = relearned(instrument, pupils.refined(instrument));
    Trial trial = new Trial(sample, instrument);
    if (!psf.hasSkirt() && trial.resolved.looksLikePoints() && !Estimates.isTooWide(instrument)) {
      Optional<PsfSamples> learned =
          psfSurvey.examine(sample, trial.withBetterWidth(), trial.coarse);
      if (learned.isPresent()) {
        instrument = relearned(instrument, instrument.with(sampled(learned.get())));
        instrument = relearned(instrument, pupils.inPlaceOf(instrument));
        trial = new Trial(sample, instrument);
      }
    }
    // A run with estimates and its repeat from the setup file end on the same trial.
    instrument = check(trial);
    boolean isOfGlass =
        psfFile != null
            && psfFile.pupil == null
            && psfFile.tellsZ()
            && setup.planes() == 1
            && !setup.get(Keys.GLASS_INDEX).equals(setup.get(Keys.SAMPLE_INDEX));
    if (isOfGlass && instrument.tolerance.core > CHANGED_CORE) {
      warnings.warn(
          "The PSF does not fit the spots, so z is likely wrong: beads on the coverslip do not show the PSF deeper in the sample, or elsewhere in the field. Run OffGrid Calibrate with aperture and emission, on beads imaged with these optics.");
    } else if (psf.hasSkirt() && instrument.tolerance.core > POOR_CORE) {
      warnings.warn(
          "The PSF does not fit the spots, so z and the uncertainties may be off. Check that it"
              + " was measured with these optics, this wavelength and this pixelSize, or measure it"
              + " again with OffGrid Calibrate.");
    }
    return instrument;
  }

  /**
   * Estimates what is missing. Trial fits are slow and misled by a structure that they lack, so
   * that is looked for first.
   */
  private Instrument completed(Instrument given) {
    boolean isComplete = !Double.isNaN(given.psf.width()) && estimator.isKnown();
    SurveySample sample = trials.sample(MEASUREMENTS_TO_CHECK, CHOICE_TO_CHECK);
    Warnings held = warnings.held();
    Instrument instrument = given;
    boolean seemedStructured = false;
    if (!isComplete) {
      Estimates estimates = new Estimates(estimator, trials, held);
      Instrument rough = estimates.roughly(given, sample);
      seemedStructured = rough != null && trials.learnBackground(sample, rough);
      instrument = estimates.complete(given);
      trials.forgetBackground();
    }
    // A repeat from the setup file starts here, and must find the same.
    boolean isStructured = trials.learnBackground(sample, instrument);
    checkSample = isStructured ? trials.sample(MEASUREMENTS_TO_CHECK, CHOICE_TO_CHECK) : sample;
    // A structure that was learned with a rough width biases the estimate of that.
    if (!isComplete
        && (isStructured != seemedStructured || isStructured && Double.isNaN(given.psf.width()))) {
      held = warnings.held();
      instrument = relearned(instrument, new Estimates(estimator, trials, held).complete(given));
    }
    held.release();
    if (isStructured) {
      warnings.inform("The background has structure, which is learned over time.");
    }
    return instrument;
  }

  /** Whether each frame had best start from the one before. Ask after {@link #conduct}. */
  boolean resumingPays(Instrument instrument) {
    // The paper's methods start from nothing.
    boolean isDefault =
        setup.get(Keys.SOLVER) == SolverOptions.Method.BCD
            && setup.get(Keys.UPDATE) == SolverOptions.Update.NEWTON;
    return isDefault && checkSample != null && trials.resumingPays(checkSample, instrument);
  }

  /** Learns a structure again if the PSF has changed. */
  private Instrument relearned(Instrument before, Instrument instrument) {
    if (instrument != before && trials.hasStructure()) {
      trials.learnBackground(checkSample, instrument);
    }
    return instrument;
  }

  private Psf sampled(PsfSamples samples) {
    double pixelSize = setup.get(Keys.PIXEL_SIZE);
    if (Math.abs(samples.pixelSize / pixelSize - 1) > SAME_PIXEL_SIZE) {
      warnings.warn(
          "The PSF was measured with pixels of %s nm, but these have %s nm, so it is rescaled."
              + " Check pixelSize, or measure the PSF again with this camera, binning and"
              + " objective.",
          Numbers.brief(samples.pixelSize), Numbers.brief(pixelSize));
    }
    return new SampledPsf(samples, pixelSize, setup.get(Keys.Z_SCALE));
  }

  private Instrument check(Trial trial) {
    Instrument instrument = trial.instrument;
    if (trial.noise != null) {
      estimator.check(instrument.camera, trial.noise, trial.coarse.isUnderOffset(), warnings);
    }
    SpotCensus census = trial.resolved;
    PsfTolerance tolerance = ToleranceSurvey.of(census, instrument, trials.hasStructure());
    double ratio = trial.widthRatio;
    if (ratio == 1) {
      // Even where no one width is sure, most spots may be too wide.
      ratio =
          Math.max(
              1,
              Instrument.blurred(instrument.psf.width(), tolerance.blurs.usual)
                  / instrument.psf.width());
    }
    if (isOff(ratio)) {
      warnings.warn(
          "The spots are about %.0f nm wide (sigma), but psfSigma = %s. Check psfSigma, pixelSize"
              + " and the focus%s, or leave psfSigma out to have it estimated.",
          ratio * instrument.psf.width(),
          Numbers.brief(instrument.psf.width()),
          ratio > 1 ? ", and that the sample is made of points" : "");
      double blur = (ratio * ratio - 1) * Math.pow(instrument.psf.width(), 2);
      tolerance = PsfTolerance.TYPICAL.withBlurs(blur, Math.abs(blur) / 4);
    } else if (!census.looksLikePoints()) {
      warnings.warn(
          "The sample does not look like separate point emitters, so the model does not fit it:"
              + " spots are strung along fibres or packed over areas, and may not be molecules."
              + " For the heights of such a sample, use OffGrid Depth Map (depthmap).");
      tolerance = census.isPacked() ? PsfTolerance.COARSE : tolerance;
    }

    return instrument.with(tolerance.withStray(instrument.psf.strayShare()));
  }

  /** A fit of the sample, with the noise raised to what its pixels show. */
  private final class Trial {
    Instrument instrument;
    SpotCensus coarse;
    final SpotCensus resolved;

    /** Null if the sample is too small to tell. */
    Line noise;

    /** The spots' width over that of a Gaussian PSF. */
    final double widthRatio;

    Trial(SurveySample sample, Instrument given) {
      instrument = given;
      coarse = trials.examine(sample, instrument);
      for (int pass = 1; coarse.noise.size() >= CameraEstimator.LEAST_READINGS; pass++) {
        noise = coarse.noise.fit();
        double noticed = NOTICED_DISPERSION + 5 / Math.sqrt(coarse.noise.size());
        if (pass == MAX_PASSES || !(noise.dispersion() > noticed && noise.level > 0)) {
          break;
        }
        // Else the extra noise would become spots, and uncertainties would be too small.
        double factor = instrument.camera.overdispersion * noise.dispersion();
        instrument = given.with(given.camera.withOverdispersion(factor));
        coarse = trials.examine(sample, instrument);
      }
      resolved = trials.resolved(sample, instrument, coarse);
      widthRatio =
          given.psf.hasSkirt()
              ? 1
              : new Estimates(estimator, trials, warnings).widthRatio(sample, instrument, resolved);
    }

    Instrument withBetterWidth() {
      return isOff(widthRatio)
          ? instrument.withPsfSigma(widthRatio * instrument.psf.width())
          : instrument;
    }
  }

  private static boolean isOff(double widthRatio) {
    return widthRatio > ACCEPTED_WIDTH_RATIO || widthRatio < 1 / ACCEPTED_WIDTH_RATIO;
  }
}
