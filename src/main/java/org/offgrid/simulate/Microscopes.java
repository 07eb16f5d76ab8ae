package org.offgrid.simulate;

import org.offgrid.localize.Setup;
import org.offgrid.optics.Coverslip;

/** Microscopes to simulate with. */
public final class Microscopes {
  private Microscopes() {}

  /** A 2D microscope with an sCMOS camera. */
  public static Setup flat() {
    return completed(Setup.builder().build());
  }

  /** Four angles at 640 nm, with an sCMOS camera. */
  public static Setup tirf() {
    return completed(fourAngles().build());
  }

  /** The illumination of {@link #tirf()}, with all else left open. */
  public static Setup.Builder fourAngles() {
    return Setup.builder().wavelength(640).angles(62, 64, 67.5, 73).maxDepth(400);
  }

  /** The same optics with an EMCCD. */
  public static Setup emccd() {
    return tirf().toBuilder().photonsPerAdu(12).emGain(200).readNoise(50).build();
  }

  /** The paper's: its operator, no noise, and four angles from the critical to the objective's. */
  public static Setup paper() {
    double wavelength = 660;
    double aperture = 1.49;
    double glass = 1.515;
    double sample = 1.333;
    double lowest = new Coverslip(wavelength, glass, sample, 1).criticalAngle();
    double highest = Math.toDegrees(Math.asin(aperture / glass));
    double[] angles = new double[4];
    for (int k = 0; k < angles.length; k++) {
      angles[k] = lowest + (highest - lowest) * k / (angles.length - 1);
    }
    return Setup.builder()
        .model(Setup.Model.PAPER)
        .noiseless(true)
        .pixelSize(100)
        .psfSigma(0.42 * wavelength / aperture)
        .wavelength(wavelength)
        .glassIndex(glass)
        .sampleIndex(sample)
        .angles(angles)
        .maxDepth(800)
        .cameraOffset(0)
        .photonsPerAdu(1)
        .build();
  }

  /** Fills what a setup leaves open with typical values. A noiseless camera counts photons. */
  public static Setup completed(Setup setup) {
    boolean ideal = setup.noiseless();
    return setup.toBuilder()
        .pixelSize(setup.pixelSize().orElse(100))
        .psfSigma(setup.psfSigma().orElse(130))
        .cameraOffset(setup.cameraOffset().orElse(ideal ? 0 : 100))
        .photonsPerAdu(setup.photonsPerAdu().orElse(ideal ? 1 : 0.46 * setup.emGain()))
        .readNoise(setup.readNoise().orElse(ideal ? 0 : 1.5))
        .build();
  }
}
