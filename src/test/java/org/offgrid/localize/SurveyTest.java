package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.Test;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.TrueEmitter;

/** Estimates of what the setup leaves out, and warnings about what it gets wrong. */
public class SurveyTest {
  private static final String[] UNKNOWNS = {
    "psfSigma", "cameraOffset", "photonsPerAdu", "readNoise"
  };

  private static final Specimen TIRF = new Specimen(Microscopes.tirf(), scene());

  private static Scene scene() {
    return new Scene().size(64, 64).frames(10).spots(9).photons(4000).background(10);
  }

  private static Outcome told(Setup.Builder setup) {
    return TIRF.localize(setup.build());
  }

  @Test
  public void estimatesPsfAndCameraAndRepeatsTheRunFromThem() {
    Outcome outcome = TIRF.localize(TIRF.without(UNKNOWNS)).assertJaccard(0.98).assertNoWarning();
    outcome.assertFact("psfSigma").assertFact("photonsPerAdu").assertFact("cameraOffset");
    Setup used = Setup.of(outcome.summary.setup());
    assertEquals(130, used.psfSigma().getAsDouble(), 2);
    assertEquals(0.46, used.photonsPerAdu().getAsDouble(), 0.03);
    assertEquals(100, used.cameraOffset().getAsDouble(), 2);
    assertEquals(outcome.table(), TIRF.localize(used).table());
  }

  @Test
  public void estimatesThePsfOnOtherMicroscopesAndInDenseFields() {
    for (double[] optics : new double[][] {{65, 170, 3}, {160, 120, 15}, {100, 130, 80}}) {
      Setup setup = Setup.builder().pixelSize(optics[0]).psfSigma(optics[1]).build();
      Specimen specimen = new Specimen(setup, scene().spots((int) optics[2]));
      Setup used = Setup.of(specimen.localize(specimen.without("psfSigma")).summary.setup());
      assertEquals(1, used.psfSigma().getAsDouble() / optics[1], 0.025);
    }
  }

  @Test
  public void estimatesThePsfFromAFewLitFrames() {
    Specimen specimen = new Specimen(Microscopes.tirf(), scene().frames(400).spots(0));
    Random random = new Random(1);
    for (int i = 0; i < 4; i++) {
      specimen.addAiry(0, new TrueEmitter(1000 + 1400 * i, 3000, 100, 5000), random);
    }
    Setup setup = specimen.without("psfSigma").toBuilder().lastFrame(2).build();
    specimen.localize(setup).assertJaccard(1);
  }

  @Test
  public void doubtsAnEstimateThatIsTooWideForAPsf() {
    Specimen blobs =
        new Specimen(Setup.builder().psfSigma(450).build(), scene().spots(1).photons(50_000));
    blobs.localize(blobs.without("psfSigma")).assertWarning("too wide for a PSF");
  }

  @Test
  public void estimatesOneMissingCameraValueFromTheOthers() {
    Setup gain = Setup.of(TIRF.localize(TIRF.without("photonsPerAdu")).summary.setup());
    assertEquals(0.46, gain.photonsPerAdu().getAsDouble(), 0.015);
    Setup noise = Setup.of(TIRF.localize(TIRF.without("readNoise")).summary.setup());
    assertEquals(1.5, noise.readNoise().getAsDouble(), 0.15);
  }

  @Test
  public void saysWhatToSupplyWhereTheDataCannotTell() {
    Specimen blank = new Specimen(Microscopes.flat(), scene().spots(0));
    assertRefused(() -> blank.localize(blank.without("psfSigma")), "Give psfSigma");
    Outcome outcome = blank.localize(blank.without("cameraOffset", "photonsPerAdu"));
    assertEquals(0, outcome.assertWarning("Give cameraOffset, photonsPerAdu").rows.size());
  }

  @Test
  public void namesAGainGivenAsItsReciprocal() {
    told(TIRF.setup.toBuilder().photonsPerAdu(1 / 0.46))
        .assertWarning("reciprocal")
        .assertJaccard(0.98);
    Specimen emccd = new Specimen(Microscopes.emccd(), scene());
    emccd
        .localize(emccd.setup.toBuilder().photonsPerAdu(1 / 12.0).build())
        .assertWarning("reciprocal");
  }

  @Test
  public void namesAWrongOffset() {
    told(TIRF.setup.toBuilder().cameraOffset(0)).assertWarning("suggests cameraOffset = 10");
    told(TIRF.setup.toBuilder().cameraOffset(140)).assertWarning("too high");
  }

  @Test
  public void namesAWrongPsfWidth() {
    for (double sigma : new double[] {70, 100, 180}) {
      String warning = told(TIRF.setup.toBuilder().psfSigma(sigma)).summary.warnings().get(0);
      assertTrue(warning, warning.matches("The spots are about (12[7-9]|13[0-3]) nm wide.*"));
    }
  }

  @Test
  public void namesFaultsOfTheDepthModel() {
    told(TIRF.setup.toBuilder().angles(73, 67.5, 64, 62)).assertWarning("reversed order");
    told(TIRF.setup.toBuilder().maxDepth(120)).assertWarning("upper bound of z");
    told(TIRF.setup.toBuilder().planeGains(1, 1.5, 0.6, 1)).assertWarning("fits no depth");
    Setup alike = Microscopes.fourAngles().angles(70, 70.1, 70.2, 70.3).build();
    new Specimen(alike, scene()).localize().assertWarning("too alike");
  }

  @Test
  public void namesASampleThatIsNotMadeOfPoints() {
    assertFibresAreNamed(200);
    assertFibresAreNamed(25);
  }

  private static void assertFibresAreNamed(double photonsPerStep) {
    List<TrueEmitter> fibres = new ArrayList<>();
    for (int step = 0; step < 300; step++) {
      for (int fibre = 0; fibre < 4; fibre++) {
        fibres.add(
            new TrueEmitter(200 + 20 * step, 800 + 1300 * fibre + 2 * step, 0, photonsPerStep));
      }
    }
    Scene scene = scene().frames(1).spots(0).place(fibres);
    new Specimen(Microscopes.flat(), scene)
        .localize()
        .assertWarning("not look like separate point");
  }
}
