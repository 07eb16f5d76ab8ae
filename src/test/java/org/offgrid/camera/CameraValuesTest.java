package org.offgrid.camera;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import org.junit.Test;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;

/** Camera values that cannot be are named, also where an estimate could make up for them. */
public class CameraValuesTest {
  private static Take take(Setup microscope) {
    return new Take(microscope, new Scene().frames(6).spots(8).photons(4000).background(15));
  }

  private static void assertSays(Take take, String text) {
    assertTrue(take.said.toString(), take.hasSaid(text));
  }

  @Test
  public void namesAForgottenEmGain() {
    Take take = take(Microscopes.emccd());
    assertFalse(take.localize("readNoise=").hasSaid("Warning"));
    assertSays(take.localize("emGain=1", "readNoise="), "No camera has a read noise");
    assertSays(take, "emGain is missing");
    assertSays(take.localize("emGain=1", "readNoise=", "cameraOffset="), "emGain is missing");
    assertSays(take.localize("emGain=1", "psf=gaussian"), "emGain is missing");
  }

  @Test
  public void namesAGainThatWasDividedByEmGain() {
    Take take = take(Microscopes.emccd());
    assertSays(take.localize("photonsPerAdu=0.06"), "divided by emGain");
    assertRefused(
        () -> take.localize("photonsPerAdu=0.06", "readNoise=", "psfSigma="), "divided by emGain");
  }

  @Test
  public void namesAWrongGainThatAnEstimatedOffsetHides() {
    Take take = take(Microscopes.flat());
    assertSays(take.localize("photonsPerAdu=2.17", "cameraOffset="), "reciprocal");
  }

  @Test
  public void aWidthAndAHeightAreNotOnePixelSize() {
    for (String pair : new String[] {"117,127", "100,100", "65,70", "117 x 127 nm", "117.5, 127"}) {
      assertRefused(() -> pixelSize(pair), "square");
    }
    assertEquals(106.67, pixelSize("106,67"), 0);
    assertEquals(108.333, pixelSize("108,333"), 0);
  }

  private static double pixelSize(String text) {
    Setup.Builder builder = Setup.builder();
    SetupFile.apply(builder, "pixelSize", text);
    return builder.build().pixelSize().getAsDouble();
  }
}
