package org.offgrid.simulate;

import org.offgrid.InputException;
import org.offgrid.localize.Setup;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.text.Numbers;

/**
 * Where along z a sample lies, in nm. With angles z counts from the coverslip, and without them
 * from the focal plane.
 */
final class Space {
  /** Half the thickness of a sample whose z comes from the PSF, unless it is given. */
  private static final double ENCODED_REACH = 400;

  private static final double FOCUS_WITH_ANGLES = 100;

  /** Further from the focal plane, a spot outgrows the window that it is computed in. */
  static final double MOST_DEFOCUS = 1500;

  /** The z of the coverslip. */
  final double floor;

  final double lowest;
  final double highest;

  /** The height of the focal plane above the coverslip. */
  final double focus;

  /** Whether the stack depends on z at all. */
  final boolean matters;

  /** The least and the greatest z that the sample takes, drift included. */
  private final double[] reached;

  /** The objective is null for a Gaussian PSF. */
  Space(Setup setup, Scene scene, Objective objective) {
    boolean hasAngles = setup.depthProfile().hasDepth();
    matters = hasAngles || objective != null;
    double reach = objective != null && objective.encodesZ() ? ENCODED_REACH : 0;
    double given = objective == null ? Double.NaN : objective.focus();
    double bottom = hasAngles ? 0 : 0 - (given < reach ? given : reach);
    lowest = or(scene.zMin, bottom);
    highest = or(scene.zMax, hasAngles ? setup.maxDepth() * scene.depthShare : reach);
    focus = or(given, hasAngles ? FOCUS_WITH_ANGLES : Math.max(0, -lowest));
    floor = hasAngles ? 0 : 0 - focus;
    reached = reached(scene, setup.pixelSize().getAsDouble());
    if (!matters && (lowest != 0 || highest != 0)) {
      throw new InputException(
          "zMin and zMax need angles or an aperture: a Gaussian spot in 2D is the same at any z.");
    }
    if (highest < lowest) {
      throw new InputException(
          "zMax is " + Numbers.brief(highest) + ", under zMin at " + Numbers.brief(lowest) + ".");
    }
    if (lowest < floor) {
      throw new InputException(
          "zMin lies in the coverslip, whose z is "
              + Numbers.brief(floor)
              + (hasAngles ? "." : ". Raise zMin or focus."));
    }
    if (objective != null && defocus() > MOST_DEFOCUS) {
      throw new InputException(
          "The sample must lie within "
              + Numbers.brief(MOST_DEFOCUS)
              + " nm of the focal plane. Change zMin, zMax, driftZ, sphereRadius or focus.");
    }
  }

  double middle() {
    return (lowest + highest) / 2;
  }

  /** How far from the focal plane the sample reaches. */
  double defocus() {
    return Math.max(Math.abs(reached[0] - floor - focus), Math.abs(reached[1] - floor - focus));
  }

  /** Whether z differs from emitter to emitter or from frame to frame. */
  boolean isThick() {
    return matters && reached[1] > reached[0];
  }

  private double[] reached(Scene scene, double pixel) {
    double low = lowest;
    double high = highest;
    if (scene.sample == Scene.Sample.SPHERE) {
      // The sphere touches within a tenth of the field from its middle.
      double radius = scene.sphereRadius;
      double corner = Math.min(radius, 0.6 * pixel * Math.hypot(scene.width, scene.height));
      low = floor;
      high = floor + radius - Math.sqrt(radius * radius - corner * corner);
    }
    low -= scene.descent * scene.frames;
    double drift = scene.drift[2];
    return new double[] {Math.max(floor, low + Math.min(0, drift)), high + Math.max(0, drift)};
  }

  private static double or(double given, double otherwise) {
    return Double.isNaN(given) ? otherwise : given;
  }
}
