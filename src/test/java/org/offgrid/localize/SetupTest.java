package org.offgrid.localize;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.offgrid.Refusals.assertRefused;

import java.util.Collections;
import org.junit.Test;

/** The values that keys take, alone and together. */
public class SetupTest {
  @Test
  public void theCriticalAngleIsValidUpToRounding() {
    double critical = Math.toDegrees(Math.asin(1.333 / 1.518));
    for (double angle : new double[] {critical, critical - 1e-12, critical - 0.004}) {
      double[] shares =
          Setup.builder().wavelength(640).angles(angle, 70).build().depthProfile().shares(100);
      assertEquals(1, shares[0] + shares[1], 1e-12);
    }
    assertRefused(() -> of("wavelength=640", "angles=61.4 70"), "61.4,", "critical angle of 61.4");
  }

  @Test
  public void oneAngleOrNoneIs2d() {
    assertFalse(of().depthProfile().hasDepth());
    assertFalse(of("angles=65").depthProfile().hasDepth());
    assertEquals(3, of("depths=inf,200,100").depthProfile().planes());
  }

  @Test
  public void wrongUnitsAreNamed() {
    assertRefused(() -> of("angles=1.1, 1.2"), "angles", "radians", "63.025");
    assertRefused(() -> of("pixelSize=0.106"), "pixelSize", "\u00b5m", "106 nm");
    assertRefused(() -> of("wavelength=0,64"), "wavelength", "\u00b5m");
    assertRefused(() -> of("pixelSize=0.1 um"), "pixelSize", "nm");
  }

  @Test
  public void badValuesNameTheirKey() {
    String[] settings = {
      "pixelSize=-100", "psfSigma=abc", "maxDepth=NaN", "maxDepth=inf", "maxDepth=auto",
          "angles=62,,64",
      "angles=62,95", "angles=0,64", "angles=62,x", "depths=100,0", "sPolarization=2",
          "scatterFraction=1",
      "photonsPerAdu=0", "readNoise=-1", "emGain=0.5", "noiseless=maybe", "solver=magic",
          "threads=0",
      "firstFrame=2.5", "lastFrame=99999999999", "significance=0", "planeGains=1,1",
          "cameraMaps=a\nb"
    };
    for (String setting : settings) {
      assertRefused(() -> of(setting), setting.split("=")[0]);
    }
    assertRefused(() -> of("pixelSzie=100"), "pixelSzie", "pixelSize");
    assertRefused(() -> Setup.builder().psfSigma(Double.NaN), "psfSigma");
    assertRefused(() -> Setup.builder().depths(new double[257]), "limit");
  }

  @Test
  public void contradictionsAreRefused() {
    assertRefused(() -> of("angles=62,64"), "wavelength");
    assertRefused(() -> of("angles=62", "depths=100"), "not both");
    assertRefused(() -> of("angles=62", "sampleIndex=1.6"), "no total reflection");
    assertRefused(() -> of("firstFrame=5", "lastFrame=4"), "lastFrame");
    assertRefused(() -> of("model=paper", "scatterFraction=0.1"), "scatterFraction");
  }

  @Test
  public void noEmGainHasThreeSpellings() {
    for (String none : new String[] {"0", "1", ""}) {
      assertEquals(of(), of("emGain=300", "emGain=" + none));
    }
  }

  @Test
  public void listsAreReadAsPeopleTypeThem() {
    String[] spellings = {
      "62.5,64,67.25",
      "62.5 64 67.25",
      "[62.5, 64, 67.25]",
      "62,5; 64; 67,25",
      "62,5;64,0;67,25",
      "62,5\t64\t67,25",
      "62,5 64 67,25",
      "62,5, 64, 67,25",
      "62.5\u00b0, 64\u00b0, 67.25 deg,"
    };
    for (String spelling : spellings) {
      double[] angles = of("wavelength=640", "angles=" + spelling).angles();
      assertArrayEquals(spelling, new double[] {62.5, 64, 67.25}, angles, 0);
    }
    assertArrayEquals(new double[] {62, 64}, of("wavelength=640", "angles=62,64").angles(), 0);
  }

  @Test
  public void aCommaWithTwoReadingsIsDecidedByRangeOrRefused() {
    assertEquals(1.515, of("glassIndex=1,515").glassIndex(), 0);
    assertEquals(1200, of("maxDepth=1,200").maxDepth(), 0);
    assertRefused(() -> of("cameraOffset=1,200"), "ambiguous", "1.2 or 1200");
    assertRefused(() -> of("angles=62,65, 64,75"), "ambiguous", "semicolons");
  }

  @Test
  public void depthsGivenLaterReplaceAngles() {
    Setup.Builder builder = of("wavelength=640", "angles=62,64,66").toBuilder();
    assertEquals(
        3, SetupFile.applyAll(builder, Collections.singletonMap("depths", "")).build().planes());
    assertEquals(
        2,
        SetupFile.applyAll(builder, Collections.singletonMap("DEPTHS", "90 200")).build().planes());
  }

  @Test
  public void aSetupCannotBeChangedFromOutside() {
    double[] depths = {100, 200};
    Setup.Builder builder = Setup.builder().depths(depths);
    Setup setup = builder.build();
    depths[0] = 1;
    setup.depths()[1] = 1;
    builder.depths();
    assertArrayEquals(new double[] {100, 200}, setup.depths(), 0);
  }

  public static Setup of(String... settings) {
    Setup.Builder builder = Setup.builder();
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      SetupFile.apply(builder, parts[0], parts[1]);
    }
    return builder.build();
  }
}
