package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.special.Erf;
import org.junit.Test;
import org.offgrid.math.Quantiles;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;

/** Detection and precision with the defaults, on microscopes of many kinds. */
public class AccuracyTest {
  @Test
  public void defaultsHoldOnRandomMicroscopes() {
    Random random = new Random(7);
    for (int trial = 0; trial < 14; trial++) {
      int planes = trial < 2 ? 2 + 14 * trial : 2 + random.nextInt(15);
      double pixel = 65 + 95 * random.nextDouble();
      double photons = 300 * Math.pow(100_000 / 300.0, trial / 13.0);
      double[] depths = new double[planes];
      double[] gains = new double[planes];
      for (int k = 0; k < planes; k++) {
        depths[k] = 400 * Math.pow(0.15, k / (planes - 1.0));
        gains[k] = 0.7 + 0.6 * random.nextDouble();
      }
      Setup setup =
          Setup.builder().pixelSize(pixel).depths(depths).planeGains(gains).maxDepth(400).build();
      int side = (int) (5000 / pixel);
      Scene scene =
          new Scene().size(side, side).frames(12).spots(6).photons(photons).photonSpread(0.2);
      scene = scene.background(Math.min(10, photons / 60 / planes)).spacing(450).seed(trial);
      Outcome outcome = new Specimen(setup, scene).localize();
      String what = planes + " planes, " + pixel + " nm, " + photons + " photons";
      outcome.assertJaccard(0.97);
      assertEquals(what, 1, outcome.honestyXy(), 0.25);
      assertEquals(what, 1, outcome.honestyZ(), 0.3);
      outcome.assertNoWarning();
    }
  }

  @Test
  public void errorsAndUncertaintiesMeetTheCramerRaoBound() {
    TrueEmitter emitter = new TrueEmitter(1230, 1170, 150, 3000);
    Scene scene = new Scene().size(24, 24).frames(600).spots(0).background(10);
    Specimen specimen =
        new Specimen(Microscopes.tirf(), scene.place(Collections.singletonList(emitter)));
    Outcome outcome = specimen.localize().assertJaccard(0.995);
    RealMatrix bound = MatrixUtils.inverse(fisherInformation(specimen.setup, emitter));
    double lateral = Math.sqrt(bound.getEntry(0, 0));
    double axial = Math.sqrt(bound.getEntry(2, 2));
    assertEquals(1, outcome.rms(Outcome::lateralError) / lateral, 0.07);
    assertEquals(1, outcome.rms(Outcome::depthError) / axial, 0.1);
    assertEquals(
        1, Quantiles.of(outcome.rows, Localization::uncertaintyXy).median() / lateral, 0.02);
    assertEquals(1, Quantiles.of(outcome.rows, Localization::uncertaintyZ).median() / axial, 0.03);
    assertEquals(3000, outcome.rms((truth, row) -> row.photons()), 20);
    assertEquals(40, outcome.rms((truth, row) -> row.background()), 0.5);
    assertEquals(1, outcome.rms((truth, row) -> row.chiSquare()), 0.05);
  }

  /** From the image formation written out, with none of the solver's kernels. */
  private static RealMatrix fisherInformation(Setup setup, TrueEmitter emitter) {
    double[] backgrounds = Scene.backgrounds(setup.depthProfile(), 10);
    double[] at = {emitter.x(), emitter.y(), emitter.z(), emitter.photons()};
    RealMatrix information = MatrixUtils.createRealMatrix(4, 4);
    for (int i = 0; i < 24 * 24 * 4; i++) {
      double[] slopes = new double[4];
      for (int p = 0; p < 4; p++) {
        double[] moved = at.clone();
        moved[p] += 0.01;
        slopes[p] = (photons(setup, moved, i) - photons(setup, at, i)) / 0.01;
      }
      double variance = photons(setup, at, i) + backgrounds[i / 576] + 1.5 * 1.5;
      RealMatrix column = MatrixUtils.createColumnRealMatrix(slopes);
      information =
          information.add(column.multiply(column.transpose()).scalarMultiply(1 / variance));
    }
    return information;
  }

  private static double photons(Setup setup, double[] at, int index) {
    double share = setup.depthProfile().shares(at[2])[index / 576];
    return at[3] * share * inPixel(index % 24, at[0]) * inPixel(index / 24 % 24, at[1]);
  }

  private static double inPixel(int pixel, double centre) {
    double scale = 130 * Math.sqrt(2);
    return Erf.erf((100 * pixel - centre) / scale, (100 * pixel + 100 - centre) / scale) / 2;
  }

  @Test
  public void recoversThePapersSignalsToRoundingError() {
    Outcome outcome = new Specimen(Microscopes.paper(), Scene.paper().frames(3)).localize();
    outcome.assertJaccard(1).assertNoWarning();
    assertEquals(0, outcome.rms(Outcome::lateralError), 1e-3);
    assertEquals(0, outcome.rms(Outcome::depthError), 1e-3);
    assertEquals(0, outcome.rms((truth, row) -> row.photons() / truth.photons() - 1), 1e-5);
    assertEquals(StopReason.CONVERGED, outcome.summary.stopReason());
  }

  @Test
  public void separatesNoiselessSpikesAboveOneAnother() {
    List<TrueEmitter> pair =
        Arrays.asList(new TrueEmitter(1610, 1580, 100, 2), new TrueEmitter(1610, 1580, 500, 3));
    Scene scene = Scene.paper().size(32, 32).frames(1).spots(0).place(pair);
    Outcome outcome = new Specimen(Microscopes.paper(), scene).localize().assertJaccard(1);
    assertEquals(0, outcome.rms(Outcome::depthError), 0.05);
  }

  @Test
  public void stopsAtTheToleranceAndSaysSo() {
    Specimen specimen = new Specimen(Microscopes.paper(), Scene.paper().frames(1));
    Outcome outcome = specimen.localize(specimen.setup.toBuilder().tolerance(1e-3).build());
    assertEquals(StopReason.TOLERANCE, outcome.summary.stopReason());
  }

  @Test
  public void resolvesDenseFieldsWithHonestUncertainties() {
    Scene scene = new Scene().size(64, 64).frames(6).spots(82).photons(4000).background(10);
    Outcome outcome = new Specimen(Microscopes.tirf(), scene).localize();
    outcome.assertJaccard(0.955).assertNoWarning();
    assertTrue(outcome.rms(Outcome::lateralError) < 10);
    Quantiles errors = new Quantiles();
    outcome.rms(
        (truth, row) -> {
          errors.add(Outcome.lateralError(truth, row) / row.uncertaintyXy());
          return 0;
        });
    // The median of that ratio is the root of log 2 for honest Gaussian errors.
    assertEquals(Math.sqrt(Math.log(2)), errors.median(), 0.08);
  }

  @Test
  public void aNeighbourRaisesTheUncertainty() {
    List<TrueEmitter> spots =
        Arrays.asList(
            new TrueEmitter(1000, 1000, 0, 5000),
            new TrueEmitter(1000, 3000, 0, 5000),
            new TrueEmitter(1170, 3000, 0, 5000));
    Scene scene = new Scene().size(24, 40).frames(1).spots(0).place(spots);
    List<Localization> rows =
        new Specimen(Microscopes.flat(), scene).localize().assertJaccard(1).rows;
    assertTrue(rows.get(1).uncertaintyXy() > 2 * rows.get(0).uncertaintyXy());
  }

  @Test
  public void positionsBunchNeitherOnPixelsNorAtDepths() {
    Scene scene = new Scene().size(64, 64).frames(120).spots(12).photons(800).background(5);
    Outcome outcome = new Specimen(Microscopes.tirf(), scene.depthShare(1)).localize();
    assertTrue(outcome.rows.size() + " rows", outcome.rows.size() > 1000);
    int[] phases = new int[10];
    int[] depths = new int[10];
    for (Localization row : outcome.rows) {
      phases[(int) (row.x() % 100 / 10)]++;
      phases[(int) (row.y() % 100 / 10)]++;
      if (row.z() > 50 && row.z() < 300) {
        depths[(int) ((row.z() - 50) / 25)]++;
      }
    }
    // Uniform counts in ten bins exceed this chi-square once in a thousand times.
    assertTrue(Arrays.toString(phases), chiSquare(phases) < 27.9);
    assertTrue(Arrays.toString(depths), chiSquare(depths) < 27.9);
  }

  private static double chiSquare(int[] counts) {
    double mean = Arrays.stream(counts).average().getAsDouble();
    return Arrays.stream(counts).mapToDouble(count -> Math.pow(count - mean, 2) / mean).sum();
  }

  @Test
  public void findsSpotsOnEdgesAndBetweenEqualPixelsOnce() {
    List<TrueEmitter> spots = new ArrayList<>();
    for (double x : new double[] {0, 1600, 3200}) {
      for (double y : new double[] {0, 1600, 3200}) {
        spots.add(new TrueEmitter(x, y, 0, 20_000));
      }
    }
    Setup exact = Microscopes.flat().toBuilder().noiseless(true).build();
    Scene scene = new Scene().size(32, 32).frames(1).spots(0).background(0).place(spots);
    Specimen specimen = new Specimen(exact, scene);
    assertEquals(0, specimen.localize().assertJaccard(1).rms(Outcome::lateralError), 0.01);
    Outcome asNoisy = specimen.localize(Microscopes.flat()).assertJaccard(1);
    assertEquals(0, asNoisy.rms(Outcome::lateralError), 2);
  }

  @Test
  public void anEmitterOutsideTheImageIsNoSpot() {
    TrueEmitter outside = new TrueEmitter(-150, 1600, 0, 30_000);
    Scene scene = new Scene().size(32, 32).frames(10).spots(0);
    Specimen specimen = new Specimen(Microscopes.flat(), scene.place(Arrays.asList(outside)));
    assertEquals(0, specimen.localize().rows.size());
  }

  @Test
  public void flagsDepthsOnABound() {
    List<TrueEmitter> spots =
        Arrays.asList(
            new TrueEmitter(1000, 1000, 100, 9000), new TrueEmitter(1000, 3000, 390, 9000));
    Specimen specimen =
        new Specimen(Microscopes.tirf(), new Scene().size(24, 40).frames(1).spots(0).place(spots));
    List<Localization> rows =
        specimen.localize(specimen.setup.toBuilder().maxDepth(250).build()).rows;
    assertFalse(rows.get(0).isZOnBound());
    assertTrue(rows.get(1).isZOnBound());
    assertEquals(250, rows.get(1).z(), 0);
  }

  @Test
  public void significanceSetsTheRateOfFalseSpots() {
    Scene scene = new Scene().size(128, 128).frames(40).spots(0).background(50);
    Specimen blank = new Specimen(Microscopes.flat(), scene);
    assertTrue(blank.localize().assertNoWarning().rows.size() <= 2);
    double widths = 40 * 128 * 128 / (1.3 * 1.3 + 1.0 / 12);
    double expected = widths * 0.032 * 4 * Math.exp(-4.0 * 4 / 2);
    int found = blank.localize(blank.setup.toBuilder().significance(4).build()).rows.size();
    assertEquals(expected, found, 3 * Math.sqrt(expected));
  }
}
