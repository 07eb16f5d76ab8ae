package org.offgrid.survey;

import org.offgrid.InputException;
import org.offgrid.Warnings;
import org.offgrid.camera.Camera;
import org.offgrid.camera.CameraEstimator;
import org.offgrid.camera.NoiseCurve.Line;
import org.offgrid.fit.Instrument;
import org.offgrid.text.Numbers;

/** Finds the PSF's width and the camera's values where a setup leaves them out. */
final class Estimates {
  /** More than a check takes, since every row depends on the estimates. */
  private static final int MEASUREMENTS_TO_ESTIMATE = 1_000_000;

  /** Patches looked at for each one fitted. An estimate fails without spots, so it looks far. */
  private static final int CHOICE_TO_ESTIMATE = 16;

  // No objective for single emitters has a PSF this wide, unless its pixels are coarse too.
  private static final double WIDEST_SIGMA_NM = 350;
  private static final double WIDEST_SIGMA_PIXELS = 2.5;

  private static final int MAX_PASSES = 8;

  private final CameraEstimator estimator;
  private final Trials trials;
  private final Warnings warnings;

  Estimates(CameraEstimator estimator, Trials trials, Warnings warnings) {
    this.estimator = estimator;
    this.trials = trials;
    this.warnings = warnings;
  }

  /** From the pixels alone, with no fit. Null if it lacks a width and the sample has no peak. */
  Instrument roughly(Instrument given, SurveySample sample) {
    Instrument instrument = Double.isNaN(given.psf.width()) ? withRoughWidth(given, sample) : given;
    return estimator.isKnown() || instrument == null
        ? instrument
        : instrument.with(estimator.firstGuess(sample::rawNoise, given.maps));
  }

  Instrument complete(Instrument given) {
    // The width alone needs fewer pixels than the noise does, but as wide a choice.
    int fewer = estimator.isKnown() ? 4 : 1;
    SurveySample sample =
        trials.sample(MEASUREMENTS_TO_ESTIMATE / fewer, CHOICE_TO_ESTIMATE * fewer);
    boolean findsWidth = Double.isNaN(given.psf.width());
    Instrument instrument = roughly(given, sample);
    Line line = null;
    for (int pass = 0; pass < MAX_PASSES && instrument != null; pass++) {
      SpotCensus census =
          findsWidth
              ? trials.examineShapes(sample, instrument)
              : trials.examine(sample, instrument);
      Instrument last = instrument;
      if (!estimator.isKnown() && census.noise.size() >= CameraEstimator.LEAST_READINGS) {
        line = census.noise.fit();
        instrument = instrument.with(estimator.refine(instrument.camera, line));
      }
      instrument = findsWidth ? withBetterWidth(instrument, census) : instrument;
      if (instrument != null && isSettled(last, instrument)) {
        break;
      }
    }
    String objection = estimator.objection(sample.peakHeight, instrument != null);
    if (objection != null) {
      if (instrument == null) {
        throw new InputException(objection);
      }
      warnings.warn("%s", objection);
    }
    if (instrument == null) {
      throw new InputException(
          "Give psfSigma: the stack has no clear, separate spot from which to estimate it. It is"
              + " about 0.21 times the emission wavelength over the numerical aperture, in nm.");
    }
    if (findsWidth) {
      instrument = instrument.withPsfSigma(Numbers.round(instrument.psf.width(), 4));
      warnings.inform("Estimated psfSigma = %s nm from the spots.", instrument.psf.width());
      if (isTooWide(instrument)) {
        warnings.warn(
            "That psfSigma is too wide for a PSF: the sample may not be made of points. Check"
                + " pixelSize and the focus, or give psfSigma. For the heights of such a sample, use OffGrid"
                + " Depth Map (depthmap).");
      }
    }
    if (!estimator.isKnown()) {
      Camera camera = instrument.camera;
      instrument =
          instrument.with(estimator.rounded(camera.offset, camera.photonsPerAdu, camera.readNoise));
      estimator.reportEstimates(instrument.camera, line, warnings);
    }
    return instrument;
  }

  /** Whether spots of this width cannot be single emitters. */
  static boolean isTooWide(Instrument instrument) {
    return instrument.psf.width() > WIDEST_SIGMA_NM
        && instrument.widthInPixels() > WIDEST_SIGMA_PIXELS;
  }

  private static boolean isSettled(Instrument last, Instrument next) {
    return Math.abs(next.psf.width() / last.psf.width() - 1) < 0.005
        && Math.abs(next.camera.photonsPerAdu / last.camera.photonsPerAdu - 1) < 0.02
        && Math.abs(next.camera.offset - last.camera.offset) * next.camera.countsPerAdu() < 1;
  }

  /** Null if the sample has no peak. */
  private static Instrument withRoughWidth(Instrument instrument, SurveySample sample) {
    double sigma = sample.roughWidth * instrument.pixelSize();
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

  /** The data's PSF width over the given one. A fit far off the truth can only raise a doubt. */
  double widthRatio(SurveySample sample, Instrument given, SpotCensus census) {
    if (census.spotCount() == 0
        || census.isWidthSure() && Math.abs(census.widthRatio() - 1) < 0.1) {
      return 1;
    }
    Instrument instrument = withRoughWidth(given, sample);
    for (int pass = 0; pass < MAX_PASSES && instrument != null; pass++) {
      SpotCensus trial = trials.examineShapes(sample, instrument);
      instrument = withBetterWidth(instrument, trial);
      if (Math.abs(trial.widthRatio() - 1) < 0.02 || !trial.looksLikePoints()) {
        boolean sure = trial.isWidthSure() && trial.looksLikePoints();
        return sure ? instrument.psf.width() / given.psf.width() : 1;
      }
    }
    return 1;
  }
}
