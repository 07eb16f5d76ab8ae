package org.offgrid.fit;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.Test;
import org.offgrid.camera.Camera;
import org.offgrid.camera.Defects;
import org.offgrid.image.Box;
import org.offgrid.movie.Patch;
import org.offgrid.movie.Span;
import org.offgrid.psf.GaussianPsf;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.solver.Layout;
import org.offgrid.table.Localization;

/** What every caller of a fitter relies on. */
public class NoisyFitterTest {
  private static final Box BOX = new Box().set(16, 8, 48, 40);

  private final Simulation movie =
      new Simulation(
          Microscopes.tirf(),
          new Scene()
              .frames(2)
              .spots(0)
              .place(Arrays.asList(new TrueEmitter(3000, 2000, 120, 20_000))));

  private NoisyFitter newFitter() {
    Instrument instrument =
        new Instrument(
            movie.setup().settings(),
            new Camera(100, 0.46, 1.5, 1),
            null,
            new GaussianPsf(130, 100),
            PsfTolerance.UNKNOWN);
    return new NoisyFitter(
        new Layout(32, 32, 4), instrument, SolverChoice.DEFAULT, new Defects(movie.width()));
  }

  private List<Localization> fit(Fitter fitter, int frame) {
    fitter.fit(Patch.of(Patch.read(movie, frame), BOX, frame), unused -> true);
    List<Localization> rows = new ArrayList<>();
    fitter.report(frame + 1, rows);
    return rows;
  }

  @Test
  public void rowsAreInTheWholeImagesCoordinates() {
    List<Localization> rows = fit(newFitter(), 0);
    assertEquals(1, rows.size());
    assertEquals(3000, rows.get(0).x(), 4 * rows.get(0).uncertaintyXy());
    assertEquals(2000, rows.get(0).y(), 4 * rows.get(0).uncertaintyXy());
    assertEquals(120, rows.get(0).z(), 4 * rows.get(0).uncertaintyZ());
  }

  @Test
  public void theModelIsTheBackgroundAndTheRowsPhotons() {
    Fitter fitter = newFitter();
    double photons = fit(fitter, 0).get(0).photons();
    float[] model = fitter.model();
    float[] background = fitter.background();
    double adu = IntStream.range(0, model.length).mapToDouble(i -> model[i] - background[i]).sum();
    assertEquals(photons, 0.46 * adu, 0.005 * photons);
  }

  @Test
  public void aPatchOwesNothingToTheLastOne() {
    Fitter fresh = newFitter();
    Fitter used = newFitter();
    fit(used, 0);
    fit(used, 1);
    fit(fresh, 1);
    assertArrayEquals(fresh.model(), used.model(), 0);
  }

  @Test
  public void aResumedFitEndsWhereAFreshOneDoes() {
    NoisyFitter fitter = newFitter();
    Localization fresh = fit(fitter, 1).get(0);
    Localization earlier = fit(fitter, 0).get(0);
    fitter.resume(fitter.precedent());
    Localization resumed = fit(fitter, 1).get(0);
    assertTrue(fitter.hasResumed());
    assertTrue(
        Math.hypot(earlier.x() - fresh.x(), earlier.y() - fresh.y()) > 0.5 * fresh.uncertaintyXy());
    assertEquals(fresh.x(), resumed.x(), 0.2 * fresh.uncertaintyXy());
    assertEquals(fresh.y(), resumed.y(), 0.2 * fresh.uncertaintyXy());
    assertEquals(fresh.z(), resumed.z(), 0.2 * fresh.uncertaintyZ());
    fit(fitter, 0);
    assertFalse(fitter.hasResumed());
  }

  @Test
  public void whatAFailedFitLeftPendingSpoilsNoOther() {
    NoisyFitter used = newFitter();
    Arrays.fill(used.exposure.term.pending(), Float.NaN);
    Fitter fresh = newFitter();
    assertEquals(fit(fresh, 0).size(), fit(used, 0).size());
    assertArrayEquals(fresh.model(), used.model(), 0);
  }

  @Test
  public void windowsCoverAMovieOnceAndAreAboutEquallyLong() {
    for (int frames : new int[] {1, 96, 97, 1000}) {
      for (int frame = 0; frame < frames; frame++) {
        Span window = BackgroundLearner.windowOf(frame, frames);
        assertTrue(window.first <= frame && frame < window.end && window.end <= frames);
        assertEquals(window.first, BackgroundLearner.windowOf(window.end - 1, frames).first);
        assertTrue(window.length() >= Math.min(frames, 48) && window.length() <= 96);
      }
    }
  }
}
