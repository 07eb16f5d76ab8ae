package org.offgrid.simulate;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.offgrid.localize.Setup;
import org.offgrid.psf.pupil.FocalSeries;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.text.Numbers;

/** The true height for each nm of z in a stack of beads on the coverslip. */
final class ZScale {
  /** In nm, like all here: the height of a usual bead's centre. */
  private static final double BEAD_HEIGHT = 50;

  private static final double LEAST_REACH = 300;

  /** A match is sought this far from where the phases put it, in such steps. */
  private static final double SEARCH = 250;

  private static final double STEP = 5;
  private static final int HEIGHTS = 5;

  private ZScale() {}

  /**
   * Where z comes from the PSF, emitters are matched with the beads that look most like them. That
   * differs from the shift of the focus, for the beads have supercritical light and the emitters
   * have the aberration of their depth.
   */
  static double of(Objective objective, Setup setup, Space space) {
    FocalSeries emitters = FocalSeries.ofHeights(objective, setup.settings(), space.focus);
    double shift = emitters.pupil.focalShift;
    if (shift == 1 || !objective.encodesZ() || setup.planes() > 1) {
      return Numbers.round(shift, 3);
    }
    FocalSeries beads = FocalSeries.ofTravel(objective, setup.settings(), BEAD_HEIGHT);
    double reach = Math.max(LEAST_REACH, space.defocus());
    double lowest = -Math.min(reach, space.focus);
    SimpleRegression line = new SimpleRegression();
    for (int i = 0; i < HEIGHTS; i++) {
      double z = lowest + (reach - lowest) * (i + 0.5) / HEIGHTS;
      line.addData(mostAlike(image(emitters, space.focus + z), beads, z / shift), z);
    }
    return Numbers.round(line.getSlope(), 2);
  }

  private static double mostAlike(float[] spot, FocalSeries beads, double near) {
    double best = near;
    double highest = 0;
    for (double z = near - SEARCH; z <= near + SEARCH; z += STEP) {
      float[] bead = image(beads, z);
      double product = 0;
      double square = 0;
      for (int i = 0; i < bead.length; i++) {
        product += bead[i] * spot[i];
        square += bead[i] * bead[i];
      }
      double likeness = product / Math.sqrt(square);
      if (likeness > highest) {
        highest = likeness;
        best = z;
      }
    }
    return best;
  }

  private static float[] image(FocalSeries series, double z) {
    float[] image = new float[FocalSeries.SIDE * FocalSeries.SIDE];
    series.addTo(image, z, 1);
    return image;
  }
}
