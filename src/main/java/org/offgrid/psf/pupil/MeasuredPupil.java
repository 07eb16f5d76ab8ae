package org.offgrid.psf.pupil;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Collectors;
import org.offgrid.psf.PsfSamples;

/**
 * A fitted pupil with all that a run needs of it: the part of a PSF file beside its samples.
 * Immutable.
 */
public final class MeasuredPupil {
  public final PupilModel model;

  /** The width and the height in nm of the frame across which it changes. */
  public final double[] field;

  /**
   * The beads' images less the pupil's, on the grid of the file's samples. Null if there were no
   * beads.
   */
  public final PsfSamples leftover;

  /** The lowest and the highest z in nm from the focus. */
  public final double[] range;

  /** The z that rows have in the focal plane. NaN until a movie has refined the pupil. */
  public final double focalZ;

  public MeasuredPupil(
      PupilModel model, double[] field, PsfSamples leftover, double[] range, double focalZ) {
    this.model = model;
    this.field = field;
    this.leftover = leftover;
    this.range = range;
    this.focalZ = focalZ;
  }

  public boolean isRefined() {
    return !Double.isNaN(focalZ);
  }

  /** The aberrations of over some nm, the largest first, for people to read. */
  public static String describe(PupilModel model, double least) {
    return Arrays.stream(Aberration.values())
        .filter(mode -> Math.abs(model.get(mode)) >= least)
        .sorted(Comparator.comparingDouble(mode -> -Math.abs(model.get(mode))))
        .map(mode -> mode.words + " " + Math.round(model.get(mode)))
        .collect(
            Collectors.collectingAndThen(
                Collectors.joining(", "),
                text -> text.isEmpty() ? "none over " + Math.round(least) : text));
  }
}
