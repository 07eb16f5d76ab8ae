package org.offgrid.store;

import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.table.Numbers;

/** An image as z-stacks of beads: each frame is one field, and its planes are the slices. */
public final class BeadStacks {
  private BeadStacks() {}

  /** The setup's angles play no part. */
  public static Movie of(ImageSource source, Setup setup) {
    return Movies.asOneFrame(source);
  }

  /** The image's own zStep, in nm. */
  public static double step(ImageSource source, Progress progress) {
    double step =
        source
            .zStep()
            .orElseThrow(
                () ->
                    new InputException(
                        "The image's calibration has no distance between slices. Give zStep, in nm."));
    progress.inform(
        "zStep = "
            + Numbers.brief(step)
            + " nm, from the image. If the objective moved away from the sample, z comes out"
            + " upside down: give zStep with a minus sign.");
    return step;
  }
}
