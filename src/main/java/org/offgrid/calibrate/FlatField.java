package org.offgrid.calibrate;

import org.offgrid.Progress;
import org.offgrid.camera.Illumination;
import org.offgrid.localize.Setup;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.text.Numbers;

/** The illumination of a bead stack, for which the camera may be unknown. */
public final class FlatField {
  /** A guessed offset over this share of the dye's counts could change the pattern's contrast. */
  private static final double DOUBTFUL = 0.2;

  private FlatField() {}

  /** Without a {@code cameraOffset}, the level between the beads stands in for it. */
  public static Illumination of(Movie dye, Movie beads, Setup setup, Progress progress) {
    Illumination.requireFit(dye, beads.width(), beads.height(), beads.planes());
    double offset = setup.cameraOffset().orElseGet(() -> darkest(beads));
    Illumination light =
        new Illumination(dye, offset, beads.width(), beads.height(), beads.planes());
    if (!setup.cameraOffset().isPresent() && offset > DOUBTFUL * darkest(dye)) {
      progress.warn(
          "illumination is dim, and the camera's offset was guessed as "
              + Numbers.fixed(offset, 0)
              + " from the beads' background. Give cameraOffset.");
    }
    return light;
  }

  /** The median of the first frame's darkest plane. */
  private static double darkest(Movie movie) {
    return Quantiles.of(
            Calibration.tabulate(
                movie.planes(), k -> Quantiles.of(Pixels.plane(movie, 0, k).values).median()))
        .quantile(0);
  }
}
