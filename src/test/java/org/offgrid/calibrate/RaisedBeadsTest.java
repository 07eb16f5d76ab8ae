package org.offgrid.calibrate;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.offgrid.Refusals.assertRefused;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.Test;
import org.offgrid.camera.Illumination;
import org.offgrid.localize.Setup;
import org.offgrid.optics.Coverslip;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Table;

/** Depths and the scattered share come back from beads at known heights. */
public class RaisedBeadsTest {
  private static final Scene BEADS =
      new Scene()
          .sample(Scene.Sample.RAISED)
          .size(160, 160)
          .spots(70)
          .photons(60_000)
          .photonSpread(0.1)
          .depthShare(1.2);
  private static final Setup TRUTH =
      Microscopes.flat().toBuilder()
          .depths(260, 130, 70)
          .planeGains(1.3, 1, 0.7)
          .scatterFraction(0.1)
          .build();
  private static final Setup UNKNOWN = Setup.builder().pixelSize(100).build();

  private final Lab lab = new Lab();

  private static Table heights(List<TrueEmitter> beads) {
    return new Table("heights")
        .with("x [nm]", each(beads, TrueEmitter::x))
        .with("y [nm]", each(beads, TrueEmitter::y))
        .with("z [um]", each(beads, bead -> bead.z() / 1000));
  }

  private static double[] each(List<TrueEmitter> beads, ToDoubleFunction<TrueEmitter> value) {
    return beads.stream().mapToDouble(value).toArray();
  }

  private Setup fromTruth(Simulation beads, Setup known) {
    return RaisedBeads.fromTable(beads, known, heights(beads.emitters(0)), lab).setup();
  }

  private static void assertSameField(Setup truth, Setup found) {
    for (int k = 0; k < truth.planes(); k++) {
      double rate =
          truth.angles().length == 0
              ? 1 / truth.depths()[k]
              : new Coverslip(truth.wavelength().getAsDouble(), 1.518, 1.333, 0.75)
                  .decayRate(truth.angles()[k]);
      assertEquals("plane " + k, rate, 1 / found.depths()[k], 0.08 * rate);
    }
    assertEquals(truth.scatterFraction(), found.scatterFraction(), 0.02);
    assertSameShares(truth, found);
  }

  /** This is what z depends on, and it holds only if the gains go with the depths. */
  private static void assertSameShares(Setup truth, Setup found) {
    for (double z = 0; z <= 300; z += 100) {
      assertArrayEquals(truth.depthProfile().shares(z), found.depthProfile().shares(z), 0.01);
    }
  }

  @Test
  public void fromATableAndFromASphereOnManyMicroscopes() {
    for (int seed = 1; seed <= 6; seed++) {
      Setup truth = Lab.microscope(seed).toBuilder().scatterFraction(0.03 * (seed - 1)).build();
      double radius = Math.pow(80 * truth.pixelSize().getAsDouble(), 2) / 700;
      Scene scene = BEADS.seed(seed).unevenBackground(true).sphereRadius(radius);
      Setup known = Lab.nominal(truth);
      Setup found =
          seed % 2 == 0
              ? fromTruth(new Simulation(truth, scene), known)
              : RaisedBeads.fromSphere(
                      new Simulation(truth, scene.sample(Scene.Sample.SPHERE)), known, radius, lab)
                  .setup();
      assertSameField(truth, found);
    }
    lab.warnings.removeIf(warning -> warning.contains("Set maxDepth"));
    assertEquals(Collections.emptyList(), lab.warnings);
  }

  @Test
  public void mostBeadsFarAboveTheEvanescentField() {
    for (int seed = 1; seed <= 2; seed++) {
      assertSameField(
          TRUTH, fromTruth(new Simulation(TRUTH, BEADS.depthShare(3).seed(seed)), UNKNOWN));
    }
  }

  @Test
  public void thereAndBackWithFringesAndBleaching() {
    Setup truth = Microscopes.tirf().toBuilder().angles(62.5, 67, 73, 73, 67, 62.5).build();
    Simulation beads =
        new Simulation(truth.toBuilder().bleaching(0.03).build(), BEADS.frames(1).fringes(0.3));
    Setup known = Lab.nominal(truth);
    Illumination light = FlatField.of(beads.flatField().get(), beads, known, lab);
    Setup found =
        RaisedBeads.fromTable(beads, known, light, heights(beads.emitters(0)), lab).setup();
    assertSameField(truth, found);
    assertEquals(found.depths()[0], found.depths()[5], 0);
    assertEquals(Collections.emptyList(), lab.warnings);
  }

  @Test
  public void aWidefieldPlaneIsFound() {
    Setup truth = TRUTH.toBuilder().depths(Double.POSITIVE_INFINITY, 130, 70).build();
    assertSameField(truth, fromTruth(new Simulation(truth, BEADS), UNKNOWN));
  }

  @Test
  public void oneBeadLiftedInSteps() {
    Scene lifted =
        BEADS
            .size(24, 24)
            .spots(0)
            .frames(21)
            .drift(0, 0, 400)
            .place(Collections.singletonList(new TrueEmitter(1230, 1180, 0, 60_000)));
    Table steps =
        new Table("steps")
            .with("frame", Calibration.tabulate(21, i -> i + 1))
            .with("z [nm]", Calibration.tabulate(21, i -> 20 * i));
    assertSameField(
        TRUTH, RaisedBeads.fromTable(new Simulation(TRUTH, lifted), UNKNOWN, steps, lab).setup());
  }

  @Test
  public void aFewWrongHeightsDoNoHarm() {
    Simulation beads = new Simulation(TRUTH, BEADS);
    List<TrueEmitter> listed = new ArrayList<>(beads.emitters(0));
    for (int i = 0; i < listed.size(); i += 7) {
      TrueEmitter bead = listed.get(i);
      listed.set(i, new TrueEmitter(bead.x(), bead.y(), 600 - bead.z(), 0));
    }
    assertSameField(TRUTH, RaisedBeads.fromTable(beads, UNKNOWN, heights(listed), lab).setup());
  }

  @Test
  public void beadsThatDoNotDimStillGiveTheShares() {
    Simulation steady = new Simulation(TRUTH, BEADS.sample(Scene.Sample.RANDOM));
    assertSameShares(TRUTH, fromTruth(steady, UNKNOWN));
    lab.assertWarned("not dimmer");
  }

  @Test
  public void repeatedFramesDoNotMakeAChanceTrendInBrightnessReal() {
    List<TrueEmitter> beads = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      double photons = 30_000 - 400 * i + 3000 * Math.sin(2 * i);
      beads.add(new TrueEmitter(700 + 1200 * (i % 4), 700 + 1200 * (i / 4), 30 * i, photons));
    }
    Scene scene = BEADS.size(50, 38).spots(0).place(beads).frames(8);
    assertSameShares(TRUTH, fromTruth(new Simulation(TRUTH, scene), UNKNOWN));
    lab.assertWarned("not dimmer");
  }

  @Test
  public void warnsOfADiameterGivenAsTheRadius() {
    Simulation lens = new Simulation(TRUTH, BEADS.sample(Scene.Sample.SPHERE).sphereRadius(1e5));
    RaisedBeads.fromSphere(lens, TRUTH, 2e5, lab);
    lab.assertWarned("0.5 times");
  }

  @Test
  public void refusesWhatCannotGiveDepths() {
    assertRefused(() -> fromTruth(new Simulation(TRUTH, BEADS.spots(5)), UNKNOWN), "at least 8");
    Scene few = BEADS.spots(20);
    assertRefused(
        () -> fromTruth(new Simulation(TRUTH, few.sample(Scene.Sample.BEADS)), UNKNOWN),
        "span only");
    assertRefused(() -> fromTruth(new Simulation(Microscopes.flat(), few), UNKNOWN), "two planes");
    Simulation beads = new Simulation(TRUTH, few);
    Table onlyZ = new Table("list").with("z [nm]", 0, 100);
    assertRefused(() -> RaisedBeads.fromTable(beads, UNKNOWN, onlyZ, lab), "list", "x and y");
    Table fromZero = new Table("steps").with("frame", 0, 1).with("z [nm]", 0, 100);
    assertRefused(() -> RaisedBeads.fromTable(beads, UNKNOWN, fromZero, lab), "from 1");
  }
}
