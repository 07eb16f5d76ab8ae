package org.offgrid.job;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Axes;
import org.offgrid.movie.Movie;
import org.offgrid.setup.AngleAxis;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.text.Numbers;

/** An image as z-stacks of beads: each frame is one field, and its planes are the slices. */
public final class BeadStacks implements Movie {
  /** Every plane of the chosen channel and position, as a frame. */
  private final Movie all;

  private final int fields;
  private final boolean areFieldsFaster;
  private final int first;
  private final int slices;

  /** The setup's range of frames is one of slices. */
  public BeadStacks(ImageSource source, Setup setup, Progress progress) {
    Settings plain = Settings.DEFAULTS.with(Keys.ANGLE_AXIS, AngleAxis.INTERLEAVED);
    all =
        source.movie(
            plain.withValuesOf(setup.settings(), Keys.CHANNEL, Keys.POSITION, Keys.VIEWS),
            progress);
    Axes axes = source.axes();
    int inZ = axes.length(AngleAxis.SLICES);
    int inTime = axes.length(AngleAxis.FRAMES);
    boolean isOneStack =
        all.frames() == inZ
            || all.frames() == inTime
            || axes.length(AngleAxis.CHANNELS) == axes.size();
    if (!isOneStack && all.frames() != inZ * inTime) {
      throw new InputException(
          "The image has " + axes + ", and a PSF is of one colour. Give channel.");
    }
    // A few slices are the angles of a sweep, and then the stage moved between frames.
    boolean isZSlices = inZ > setup.planes() || inZ >= inTime;
    fields = isOneStack ? 1 : isZSlices ? inTime : inZ;
    areFieldsFaster = isZSlices == axes.stride(AngleAxis.FRAMES) < axes.stride(AngleAxis.SLICES);
    first = setup.firstFrame().orElse(1) - 1;
    slices =
        Math.max(
            0, Math.min(all.frames() / fields, setup.lastFrame().orElse(all.frames())) - first);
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

  @Override
  public int width() {
    return all.width();
  }

  @Override
  public int height() {
    return all.height();
  }

  @Override
  public int planes() {
    return slices;
  }

  @Override
  public int frames() {
    return fields;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int field, int slice) {
    int z = first + slice;
    return all.plane(areFieldsFaster ? z * fields + field : field * (all.frames() / fields) + z, 0);
  }
}
