package org.offgrid.postprocess.drift;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.Refusals;
import org.offgrid.table.Spots;
import org.offgrid.table.Tables;

/** Drift against the curve that was put in. */
public class DriftTest {
  private static final String HEADERS = "frame,x,y,z";
  private static final double[] ERRORS = {10, 10, 25};
  private static final double[] EXTENT = {20_000, 20_000, 400};

  private final Random random = new Random(5);
  private final Refusals.Warnings warnings = new Refusals.Warnings();

  @Test
  public void localizationsGiveTheDriftToFiveNanometres() {
    Spots spots = Tables.spots(HEADERS, movie(4000, 20, molecules(8000)));
    Drift drift = Drift.fromLocalizations(spots, warnings).get();
    assertTrue(warnings.heard.toString(), warnings.heard.isEmpty());
    assertError(drift, 4000, 5);
    double last = spots.x(spots.size() - 1);
    drift.subtractFrom(spots);
    assertEquals(last - truth(0, 4000, 4000), spots.x(spots.size() - 1), 5);
  }

  private static double[][] lattice(double pitch) {
    return IntStream.range(0, 900)
        .mapToObj(i -> new double[] {pitch * (i % 30), pitch * (i / 30), 0})
        .toArray(double[][]::new);
  }

  @Test
  public void onALatticeTheDriftSkipsNoPitch() {
    for (double pitch : new double[] {100, 190, 300}) {
      assertError(
          Drift.fromLocalizations(Tables.spots(HEADERS, movie(2000, 8, lattice(pitch))), warnings)
              .get(),
          2000,
          5);
    }
    assertEquals(Collections.emptyList(), warnings.heard);
  }

  @Test
  public void aJumpOfNearlyHalfAPitchDrawsAWarning() {
    List<double[]> rows = movie(2000, 8, lattice(200));
    rows.stream().filter(row -> row[0] > 1000).forEach(row -> row[2] += 90);
    Drift.fromLocalizations(Tables.spots(HEADERS, rows), warnings);
    warnings.assertOne("whole periods");
  }

  @Test
  public void aSmallTableGivesADriftWithAnHonestError() {
    double squares = 0;
    for (int repeat = 0; repeat < 10; repeat++) {
      Drift drift =
          Drift.fromLocalizations(Tables.spots(HEADERS, movie(600, 5, molecules(1000))), warnings)
              .get();
      double claimed =
          Double.parseDouble(drift.toString().replaceAll(".*error of ([\\d.]+) nm.*", "$1"));
      squares +=
          StatUtils.variance(
                  IntStream.rangeClosed(1, 600)
                      .mapToDouble(frame -> drift.at(1, frame) - truth(1, frame, 600))
                      .toArray())
              / (claimed * claimed);
    }
    assertEquals(1, Math.sqrt(squares / 10), 0.5);
  }

  @Test
  public void aFiducialCanBePicked() {
    List<double[]> rows = new ArrayList<>();
    addBead(rows, 1000, 0, 300);
    addBead(rows, 5000, 200, 300);
    assertError(
        Drift.fromFiducials(Tables.spots(HEADERS, rows), 100, new double[] {1300, 960}, warnings)
            .get(),
        300,
        3);
  }

  @Test
  public void aJumpIsPutAtItsFrame() {
    List<double[]> rows = movie(400, 20, molecules(400));
    rows.stream().filter(row -> row[0] >= 173).forEach(row -> row[2] += 300);
    Drift drift = Drift.fromLocalizations(Tables.spots(HEADERS, rows), warnings).get();
    assertEquals(300, drift.at(1, 173) - drift.at(1, 172), 15);
  }

  @Test
  public void fiducialsGiveTheDriftThoughOneWanders() {
    List<double[]> rows = movie(1000, 5, molecules(5000));
    double[][] beads = molecules(5);
    for (int frame = 1; frame <= 1000; frame++) {
      beads[0][0] += 0.2;
      for (double[] bead : beads) {
        if (random.nextInt(10) > 0) {
          rows.add(sighting(bead, frame, 1000));
        }
      }
    }
    Drift drift = Drift.fromFiducials(Tables.spots(HEADERS, rows), 100, warnings).get();
    assertTrue(drift.toString(), drift.toString().contains("4 fiducials"));
    warnings.assertOne("does not move with the others");
    assertError(drift, 1000, 5);
  }

  @Test
  public void aFiducialIsFoundAgainAfterALongGap() {
    List<double[]> rows = movie(1000, 1, molecules(500_000));
    addBead(rows, 1000, 0, 1000);
    rows.removeIf(row -> row[0] > 450 && row[0] < 495);
    Drift drift = Drift.fromFiducials(Tables.spots(HEADERS, rows), 100, warnings).get();
    assertTrue(warnings.heard.toString(), warnings.heard.isEmpty());
    assertError(drift, 1000, 3);
  }

  @Test
  public void twoFiducialsThatPartDrawAWarning() {
    List<double[]> rows = new ArrayList<>();
    addBead(rows, 1000, 0, 300);
    addBead(rows, 5000, 200, 300);
    Drift.fromFiducials(Tables.spots(HEADERS, rows), 100, warnings);
    warnings.assertOne("The fiducials disagree");
  }

  @Test
  public void aLooseBeadMisleadsNeitherWay() {
    List<double[]> rows = movie(1000, 8, molecules(500));
    addBead(rows, 5000, 200, 1000);
    assertError(Drift.fromLocalizations(Tables.spots(HEADERS, rows), warnings).get(), 1000, 8);
    Drift.fromFiducials(Tables.spots(HEADERS, rows), 100, warnings);
    warnings.assertOne("No fiducial moves with the molecules");
    warnings.heard.clear();
    addBead(rows, 1000, 0, 1000);
    assertError(Drift.fromFiducials(Tables.spots(HEADERS, rows), 100, warnings).get(), 1000, 3);
    warnings.assertOne("does not move with the molecules");
  }

  @Test
  public void unsteadyDepthsCountForNothing() {
    List<double[]> rows = movie(400, 20, molecules(400));
    addBead(rows, 1000, 0, 400);
    addBead(rows, 3000, 0, 400);
    rows.replaceAll(row -> Arrays.copyOf(row, 5));
    for (double[] row : rows) {
      row[4] = random.nextInt(5) < 2 ? 1 : 0;
      row[3] += row[4] * row[0] / 5;
    }
    Spots spots = Tables.spots(HEADERS + ",unsteady", rows);
    assertError(Drift.fromLocalizations(spots, warnings).get(), 400, 6);
    assertError(Drift.fromFiducials(spots, 100, warnings).get(), 400, 3);
  }

  @Test
  public void tooFewLocalizationsAreSaidSo() {
    assertFalse(
        Drift.fromLocalizations(Tables.spots(HEADERS, movie(100, 2, molecules(9))), warnings)
            .isPresent());
    warnings.assertOne("too few");
  }

  @Test
  public void pointsThatNeverRepeatGiveNoDrift() {
    Spots spots = Tables.spots(HEADERS, movie(300, 20, molecules(500_000)));
    assertFalse(Drift.fromLocalizations(spots, warnings).isPresent());
    warnings.assertOne("same structure");
    assertFalse(Drift.fromFiducials(spots, 100, warnings).isPresent());
  }

  @Test
  public void parallelLinesGiveNoDrift() {
    double[][] lines = molecules(100_000);
    for (double[] molecule : lines) {
      molecule[1] = molecule[0] + 5000 * Math.floor(molecule[1] / 5000);
      molecule[2] = 100;
    }
    assertFalse(
        Drift.fromLocalizations(Tables.spots(HEADERS, movie(400, 20, lines)), warnings)
            .isPresent());
  }

  @Test
  public void theUserCanStopIt() {
    Progress stopped =
        new Progress() {
          @Override
          public boolean isCanceled() {
            return true;
          }
        };
    Spots spots = Tables.spots(HEADERS, movie(100, 20, molecules(50)));
    assertThrows(CancellationException.class, () -> Drift.fromLocalizations(spots, stopped));
  }

  private static void assertError(Drift drift, int frames, double most) {
    for (int axis = 0; axis < 3; axis++) {
      double squares = 0;
      for (int frame = 1; frame <= frames; frame++) {
        squares += Math.pow(drift.at(axis, frame) - truth(axis, frame, frames), 2);
      }
      assertEquals("RMS error on axis " + axis, 0, Math.sqrt(squares / frames), most);
    }
  }

  private static double truth(int axis, int frame, int frames) {
    double t = (frame - 1.0) / frames;
    return new double[] {600 * t + 30 * Math.sin(9 * t), -150 * t * t, 80 * Math.sin(3 * t)}[axis];
  }

  private double[][] molecules(int count) {
    return Stream.generate(
            () -> Arrays.stream(EXTENT).map(size -> size * random.nextDouble()).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }

  private List<double[]> movie(int frames, int perFrame, double[][] molecules) {
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < frames * perFrame; i++) {
      rows.add(sighting(molecules[random.nextInt(molecules.length)], 1 + i / perFrame, frames));
    }
    return rows;
  }

  /** A bright one below the focal plane, which slides in x by so many nm over the movie. */
  private void addBead(List<double[]> rows, double place, double slide, int frames) {
    for (int frame = 1; frame <= frames; frame++) {
      double[] row = {frame, place + slide * frame / frames, place, -200};
      for (int axis = 0; axis < 3; axis++) {
        row[axis + 1] += truth(axis, frame, frames) + 2 * random.nextGaussian();
      }
      rows.add(row);
    }
  }

  private double[] sighting(double[] molecule, int frame, int frames) {
    double[] row = {frame, 0, 0, 0};
    for (int axis = 0; axis < 3; axis++) {
      row[axis + 1] =
          molecule[axis] + truth(axis, frame, frames) + ERRORS[axis] * random.nextGaussian();
    }
    return row;
  }
}
