package org.offgrid.psf.pupil;

import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.text.Numbers;

/** What a user knows of the detection path. Immutable. */
public final class Lens {
  /** Across a spot: the emission's wavelength over the aperture. */
  private static final double LEAST_PIXELS = 1;

  private static final double MOST_PIXELS = 25;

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
    if (!setup.find(Keys.APERTURE).isPresent() || !setup.find(Keys.EMISSION).isPresent()) {
      return Optional.empty();
    }
    Lens lens =
        new Lens(
            setup.get(Keys.APERTURE),
            setup.get(Keys.EMISSION),
            setup.get(Keys.GLASS_INDEX),
            setup.get(Keys.SAMPLE_INDEX));
    double pixels = lens.emission / lens.aperture / setup.pixelSize();
    if (pixels < LEAST_PIXELS || pixels > MOST_PIXELS) {
      throw new InputException(
          "With this aperture, emission and pixelSize, a spot is "
              + Numbers.brief(Numbers.round(pixels, 2))
              + " pixels across, but a pupil needs 1 to 25. Check all three: the last two are in nm.");
    }
    return Optional.of(lens);
  }

  /** Whether the sample bends the light, so that a spot's shape depends on its depth. */
  public boolean isMismatched() {
    return Math.abs(glassIndex - sampleIndex) > 0.02;
  }
}
