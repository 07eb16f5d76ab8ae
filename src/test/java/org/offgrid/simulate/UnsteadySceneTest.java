package org.offgrid.simulate;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.offgrid.simulate.SimulationTest.pixels;

import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.Test;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.psf.pupil.Objective;

/** What changes during a sweep shows in the planes as the keys say, and in the truth. */
public class UnsteadySceneTest {
  private static final Setup IDEAL = Microscopes.fourAngles().noiseless(true).build();
  private static final TrueEmitter ONE = new TrueEmitter(2050, 1950, 120, 1000);
  private static final Scene ALONE =
      new Scene().size(40, 40).frames(50).spots(0).place(Collections.singletonList(ONE));

  /** A plane's photons, and their sums weighted by x and by y. */
  private static double[] moments(Movie movie, int frame, int plane) {
    double[] photons = pixels(movie, frame, plane);
    double[] sums = new double[3];
    for (int i = 0; i < photons.length; i++) {
      sums[0] += photons[i];
      sums[1] += photons[i] * (i % movie.width() + 0.5) * 100;
      sums[2] += photons[i] * (i / movie.width() + 0.5) * 100;
    }
    return sums;
  }

  private static double x(Movie movie, int exposure) {
    double[] sums = moments(movie, exposure / 4, exposure % 4);
    return sums[1] / sums[0];
  }

  @Test
  public void bleachingTakesItsShareAtEachExposure() {
    Simulation simulation = new Simulation(IDEAL.toBuilder().bleaching(0.03).build(), ALONE);
    double[] shares = IDEAL.depthProfile().shares(120);
    for (int plane = 0; plane < 4; plane++) {
      double expected = 1000 * shares[plane] * Math.pow(0.97, 8 + plane);
      assertEquals(expected, moments(simulation, 2, plane)[0], 1e-3);
    }
  }

  @Test
  public void theFlatFieldShowsTheLightThatTheSpotsGet() {
    Simulation simulation = new Simulation(IDEAL, ALONE.size(160, 160).fringes(0.12));
    Movie flat = simulation.flatField().get();
    double[] shares = IDEAL.depthProfile().shares(120);
    for (int plane = 0; plane < 4; plane++) {
      double[] dye = pixels(flat, 0, plane);
      double mean = StatUtils.mean(dye);
      assertEquals(0.12, Math.sqrt(StatUtils.variance(dye)) / mean, 0.01);
      double expected = 1000 * shares[plane] * dye[19 * 160 + 20] / mean;
      assertEquals(expected, moments(simulation, 0, plane)[0], 1e-2);
    }
    assertTrue(new PearsonsCorrelation().correlation(pixels(flat, 0, 0), pixels(flat, 0, 1)) < 0.7);
  }

  @Test
  public void moleculesThatBlinkAtAnyMomentAreWholeAsOftenAsTheirLifetimeAllows() {
    Scene scene = new Scene().spots(300).onFrames(3).photonSpread(0).blinkInSweep(true);
    Simulation simulation = new Simulation(IDEAL, scene.frames(20));
    int whole = 0;
    SummaryStatistics photons = new SummaryStatistics();
    for (int frame = 0; frame < 20; frame++) {
      for (TrueEmitter emitter : simulation.emitters(frame)) {
        assertEquals(emitter.isWhole(), emitter.photons() == 4000);
        whole += emitter.isWhole() ? 1 : 0;
        photons.addValue(emitter.photons());
      }
    }
    assertTrue(photons.getMin() > 0);
    assertEquals(300, photons.getSum() / 4000 / 20, 15);
    assertEquals(300 * Math.exp(-1 / 3.0), whole / 20.0, 15);
  }

  @Test
  public void stepsHaveTheSizeThatIsAskedFor() {
    for (Scene scene : new Scene[] {ALONE.motion(30), ALONE.shake(30)}) {
      Simulation simulation = new Simulation(IDEAL, scene);
      SummaryStatistics steps = new SummaryStatistics();
      for (int exposure = 1; exposure < 200; exposure++) {
        steps.addValue(x(simulation, exposure) - x(simulation, exposure - 1));
      }
      assertEquals(30, steps.getQuadraticMean(), 5);
    }
    Simulation shifted = new Simulation(IDEAL, ALONE.angleShift(90));
    assertEquals(90, x(shifted, 7) - x(shifted, 4), 1e-3);
  }

  @Test
  public void onlyShakeIsShared() {
    Scene pair = ALONE.place(Collections.nCopies(2, ONE));
    List<TrueEmitter> shaken = new Simulation(IDEAL, pair.shake(30)).emitters(3);
    List<TrueEmitter> moved = new Simulation(IDEAL, pair.motion(30)).emitters(3);
    assertEquals(0, shaken.get(0).distanceTo(shaken.get(1)), 0);
    assertTrue(moved.get(0).distanceTo(moved.get(1)) > 10);
  }

  @Test
  public void withAllEffectsTheTruthIsThePlanesSumAndCentre() {
    Scene scene = ALONE.fringes(0.3).motion(40).shake(20).angleShift(50);
    Simulation simulation = new Simulation(IDEAL.toBuilder().bleaching(0.05).build(), scene);
    double[] sums = new double[3];
    for (int plane = 0; plane < 4; plane++) {
      for (int i = 0; i < 3; i++) {
        sums[i] += moments(simulation, 5, plane)[i];
      }
    }
    TrueEmitter truth = simulation.emitters(5).get(0);
    assertArrayEquals(
        new double[] {truth.photons(), truth.x(), truth.y()},
        new double[] {sums[0], sums[1] / sums[0], sums[2] / sums[0]},
        1e-2);
  }

  @Test
  public void aMembranesPlanesShareItsPhotonsAsItsTrueHeightsSay() {
    Scene scene = new Scene().sample(Scene.Sample.MEMBRANE).size(160, 128);
    for (Objective objective : new Objective[] {null, new Objective(1.49)}) {
      Simulation simulation = new Simulation(IDEAL, scene, objective);
      double[] z = pixels(simulation.heights().get(), 0, 0);
      double[] photons = pixels(simulation.heights().get(), 0, 1);
      double[] steepest = pixels(simulation, 0, 3);
      SummaryStatistics heights = new SummaryStatistics();
      SummaryStatistics ratios = new SummaryStatistics();
      for (int i = 0; i < z.length; i++) {
        if (!Double.isNaN(z[i])) {
          heights.addValue(z[i]);
          ratios.addValue(steepest[i] / photons[i] / IDEAL.depthProfile().shares(z[i])[3]);
        }
      }
      assertTrue(heights.getMin() < 50 && heights.getMax() > 200 && heights.getMax() < 300);
      assertEquals(0.55, heights.getN() / (double) z.length, 0.15);
      // Mixed heights can only add to the light of the steepest angle.
      assertEquals(1, ratios.getMin(), 0.01);
      assertEquals(1.03, ratios.getMean(), 0.03);
    }
  }
}
