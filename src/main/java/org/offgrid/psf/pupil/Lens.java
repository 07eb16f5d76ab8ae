package org.offgrid.psf.pupil;

import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.text.Numbers;

/** What a user knows of the detection path. Immutable. */
public final class Lens {
  public final double aperture;

  /** In nm, in vacuum. */
  public final double emission;

  /** The immersion has it too. */
  public final double glassIndex;

  public final double sampleIndex;

  public Lens(double aperture, double emission, double glassIndex, double sampleIndex) {
    if (aperture >= glassIndex) {
      throw new InputException(
          "aperture must be under glassIndex, which is " + Numbers.brief(glassIndex) + ".");
    }
    this.aperture = aperture;
    this.emission = emission;
    this.glassIndex = glassIndex;
    this.sampleIndex = sampleIndex;
  }

  /** Empty unless the setup gives both the aperture and the emission. */
  public static Optional<Lens> of(Settings setup) {
    return setup
        .find(Keys.APERTURE)
        .flatMap(
            aperture ->
                setup
                    .find(Keys.EMISSION)
                    .map(
                        emission ->
                            new Lens(
                                aperture,
                                emission,
                                setup.get(Keys.GLASS_INDEX),
                                setup.get(Keys.SAMPLE_INDEX))));
  }

  /** Whether the sample bends the light, so that a spot's shape depends on its depth. */
  public boolean isMismatched() {
    return Math.abs(glassIndex - sampleIndex) > 0.02;
  }

  /** Whether it collects the light that only emitters near the coverslip give. */
  public boolean seesNearField() {
    return aperture > sampleIndex;
  }
}
