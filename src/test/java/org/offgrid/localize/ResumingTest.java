package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.Warnings;
import org.offgrid.Workers;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.survey.SweepSurvey;

/**
 * Where emitters last, a frame starts from the one before. Nothing of that one may show in its
 * rows.
 */
public class ResumingTest {
  private static final int FRAMES = 40;

  /** Dense enough that a fresh fit takes several rounds. */
  private static Specimen lasting() {
    return new Specimen(
        Microscopes.tirf(),
        new Scene()
            .size(40, 40)
            .frames(FRAMES)
            .spots(20)
            .photons(20_000)
            .spacing(300)
            .onFrames(100));
  }

  private static boolean resumes(Specimen movie) {
    try (Workers workers = new Workers(2, Progress.SILENT)) {
      SweepSurvey survey =
          new SweepSurvey(
              movie, movie.setup.settings(), null, workers, new Warnings(Progress.SILENT));
      survey.conduct(null, null);
      return survey.resumingPays();
    }
  }

  @Test
  public void onlyEmittersThatLastAreResumed() {
    assertTrue(resumes(lasting()));
    assertFalse(resumes(new Specimen(Microscopes.flat(), new Scene().frames(FRAMES).spots(10))));
    assertFalse(
        resumes(
            new Specimen(Microscopes.flat(), new Scene().size(40, 40).frames(FRAMES).spots(35))));
  }

  @Test
  public void rowsDependNeitherOnThreadsNorOnWhereARangeBegins() {
    Specimen movie = lasting();
    List<String> whole = movie.localize(movie.setup.toBuilder().threads(1).build()).table();
    List<String> parts =
        new ArrayList<>(
            movie.localize(movie.setup.toBuilder().lastFrame(19).threads(3).build()).table());
    parts.addAll(movie.localize(movie.setup.toBuilder().firstFrame(20).threads(2).build()).table());
    assertTrue("Only " + whole.size() + " rows", whole.size() > 200);
    assertEquals(whole, parts);
  }

  @Test
  public void aFlashAGlowOrADarkFrameMakesNoFalseRows() {
    Specimen movie =
        lasting()
            .addLight(4, 5, (x, y) -> 300, new Random(1))
            .addLight(
                8,
                10,
                (x, y) -> 150 * Math.exp(-Math.pow(Math.hypot(x - 15, y - 25) / 16, 2)),
                new Random(2))
            .spoilFrames(34, 35, adu -> 100);
    movie.truth.set(34, Collections.emptyList());
    assertTrue(resumes(movie));
    Outcome outcome = movie.localize();
    assertTrue(outcome.falseRows().toString(), outcome.falseRows().size() <= 3);
    outcome.assertJaccard(0.95);
  }
}
