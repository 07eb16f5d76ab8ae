package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.view.Views;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.movie.Region;
import org.offgrid.run.Run;
import org.offgrid.run.Summary;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;

/** Threads, tiles, frame ranges, selections and canceling. */
public class RunTest {
  private static final Specimen WIDE =
      new Specimen(
          Microscopes.flat(),
          new Scene().size(600, 300).frames(3).spots(700).photons(3000).spacing(300));

  @Test
  public void theTableIsTheSameForAnyNumberOfThreads() {
    Outcome one = WIDE.localize(WIDE.setup.toBuilder().threads(1).build()).assertJaccard(0.998);
    assertEquals(1, one.honestyXy(), 0.05);
    assertEquals(one.table(), WIDE.localize(WIDE.setup.toBuilder().threads(5).build()).table());
  }

  @Test
  public void partsOfAMovieGiveTheRowsOfOneRun() {
    Setup setup = WIDE.without("psfSigma");
    List<String> parts = WIDE.localize(setup.toBuilder().lastFrame(1).build()).table();
    parts.addAll(WIDE.localize(setup.toBuilder().firstFrame(2).build()).table());
    assertFalse(parts.isEmpty());
    assertEquals(WIDE.localize(setup).table(), parts);
    assertRefused(
        () -> WIDE.localize(setup.toBuilder().firstFrame(4).build()), "firstFrame", "3 frames");
  }

  @Test
  public void spotsOnTheSeamsOfTilesAppearOnce() {
    List<TrueEmitter> spots = new ArrayList<>();
    for (int i = 1; i < 30; i++) {
      // Four tiles meet in the middle of this field.
      spots.add(new TrueEmitter(15_000, 1000 * i, 0, 1e6));
      if (i != 15) {
        spots.add(new TrueEmitter(1000 * i, 15_000, 0, 1e6));
      }
    }
    Scene scene = new Scene().size(300, 300).frames(4).spots(0).place(spots);
    new Specimen(Microscopes.flat(), scene).localize().assertJaccard(1);
  }

  @Test
  public void aSelectionKeepsTheCoordinatesOfTheWholeImage() {
    Region triangle =
        new Region() {
          @Override
          public Interval bounds() {
            return new FinalInterval(new long[] {200, 100}, new long[] {299, 199});
          }

          @Override
          public boolean contains(int x, int y) {
            return x - 200 > y - 100;
          }
        };
    List<List<TrueEmitter>> inside = new ArrayList<>();
    for (List<TrueEmitter> frame : WIDE.truth) {
      inside.add(new ArrayList<>(frame));
      inside
          .get(inside.size() - 1)
          .removeIf(
              spot ->
                  spot.x() >= 30_000
                      || spot.y() < 10_000
                      || !triangle.contains((int) (spot.x() / 100), (int) (spot.y() / 100)));
    }
    new Outcome(new Run(WIDE, WIDE.setup.settings()).within(triangle), inside).assertJaccard(0.97);
  }

  @Test
  public void cancelingKeepsTheFinishedFrames() {
    List<Integer> frames = Collections.synchronizedList(new ArrayList<>());
    Progress afterOne =
        new Progress() {
          @Override
          public boolean isCanceled() {
            return !frames.isEmpty();
          }
        };
    Summary summary =
        new Run(WIDE, WIDE.setup.settings()).execute(afterOne, (frame, rows) -> frames.add(frame));
    assertEquals(Arrays.asList(1), frames);
    assertEquals(1, summary.framesDone());
    assertEquals(StopReason.CANCELED, summary.stopReason());
  }

  @Test
  public void thePublicCallTakesAnyView() {
    Specimen specimen =
        new Specimen(Microscopes.tirf(), new Scene().size(40, 30).frames(2).spots(5));
    List<Localization> expected = specimen.localize().assertJaccard(1).rows;
    Result result =
        Localizer.localize(Views.translate(specimen.image(), 7, -3, 0, 5), specimen.setup);
    assertEquals(expected.size(), result.localizations().size());
    for (int i = 0; i < expected.size(); i++) {
      assertEquals(expected.get(i).x(), result.localizations().get(i).x(), 0);
      assertEquals(expected.get(i).z(), result.localizations().get(i).z(), 0);
    }
    assertEquals(StopReason.CONVERGED, result.stopReason());
  }

  @Test
  public void tinyAndOddImagesRunToTheEnd() {
    Random random = new Random(11);
    int rows = 0;
    for (int trial = 0; trial < 150; trial++) {
      int width = 1 + random.nextInt(trial % 2 == 0 ? 6 : 30);
      int height = 1 + random.nextInt(30);
      double scale = Math.pow(10, random.nextInt(12) - 3);
      float[] values = new float[width * height * 4];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) (scale * Math.pow(random.nextGaussian(), 1 + trial % 3));
      }
      Setup.Builder setup =
          Microscopes.fourAngles().pixelSize(100).psfSigma(30 + random.nextInt(300));
      if (random.nextBoolean()) {
        setup.cameraOffset(0).photonsPerAdu(1).readNoise(0).noiseless(random.nextInt(4) == 0);
      }
      for (Localization row :
          Localizer.localize(ArrayImgs.floats(values, width, height, 4), setup.build())
              .localizations()) {
        assertTrue(row.x() >= 0 && row.x() <= 100 * width && row.photons() > 0);
        double[] rest = {row.z(), row.uncertaintyXy(), row.uncertaintyZ(), row.chiSquare()};
        assertTrue(
            trial + " " + scale + Arrays.toString(rest),
            Arrays.stream(rest).allMatch(Double::isFinite));
        rows++;
      }
    }
    assertTrue("Only " + rows + " rows were checked", rows > 10);
  }
}
