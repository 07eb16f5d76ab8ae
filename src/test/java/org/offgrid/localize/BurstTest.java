package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import org.junit.Test;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Localization;

/** Molecules that shine in place for several frames, fitted with {@code emitters=still}. */
public class BurstTest {
  private static Specimen still(Setup microscope, Scene scene) {
    return new Specimen(microscope.toBuilder().emitters(Setup.Emitters.STILL).build(), scene);
  }

  private static Outcome alone(Specimen movie) {
    return movie.localize(movie.setup.toBuilder().emitters(Setup.Emitters.INDEPENDENT).build());
  }

  private static Map<Long, List<Localization>> tracks(Outcome outcome) {
    return outcome.rows.stream().collect(Collectors.groupingBy(Localization::track));
  }

  @Test
  public void aBurstHasOnePositionAndItsOwnPhotonsInEachFrame() {
    Specimen movie =
        still(
            Microscopes.flat(),
            new Scene().size(40, 40).frames(80).spots(12).onFrames(4).flicker(0.2).photons(1500));
    Outcome joint = movie.localize().assertJaccard(0.98).assertNoWarning();
    Outcome apart = alone(movie).assertFact("emitters=still");
    assertTrue(joint.rms(Outcome::lateralError) < 0.65 * apart.rms(Outcome::lateralError));
    assertEquals(
        0, joint.median((emitter, row) -> Math.abs(row.photons() / emitter.photons() - 1)), 0.04);
    assertEquals(
        0.67 * 1.25,
        joint.median((emitter, row) -> Outcome.lateralError(emitter, row) / row.uncertaintyXy()),
        0.15);
    long moved = 0;
    for (List<Localization> burst : tracks(joint).values()) {
      assertEquals(burst.size(), burst.stream().mapToInt(Localization::frame).distinct().count());
      // One that outlasts the margin of its block is placed anew.
      moved +=
          burst.size() <= 8 && burst.stream().mapToDouble(Localization::x).distinct().count() > 1
              ? 1
              : 0;
    }
    assertEquals(0, moved);
  }

  @Test
  public void aBurstIsFoundWhereNoSingleFrameShowsIt() {
    Specimen movie =
        still(
            Microscopes.flat(),
            new Scene()
                .size(48, 48)
                .frames(60)
                .spots(4)
                .onFrames(12)
                .photons(90)
                .photonSpread(0)
                .background(20));
    assertTrue(alone(movie).jaccard() < 0.35);
    movie.localize().assertJaccard(0.7);
  }

  @Test
  public void neighboursThatOverlapInTimeAreToldApart() {
    Specimen movie =
        still(
            Microscopes.flat(),
            new Scene().size(40, 40).frames(12).spots(3).onFrames(4).spacing(900).seed(3));
    Random random = new Random(1);
    for (int frame = 0; frame < 6; frame++) {
      movie.addSpot(frame + 2, new TrueEmitter(2000, 2000, 0, 3000), 130, random);
      movie.addSpot(frame + 5, new TrueEmitter(2030, 2020, 0, 3000), 130, random);
    }
    List<List<Localization>> pair = new ArrayList<>(tracks(movie.localize()).values());
    pair.removeIf(burst -> Math.hypot(burst.get(0).x() - 2015, burst.get(0).y() - 2010) > 100);
    assertEquals(2, pair.size());
    for (int i = 0; i < 2; i++) {
      assertEquals(6, pair.get(i).size());
      assertEquals(3 + 3 * i, pair.get(i).get(0).frame());
      assertEquals(2000 + 30 * i, pair.get(i).get(0).x(), 6);
    }
  }

  @Test
  public void aBeadUnderDriftIsNotFrozen() {
    for (double drift : new double[] {5, 12, 60, 600}) {
      Scene scene =
          new Scene().size(48, 48).frames(60).spots(4).onFrames(2).fiducials(1).drift(drift, 0, 0);
      Outcome outcome = still(Microscopes.flat(), scene).localize().assertJaccard(0.96);
      List<Localization> bead =
          outcome.rows.stream().filter(row -> row.photons() > 14_000).collect(Collectors.toList());
      assertEquals(60, bead.size());
      assertEquals(drift, bead.get(59).x() - bead.get(0).x(), 5);
    }
  }

  @Test
  public void burstsThatSwitchInsideSweepsGetTheirHeight() {
    Specimen movie =
        still(
            Microscopes.tirf(),
            new Scene().size(48, 48).frames(30).spots(6).onFrames(5).blinkInSweep(true));
    Outcome joint = movie.localize();
    ToDoubleBiFunction<TrueEmitter, Localization> error =
        (emitter, row) -> row.isUnsteady() ? Double.NaN : Math.abs(row.z() - emitter.z());
    assertTrue(joint.median(error) < 0.6 * alone(movie).median(error));
    assertEquals(
        0.67,
        joint.median((emitter, row) -> error.applyAsDouble(emitter, row) / row.uncertaintyZ()),
        0.25);
    assertEquals(
        1,
        joint.median((emitter, row) -> emitter.isWhole() ? Double.NaN : row.isUnsteady() ? 1 : 0),
        0);
  }

  @Test
  public void moleculesThatDiffuseGetRightRowsAndAWarning() {
    for (double step : new double[] {6, 30}) {
      Scene scene =
          new Scene().size(48, 48).frames(40).spots(8).onFrames(20).motion(step).photons(2000);
      Specimen movie = still(Microscopes.flat(), scene);
      Outcome outcome =
          movie
              .localize()
              .assertWarning("emitters=moving")
              .assertJaccard(alone(movie).jaccard() - 0.01);
      assertEquals(
          0.67 * 1.25,
          outcome.median(
              (emitter, row) -> Outcome.lateralError(emitter, row) / row.uncertaintyXy()),
          0.12);
      // Molecules that meet are one row, however they are fitted.
      assertTrue(outcome.honestyXy() < Math.max(1.2, 1.02 * alone(movie).honestyXy()));
    }
  }

  @Test
  public void moleculesThatLastOneFrameLoseNothing() {
    Specimen movie = still(Microscopes.flat(), new Scene().size(40, 40).frames(30).spots(20));
    Outcome apart = alone(movie);
    assertEquals(
        Collections.emptyList(),
        apart.facts.stream()
            .filter(fact -> fact.contains("emitters="))
            .collect(Collectors.toList()));
    Outcome joint = movie.localize().assertNoWarning().assertJaccard(apart.jaccard() - 0.015);
    assertTrue(tracks(joint).size() > 0.97 * joint.rows.size());
  }
}
