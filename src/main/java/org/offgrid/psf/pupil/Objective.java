package org.offgrid.psf.pupil;

import java.util.function.Consumer;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.text.Numbers;

/**
 * The detection path, for a PSF from wave optics. Immutable: each method returns a changed copy.
 * Lengths are in nm, and aberrations are the RMS of the wavefront. The immersion medium has the
 * setup's {@code glassIndex}.
 */
public final class Objective implements Cloneable {
  /** Enough for a cylindrical lens, and little enough for the spot to stay in its window. */
  private static final double MOST_ABERRATION = 200;

  /** A double helix is a row of phase vortices across the pupil, this many radii apart. */
  private static final double VORTEX_SPACING = 0.66;

  private static final int VORTICES_A_SIDE = 4;

  final double aperture;
  double emission = 670;
  double focus = Double.NaN;
  double astigmatism;
  double coma;
  double spherical;
  boolean helix;

  /** A perfect objective of this numerical aperture. */
  public Objective(double aperture) {
    this.aperture = Numbers.within("aperture", aperture, 0.5, 1.7);
  }

  /** The emission's wavelength in vacuum. */
  public Objective emission(double emission) {
    return with(copy -> copy.emission = Numbers.within("emission", emission, 350, 1000));
  }

  /**
   * The height of the focal plane above the coverslip. If not given, it is 100 with angles, and
   * without them such that the lowest emitters touch the coverslip.
   */
  public Objective focus(double focus) {
    return with(copy -> copy.focus = Numbers.within("focus", focus, 0, 5000));
  }

  /** If positive, spots above the focal plane are wide along x. */
  public Objective astigmatism(double rms) {
    return with(copy -> copy.astigmatism = aberration("astigmatism", rms));
  }

  /** Along x. */
  public Objective coma(double rms) {
    return with(copy -> copy.coma = aberration("coma", rms));
  }

  /** Beside that which a mismatch of the indices causes. */
  public Objective spherical(double rms) {
    return with(copy -> copy.spherical = aberration("spherical", rms));
  }

  /** Whether a phase mask splits each spot into two lobes that turn with z. */
  public Objective helix(boolean helix) {
    return with(copy -> copy.helix = helix);
  }

  /** Whether the spots' shape tells above the focal plane from below. */
  public boolean encodesZ() {
    return helix || astigmatism != 0;
  }

  private static double aberration(String key, double rms) {
    return Numbers.within(key, rms, -MOST_ABERRATION, MOST_ABERRATION);
  }

  private Objective with(Consumer<Objective> change) {
    try {
      Objective copy = (Objective) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  public double aperture() {
    return aperture;
  }

  public double emission() {
    return emission;
  }

  /** NaN unless it was given. */
  public double focus() {
    return focus;
  }

  public Lens lens(Settings setup) {
    return new Lens(aperture, emission, setup.get(Keys.GLASS_INDEX), setup.get(Keys.SAMPLE_INDEX));
  }

  /** In radians: what aberrations and the mask add at a point of the unit disc. */
  double phase(double x, double y) {
    double path =
        astigmatism * Aberration.ASTIGMATISM.at(x, y)
            + coma * Aberration.COMA_X.at(x, y)
            + spherical * Aberration.SPHERICAL.at(x, y);
    double phase = 2 * Math.PI * path / emission;
    for (int k = -VORTICES_A_SIDE; helix && k <= VORTICES_A_SIDE; k++) {
      phase += Math.atan2(y, x - k * VORTEX_SPACING);
    }
    return phase;
  }
}
