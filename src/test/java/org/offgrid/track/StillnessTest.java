package org.offgrid.track;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.Test;
import org.offgrid.table.Frames;
import org.offgrid.table.Localization;
import org.offgrid.table.Spots;

/** How much it takes to say that the emitters of a movie move. */
public class StillnessTest {
  private static final double SPREAD = 130;
  private static final double UNCERTAINTY = 5;

  @Test
  public void oneShortTrackDoesNotShowThatTheEmittersMove() {
    assertFalse(ofCreepingEmitter(6).isWrong);
  }

  @Test
  public void aLongCreepShowsThoughEachStepIsWithinTheNoise() {
    assertTrue(ofCreepingEmitter(40).isWrong);
  }

  private static Stillness ofCreepingEmitter(int frames) {
    Localization.Quality quality = new Localization.Quality(UNCERTAINTY, 1, 1, false);
    List<Localization> rows = new ArrayList<>();
    for (int frame = 1; frame <= frames; frame++) {
      rows.add(new Localization(frame, 1000 + UNCERTAINTY * frame, 1000, 0, SPREAD, 1, 1, quality));
    }
    int[] previous = IntStream.range(-1, frames - 1).toArray();
    return new Stillness(rows, new Tracks(new Frames(Spots.of(rows)), previous), SPREAD);
  }
}
