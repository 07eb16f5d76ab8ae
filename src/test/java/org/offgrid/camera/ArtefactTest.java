package org.offgrid.camera;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.commons.math3.special.Erf;
import org.junit.Test;
import org.offgrid.camera.Take.Field;
import org.offgrid.localize.Setup;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Localization;

/** What stays put, or strikes once, is not a molecule, and does not move an estimate. */
public class ArtefactTest {
  private static final int TRIALS = 15;

  /** In pixels: this far from an artefact, rows must stay as they were. */
  private static final double AWAY = 5;

  private static final double BEAD_PHOTONS = 50_000;

  private static Scene sparse(int frames) {
    return new Scene().frames(frames).spots(8).photons(4000).background(15).spacing(700);
  }

  @Test
  public void oneRandomArtefactLeavesTheEstimatesAndTheOtherRows() {
    Setup[] microscopes = {Microscopes.flat(), Microscopes.tirf(), Microscopes.emccd()};
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(1000L * seed + 7);
      Artefact artefact = Artefact.values()[seed % Artefact.values().length];
      Setup microscope = microscopes[seed % microscopes.length];
      int frames = 6 + random.nextInt(6);
      Take take = new Take(microscope, sparse(frames).seed(seed)).localize(Take.UNKNOWNS);
      String trial = artefact + " with seed " + seed;
      assertFalse(trial + take.said, take.hasSaid("no weight") || take.hasSaid("structure"));
      Setup before = take.used;
      List<Localization> clean = Arrays.asList(take.rows.toArray(new Localization[0]));

      Field distance = artefact.addTo(take, random);
      take.localize(Take.UNKNOWNS);
      assertTrue(trial + take.said, take.hasSaid(artefact.report));
      assertEquals(trial, before.psfSigma().getAsDouble(), take.used.psfSigma().getAsDouble(), 2.5);
      double gain = take.used.photonsPerAdu().getAsDouble() / before.photonsPerAdu().getAsDouble();
      assertEquals(trial, 1, gain, 0.2);
      int kept = 0;
      int lost = 0;
      for (Localization row : clean) {
        if (distance.at(row.frame() - 1, row.x() / 100, row.y() / 100) > AWAY) {
          List<Localization> same = near(take.rows, row.frame(), row.x(), row.y(), 15);
          if (same.isEmpty()) {
            lost++;
            continue;
          }
          assertEquals(trial + " at " + row.x() + ", " + row.y(), 1, same.size());
          assertEquals(
              trial + " at " + row.x() + ", " + row.y(),
              gain,
              same.get(0).photons() / row.photons(),
              0.15);
          kept++;
        }
      }
      assertTrue(trial, kept >= frames);
      // The rings of a saturated bead that drifts are learned only roughly, and hide some spots.
      assertTrue(
          trial + " lost " + lost + " of " + kept,
          lost <= (artefact == Artefact.BEAD ? kept / 5 : 0));
      int all = take.rows.size();
      take.rows.removeIf(row -> row.photons() > BEAD_PHOTONS);
      assertEquals(trial, artefact == Artefact.BEAD ? frames : 0, all - take.rows.size());
      take.rows.removeIf(row -> !near(clean, row.frame(), row.x(), row.y(), 250).isEmpty());
      assertTrue(trial + " has new rows: " + take.rows.size(), take.rows.size() <= 1);
    }
  }

  private static List<Localization> near(
      List<Localization> rows, int frame, double x, double y, double nm) {
    return rows.stream()
        .filter(row -> row.frame() == frame && Math.hypot(row.x() - x, row.y() - y) < nm)
        .collect(Collectors.toList());
  }

  /** Two views of unlike brightness, with a dark gap between them, that fade as time passes. */
  private static void splitView(Take take) {
    take.addLight(
        (frame, x, y) ->
            (75 * Erf.erfc((x - 28) / 1.8) + 35 * Erf.erfc((35 - x) / 1.8)) / (1 + 0.05 * frame));
  }

  @Test
  public void emittersThatLastKeepTheirRowsAndPhotonsBesideArtefacts() {
    List<TrueEmitter> lasting =
        Arrays.asList(
            new TrueEmitter(1020, 1530, 0, 1500),
            new TrueEmitter(2500, 4000, 0, 4000),
            new TrueEmitter(3800, 2000, 0, 3000),
            new TrueEmitter(5250, 5250, 0, 40_000));
    Take take = new Take(Microscopes.flat(), sparse(12).spots(0).place(lasting));
    splitView(take);
    take.addAdu((frame, x, y) -> x > 45 && x < 47 && y > 10 && y < 12 ? 120 : 0);
    take.localize();
    assertEquals(4 * 12, take.rows.size());
    assertTrue(take.said.toString(), take.hasSaid("4 hot") && take.hasSaid("learned over time"));
    for (TrueEmitter emitter : lasting) {
      double photons = 0;
      for (int frame = 1; frame <= 12; frame++) {
        photons += near(take.rows, frame, emitter.x(), emitter.y(), 40).get(0).photons() / 12;
      }
      // Beside an edge, the background under an emitter that lasts is a guess.
      assertEquals(
          1, photons / emitter.photons(), Math.abs(emitter.x() - 3150) < 1000 ? 0.15 : 0.07);
    }
  }

  @Test
  public void edgesInASingleFrameDrawAWarning() {
    Take take = new Take(Microscopes.flat(), sparse(1).spots(0));
    splitView(take);
    assertTrue(take.localize().hasSaid("sharp structure in frame 1,"));
  }

  @Test
  public void aSingleFrameShowsItsLinesAndClusters() {
    Take take = new Take(Microscopes.flat(), sparse(1).spots(0).background(120));
    take.addAdu((frame, x, y) -> (int) x == 50 ? 150 : (int) x == 10 ? -120 : 0);
    take.addAdu((frame, x, y) -> x > 17 && x < 20 && y > 40 && y < 43 ? 2000 : 0);
    assertEquals(Collections.emptyList(), take.localize().rows);
    assertTrue(take.said.toString(), take.hasSaid("73 hot, 64 dead"));
  }

  @Test
  public void aRepeatOnPartOfTheFramesGivesTheSameRows() {
    Take take = new Take(Microscopes.flat(), sparse(9));
    splitView(take);
    Artefact.CLUSTER.addTo(take, new Random(2));
    List<String> whole = lastFrames(take.localize(Take.UNKNOWNS));
    assertFalse(whole.isEmpty());
    Setup part = take.used.toBuilder().firstFrame(8).threads(1).build();
    assertEquals(whole, lastFrames(take.localize(part)));
  }

  private static List<String> lastFrames(Take take) {
    return take.rows.stream()
        .filter(row -> row.frame() >= 8)
        .map(row -> row.x() + " " + row.y() + " " + row.photons())
        .collect(Collectors.toList());
  }

  @Test
  public void stripesWithNoNoiseAreSkippedButSpotsWithNoneAreNot() {
    Take take = new Take(Microscopes.flat(), sparse(2).spots(0));
    take.replace((frame, x, y) -> 9000 + 8000 * Math.sin((x + 0.3 * y) / 4 + frame));
    assertEquals(Collections.emptyList(), take.localize().rows);
    assertTrue(take.said.toString(), take.hasSaid("neither noise nor spots"));
    take.replace(
        (frame, x, y) -> 150 + x + 400 * Math.exp(-Math.pow(Math.hypot(x - 30, y - 20), 2) / 3.55));
    assertEquals(2, take.localize().rows.size());
  }
}
