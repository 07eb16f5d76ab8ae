package org.offgrid.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.offgrid.Warnings;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.PsfTolerance;
import org.offgrid.psf.Psf;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.SampledPsf;
import org.offgrid.psf.learn.PsfLearner;
import org.offgrid.psf.learn.SpotProfile;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;

/** Learns the PSF where a stack's spots are not Gaussian, and warns where they tell z. */
final class PsfSurvey {
  /** Enough to tell whether the spots are Gaussian. */
  private static final int SPOTS_TO_TELL = 100;

  /** Enough that the PSF's own noise adds under 1% to a position's error. */
  private static final int SPOTS_TO_LEARN = 450;

  private static final int MEASUREMENTS_TO_LEARN = 1_000_000;
  private static final int CHOICE_TO_LEARN = 4;

  /** Each pass takes the neighbours' light out better, and finds fainter and more blurred spots. */
  private static final int PASSES = 2;

  /** A PSF that is still being learned must not make spots of its errors. */
  static final PsfTolerance UNFINISHED = new PsfTolerance(0.2, 0.05);

  private static final String MEASURE_IT =
      "Measure the PSF on a z-stack of beads with OffGrid Calibrate (zStep) and give its setup"
          + " file, which also gives z.";

  private final Trials trials;
  private final Warnings warnings;

  PsfSurvey(Trials trials, Warnings warnings) {
    this.trials = trials;
    this.warnings = warnings;
  }

  /** Empty if the instrument's Gaussian will do, or if the setup asks for it. */
  Optional<PsfSamples> examine(SurveySample sample, Instrument gaussian, SpotCensus census) {
    if (census.lobes.isLikely()) {
      warnings.warn(
          "The spots come in like pairs at one distance, as with a double-helix PSF, and each"
              + " lobe is now a row. %s",
          MEASURE_IT);
      return Optional.empty();
    }
    return gaussian.setup.get(Keys.PSF) == PsfChoice.AUTO
        ? learn(sample, gaussian, !census.isSparse())
        : Optional.empty();
  }

  private Optional<PsfSamples> learn(SurveySample small, Instrument gaussian, boolean crowded) {
    double width = gaussian.psf.width();
    double pixelSize = gaussian.pixelSize();
    SurveySample sample = small;
    List<SpotProfile> profiles = profiles(sample, gaussian, width, SPOTS_TO_TELL);
    if (profiles.size() < 2 * PsfLearner.LEAST_SPOTS) {
      sample = largeSample();
      profiles = profiles(sample, gaussian, width, SPOTS_TO_TELL);
    }
    if (profiles.size() < PsfLearner.LEAST_SPOTS) {
      return Optional.empty();
    }
    PsfLearner learner = PsfLearner.choosing(profiles, crowded, trials.hasStructure());
    if (learner.looksAstigmatic()) {
      warnings.warn(
          "The spots are elongated, each in its own way, as with an astigmatic PSF, so positions"
              + " and counts are poor. %s",
          MEASURE_IT);
    }
    for (int pass = 1; pass <= PASSES && !learner.isGaussian(); pass++) {
      sample = sample == small ? largeSample() : sample;
      Psf psf = new SampledPsf(learner.samples(pixelSize, width), pixelSize, 1);
      profiles =
          profiles(
              sample, gaussian.with(psf).with(UNFINISHED), width, SPOTS_TO_LEARN * pass / PASSES);
      learner = profiles.size() < PsfLearner.LEAST_SPOTS ? learner : learner.refined(profiles);
    }
    if (learner.isGaussian()) {
      return Optional.empty();
    }
    if (learner.varies() && learner.leans()) {
      warnings.warn(
          "The spots are lopsided, as with coma, so x and y may shift with height by tens of nm."
              + " Align the objective and the coverslip, or measure the PSF on beads with OffGrid"
              + " Calibrate (zStep).");
    }
    warnings.inform(
        "Learned the PSF from the spots, which are not Gaussian%s.",
        learner.varies() ? " and differ in their blur" : "");
    return Optional.of(learner.samples(pixelSize, width));
  }

  private SurveySample largeSample() {
    return trials.sample(MEASUREMENTS_TO_LEARN, CHOICE_TO_LEARN);
  }

  /** About so many, from as many patches as that takes, and from several at least. */
  private List<SpotProfile> profiles(
      SurveySample sample, Instrument instrument, double width, int wanted) {
    List<SpotProfile> all = new ArrayList<>();
    double pixels = width / instrument.pixelSize();
    trials.fitEach(
        sample.layout,
        sample.patches,
        instrument,
        (fitter, patch) ->
            new LoneSpots(fitter, instrument, trials.movie)
                    .cut(wanted / 4, SpotProfile.radius(pixels), instrument.psf.hasSkirt())
                    .cutouts
                    .stream()
                    .map(cutout -> new SpotProfile(cutout, pixels, trials.movie))
                    .collect(Collectors.toList()),
        found -> {
          all.addAll(found);
          return all.size() < wanted;
        });
    return all;
  }
}
