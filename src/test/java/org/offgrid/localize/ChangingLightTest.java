package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.Test;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;

/** Frames start from the background of others, which may have had other light. */
public class ChangingLightTest {
  private static final int SIDE = 64;
  private static final int FRAMES = 12;

  @Test
  public void rowsDependNeitherOnThreadsNorOnWhereARangeBegins() {
    Specimen movie =
        new Specimen(Microscopes.flat(), new Scene().size(32, 32).frames(200).spots(12));
    List<String> whole = movie.localize(movie.setup.toBuilder().threads(1).build()).table();
    List<String> parts = new ArrayList<>();
    for (int[] range : new int[][] {{1, 95}, {96, 97}, {98, 98}, {99, 200}}) {
      Setup part =
          movie.setup.toBuilder().firstFrame(range[0]).lastFrame(range[1]).threads(3).build();
      parts.addAll(movie.localize(part).table());
    }
    assertTrue("Only " + whole.size() + " rows", whole.size() > 0.8 * 200 * 12);
    assertEquals(whole, parts);
  }

  @Test
  public void lightThatRisesOrFallsMakesNoSpots() {
    for (int spots : new int[] {8, 70}) {
      double least = crowd(spots).localize().jaccard() - 0.035;
      assertTrue("Even steady light gives only " + least, least > 0.7);
      crowd(spots).addLight(1, FRAMES, (x, y) -> 8, new Random(1)).localize().assertJaccard(least);
      crowd(spots).addLight(1, FRAMES, (x, y) -> 30, new Random(2)).localize().assertJaccard(least);
      crowd(spots).addLight(0, 1, (x, y) -> 200, new Random(3)).localize().assertJaccard(least);
    }
  }

  @Test
  public void norDoesAHillThatAppears() {
    for (int spots : new int[] {8, 70}) {
      for (double width : new double[] {7, 15}) {
        double least = hill(crowd(spots), 0, width).localize().jaccard() - 0.02;
        assertTrue("Even a steady hill gives only " + least, least > 0.7);
        hill(crowd(spots), 1, width).localize().assertJaccard(least);
      }
    }
  }

  @Test
  public void norDoesASlightRiseBiasThePhotons() {
    for (double rise : new double[] {1, 2, 4}) {
      Outcome outcome = crowd(8).addLight(1, FRAMES, (x, y) -> rise, new Random(5)).localize();
      assertEquals(20 + rise, outcome.median((emitter, row) -> row.background()), 0.4);
      assertEquals(1, outcome.median((emitter, row) -> row.photons() / emitter.photons()), 0.012);
    }
  }

  private static Specimen hill(Specimen movie, int first, double width) {
    return movie.addLight(
        first,
        FRAMES,
        (x, y) -> 60 * Math.exp(-(Math.pow(x - 30, 2) + Math.pow(y - 25, 2)) / (2 * width * width)),
        new Random(4));
  }

  private static Specimen crowd(int spots) {
    Scene scene =
        new Scene().size(SIDE, SIDE).frames(FRAMES).spots(spots).photons(2000).background(20);
    return new Specimen(Microscopes.flat(), scene);
  }
}
