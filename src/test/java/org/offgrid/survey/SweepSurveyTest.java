package org.offgrid.survey;

import static org.junit.Assert.assertEquals;

import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.Warnings;
import org.offgrid.Workers;
import org.offgrid.fit.Instrument;
import org.offgrid.movie.Movie;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.setup.Settings;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/** A survey fills in what a setup lacks, and a repeat from its setup ends the same. */
public class SweepSurveyTest {
  private static Instrument conduct(Movie movie, Settings setup) {
    try (Workers workers = new Workers(2, Progress.SILENT)) {
      return new SweepSurvey(movie, setup, null, workers, new Warnings(Progress.SILENT))
          .conduct(null, null);
    }
  }

  @Test
  public void aRepeatFromTheCompletedSetupFindsTheSameInstrument() {
    for (Scene.Sample sample : new Scene.Sample[] {Scene.Sample.RANDOM, Scene.Sample.CELL}) {
      Simulation movie =
          new Simulation(
              Microscopes.flat(),
              new Scene()
                  .sample(sample)
                  .size(80, 80)
                  .frames(20)
                  .onFrames(2)
                  .photons(9000)
                  .spacing(600));
      Instrument first =
          conduct(
              movie,
              movie
                  .setup()
                  .settings()
                  .with(Keys.PSF_SIGMA, null)
                  .with(Keys.PHOTONS_PER_ADU, null)
                  .with(Keys.PSF, PsfChoice.GAUSSIAN));
      // In a cell it is that of a typical vesicle, which lies between 131 and 149 nm.
      boolean isCell = sample == Scene.Sample.CELL;
      assertEquals(isCell ? 140 : 130, first.psf.width(), isCell ? 9 : 2);
      assertEquals(0.46, first.camera.photonsPerAdu, 0.03);
      Instrument again = conduct(movie, first.completedSetup());
      assertEquals(first.tolerance.core, again.tolerance.core, 0);
      assertEquals(first.tolerance.blurs.spread, again.tolerance.blurs.spread, 0);
    }
  }
}
