package org.offgrid.localize;

import java.util.ArrayList;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.SetupInputs;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.run.Run;
import org.offgrid.run.Summary;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.table.Localization;

/**
 * Finds the point emitters of an image.
 *
 * <p>The first two dimensions are x and y, and positions count from the corner of the interval's
 * first pixel. The angles lie along the third dimension unless {@code angleAxis} says otherwise;
 * five dimensions are ImageJ's channels, slices and frames. The image is only read, possibly by
 * several threads, and the result does not depend on their number.
 */
public final class Localizer {
  private Localizer() {}

  /**
   * Localizes an image in camera units. The setup must give the pixel size. Files that it names are
   * opened, which needs ImageJ on the class path.
   *
   * @throws InputException if the setup does not fit the image, or one of its files cannot be used
   */
  public static <T extends RealType<T>> Result localize(
      RandomAccessibleInterval<T> image, Setup setup) {
    return collect(new SetupInputs(setup.settings()).supply(run(image, setup)));
  }

  /**
   * The same for an sCMOS camera, with three planes in place of the setup's {@code cameraMaps}
   * file.
   */
  public static <T extends RealType<T>, M extends RealType<M>> Result localize(
      RandomAccessibleInterval<T> image, Setup setup, RandomAccessibleInterval<M> cameraMaps) {
    Movie maps = Movies.of(cameraMaps, Settings.DEFAULTS);
    SetupInputs others = new SetupInputs(setup.settings().with(Keys.CAMERA_MAPS, null));
    return collect(others.supply(run(image, setup)).withCameraMaps(maps));
  }

  private static Run run(RandomAccessibleInterval<? extends RealType<?>> image, Setup setup) {
    return new Run(Movies.of(image, setup.settings()), setup.settings());
  }

  private static Result collect(Run run) {
    List<Localization> rows = new ArrayList<>();
    Summary summary = run.execute(Progress.SILENT, (frame, found) -> rows.addAll(found));
    return new Result(rows, summary);
  }
}
