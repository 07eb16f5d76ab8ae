package org.offgrid.simulate;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.special.BesselJ;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.Test;
import org.offgrid.InputException;
import org.offgrid.localize.Setup;
import org.offgrid.psf.pupil.FocalSeries;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.setup.Keys;

/** The PSFs from wave optics against what theory says of them. */
public class WaveOpticsTest {
  private static final Setup OIL = Setup.builder().noiseless(true).pixelSize(50).build();
  private static final Setup MATCHED = OIL.toBuilder().glassIndex(1.405).sampleIndex(1.405).build();

  /** In nm: the side of the field, in whose middle the emitter lies. */
  private static final double FIELD = 7800;

  private static double[] image(Setup setup, Objective objective, double z) {
    int side = (int) Math.round(FIELD / setup.pixelSize().getAsDouble());
    TrueEmitter emitter = new TrueEmitter(FIELD / 2, FIELD / 2, z, 1);
    Scene scene = new Scene().size(side, side).spots(0).place(Collections.singletonList(emitter));
    return SimulationTest.pixels(new Simulation(setup, scene, objective), 0, 0);
  }

  /** The sum of the light times a function of x and y from the emitter, within a radius. */
  private static double moment(double[] image, double radius, DoubleBinaryOperator function) {
    int side = (int) Math.sqrt(image.length);
    double sum = 0;
    for (int i = 0; i < image.length; i++) {
      double x = ((i % side + 0.5) / side - 0.5) * FIELD;
      double y = ((i / side + 0.5) / side - 0.5) * FIELD;
      sum += Math.hypot(x, y) < radius ? image[i] * function.applyAsDouble(x, y) : 0;
    }
    return sum;
  }

  private static double within(double[] image, double radius) {
    return moment(image, radius, (x, y) -> 1);
  }

  @Test
  public void aLowApertureGivesAirysPattern() {
    double[] image = image(MATCHED, new Objective(0.5).emission(600), 0);
    for (double radius : new double[] {400, 732, 1340}) {
      double v = 2 * Math.PI * 0.5 * radius / 600;
      double airy = 1 - Math.pow(BesselJ.value(0, v), 2) - Math.pow(BesselJ.value(1, v), 2);
      assertEquals(airy, within(image, radius), 0.02);
    }
  }

  /** The shares are those of an independent vectorial computation. */
  @Test
  public void supercriticalLightMakesASkirt() {
    double[] steep = image(OIL, new Objective(1.49).focus(100), -50);
    assertEquals(0.63, within(steep, 300), 0.025);
    assertEquals(0.82, within(steep, 800), 0.025);
    assertEquals(0.92, within(steep, 1500), 0.015);
    assertTrue(within(image(OIL, new Objective(1.25), 0), 800) > 0.88);
    assertEquals(0.99, StatUtils.sum(steep), 0.01);
  }

  @Test
  public void aPixelHoldsTheLightOfItsParts() {
    Objective objective = new Objective(1.49).coma(30);
    double[] fine = image(OIL.toBuilder().pixelSize(65).build(), objective, 40);
    double[] binned = new double[60 * 60];
    for (int i = 0; i < fine.length; i++) {
      binned[i / 240 * 60 + i % 120 / 2] += fine[i];
    }
    assertArrayEquals(binned, image(OIL.toBuilder().pixelSize(130).build(), objective, 40), 1e-5);
  }

  @Test
  public void astigmatismWidensAlongXAboveTheFocusAndAlongYBelow() {
    Objective objective = new Objective(1.35).astigmatism(54);
    double above = moment(image(MATCHED, objective, 310), 600, (x, y) -> x * x - y * y);
    double below = moment(image(MATCHED, objective, -310), 600, (x, y) -> x * x - y * y);
    assertTrue("" + above, above > 150 * 150);
    assertEquals(-above, below, 0.01 * above);
  }

  @Test
  public void aHelixTurnsWithZ() {
    double last = Double.NEGATIVE_INFINITY;
    for (int z = -400; z <= 400; z += 200) {
      double[] image = image(MATCHED, new Objective(1.35).helix(true), z);
      double angle =
          Math.atan2(
              moment(image, 500, (x, y) -> 2 * x * y), moment(image, 500, (x, y) -> x * x - y * y));
      assertTrue(z + ": " + angle, angle > last + 0.4);
      assertTrue(within(image, 100) < 0.05);
      last = angle;
    }
  }

  @Test
  public void zCountsFromTheFocalPlaneWithoutAngles() {
    Simulation simulation =
        new Simulation(OIL, new Scene().spots(300), new Objective(1.4).astigmatism(50));
    DoubleSummaryStatistics z =
        simulation.emitters(0).stream().mapToDouble(TrueEmitter::z).summaryStatistics();
    assertEquals(-390, z.getMin(), 10);
    assertEquals(390, z.getMax(), 10);
    assertTrue(simulation.hasDepth() && simulation.needsBeads());
    assertFalse(simulation.setup().psfSigma().isPresent());
  }

  private static double zScale(Setup setup, Objective objective) {
    return new Simulation(setup, new Scene(), objective).setup().settings().get(Keys.Z_SCALE);
  }

  @Test
  public void zScaleIsTheRatioOfTheIndicesAtALowApertureAndGrowsWithSupercriticalLight() {
    assertEquals(1, zScale(MATCHED, new Objective(1.35).helix(true)), 0);
    assertEquals(1.333 / 1.518, zScale(OIL, new Objective(0.5)), 0.01);
    assertEquals(1.333 / 1.518, zScale(OIL, new Objective(0.7).astigmatism(60)), 0.03);
    assertEquals(0.78, zScale(OIL, new Objective(1.3).astigmatism(60)), 0.03);
    assertEquals(0.95, zScale(OIL, new Objective(1.49).astigmatism(60)), 0.03);
  }

  @Test
  public void aBeadInASliceLooksLikeAnEmitterAtThatSlicesZ() {
    Objective objective = new Objective(1.35).astigmatism(54);
    Simulation simulation = new Simulation(MATCHED, new Scene(), objective);
    BeadStack stack = simulation.beadStack(50, 0);
    assertEquals(700, stack.z(0), 0);
    assertEquals(-700, stack.z(stack.planes() - 1), 0);
    TrueEmitter bead = stack.beads().get(5);
    TrueEmitter twin = new TrueEmitter(bead.x(), bead.y(), stack.z(8), bead.photons());
    Scene scene =
        new Scene().size(stack.width(), stack.height()).place(Collections.singletonList(twin));
    int pixel = (int) (bead.y() / 50) * stack.width() + (int) (bead.x() / 50) + 4;
    double emitter =
        SimulationTest.pixels(new Simulation(MATCHED, scene.spots(0), objective), 0, 0)[pixel];
    double bleached = Math.pow(0.9, 8 / 28.0);
    assertEquals(bleached, SimulationTest.pixels(stack, 0, 8)[pixel] / emitter, 0.005);
  }

  @Test
  public void aBeadBlursLikeABallOfEmitters() {
    FocalSeries series = FocalSeries.ofTravel(new Objective(1.35), MATCHED.settings(), 0);
    double[] bead = new double[20 * 20];
    new WaveImaging(series, 0, 150, 65, 20, 20).spot(640, 660, 100).addTo(bead, 1);
    Imaging points = new WaveImaging(series, 0, 0, 65, 20, 20);
    double[] ball = new double[bead.length];
    int count = 0;
    for (int i = 0; i < 1000; i++) {
      double x = 15 * (i % 10 - 4.5);
      double y = 15 * (i / 10 % 10 - 4.5);
      double z = 15 * (i / 100 - 4.5);
      if (x * x + y * y + z * z < 74 * 74) {
        points.spot(640 + x, 660 + y, 100 + z).addTo(ball, 1);
        count++;
      }
    }
    for (int i = 0; i < bead.length; i++) {
      assertEquals(ball[i] / count, bead[i], 0.005 * StatUtils.max(bead));
    }
  }

  @Test
  public void impossibleOpticsAreRefused() {
    Scene scene = new Scene();
    Objective lens = new Objective(1.45);
    assertThrows(InputException.class, () -> new Simulation(MATCHED, scene, lens));
    assertThrows(InputException.class, () -> new Simulation(OIL, scene.zMin(-9), lens.focus(0)));
    assertThrows(InputException.class, () -> new Simulation(OIL, scene.zMax(2000), lens));
    assertThrows(InputException.class, () -> new Simulation(OIL, scene.drift(0, 0, 2000), lens));
    assertThrows(InputException.class, () -> new Simulation(OIL, scene.zMax(200)));
  }
}
