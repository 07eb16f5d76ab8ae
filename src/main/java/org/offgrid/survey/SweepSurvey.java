package org.offgrid.survey;

import org.offgrid.Warnings;
import org.offgrid.Workers;
import org.offgrid.camera.CameraMaps;
import org.offgrid.camera.Illumination;
import org.offgrid.fit.Instrument;
import org.offgrid.movie.Movie;
import org.offgrid.psf.PsfSamples;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.track.Conditions;
import org.offgrid.track.Evidence;

/** A {@link Survey}, followed by a look at what changes within the movie's sweeps. */
public final class SweepSurvey {
  // Pixels of the field that are fitted in two sweeps: at first, and once anything changes.
  private static final int FIRST_LOOK = 128 * 128;
  private static final int CLOSE_LOOK = 8 * FIRST_LOOK;

  /** A longer movie affords a larger first look, of this share of it, and so shows rarer events. */
  private static final double AFFORDED_SHARE = 0.01;

  private final Movie movie;
  private final Settings setup;
  private final CameraMaps maps;
  private final Trials trials;
  private final Warnings warnings;
  private Warnings held;
  private Instrument instrument;
  private Evidence evidence;
  private Survey survey;

  /** The maps may be null. */
  public SweepSurvey(
      Movie movie, Settings setup, CameraMaps maps, Workers workers, Warnings warnings) {
    this.movie = movie;
    this.setup = setup;
    this.maps = maps;
    this.warnings = warnings;
    trials = new Trials(movie, workers);
  }

  /** The PSF file and the sweep of dye may be null. */
  public Instrument conduct(PsfSamples psfFile, Movie dye) {
    if (movie.planes() == 1 || setup.get(Keys.NOISELESS)) {
      survey = new Survey(trials, setup, maps, warnings);
      instrument = survey.conduct(psfFile);
      return instrument;
    }
    survey = silentSurvey(trials, setup);
    instrument = survey.conduct(psfFile);
    evidence = gather(dye, false);
    if (evidence.conditions.hasMotion()) {
      // Across the planes, motion would pass for a wide and misshapen PSF.
      Settings flat =
          setup.with(Keys.ANGLES, null).with(Keys.DEPTHS, null).with(Keys.PLANE_GAINS, null);
      Instrument sharp = silentSurvey(trials.ofExposures(), flat).conduct(psfFile);
      instrument = sharp.with(setup.with(Keys.PSF_SIGMA, sharp.setup.get(Keys.PSF_SIGMA)));
      evidence = gather(dye, true);
    }
    held.release();
    Diagnosis.checkSweeps(
        evidence,
        instrument,
        () -> trials.examine(trials.sample(0, 2), instrument).isUnderOffset(),
        warnings);
    return instrument;
  }

  /** Steady if the movie has no sweeps to speak of: one plane, or no noise. */
  public Conditions conditions() {
    return evidence == null ? Conditions.STEADY : evidence.conditions;
  }

  /** Whether emitters last so long that each frame had best start from the one before. */
  public boolean resumingPays() {
    return survey.resumingPays(instrument);
  }

  /** The setup that repeats the run. */
  public Settings completedSetup() {
    Settings completed = instrument.completedSetup();
    return evidence == null
        ? completed
        : completed.with(Keys.BLEACHING, evidence.conditions.bleaching());
  }

  private Evidence gather(Movie dye, boolean closely) {
    Illumination light =
        dye == null
            ? Illumination.EVEN
            : new Illumination(
                dye, instrument.camera.offset, movie.width(), movie.height(), movie.planes());
    double afforded = AFFORDED_SHARE * movie.width() * movie.height() * movie.frames();
    // A repeat of a run that found bleaching must look as closely as that run did.
    if (!closely && afforded < CLOSE_LOOK && setup.find(Keys.BLEACHING).orElse(0.0) == 0) {
      int pixels = (int) Math.max(FIRST_LOOK, afforded);
      Evidence first = new Evidence(trials.examineSweeps(instrument, pixels), instrument, light);
      if (first.showsNoChange()) {
        return first;
      }
    }
    return new Evidence(trials.examineSweeps(instrument, CLOSE_LOOK), instrument, light);
  }

  /** Holds the survey's messages back, in place of those of an earlier one. */
  private Survey silentSurvey(Trials of, Settings settings) {
    held = warnings.held();
    return new Survey(of, settings, maps, held);
  }
}
