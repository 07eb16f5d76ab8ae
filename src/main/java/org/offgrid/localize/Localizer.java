package org.offgrid.localize;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.SetupInputs;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.run.ColourRun;
import org.offgrid.run.Localizing;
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
    return collect(image, setup, SetupInputs::supplier);
  }

  /**
   * The same for an sCMOS camera, with three planes in place of the setup's {@code cameraMaps}
   * file.
   */
  public static <T extends RealType<T>, M extends RealType<M>> Result localize(
      RandomAccessibleInterval<T> image, Setup setup, RandomAccessibleInterval<M> cameraMaps) {
    Movie maps = Movies.of(cameraMaps, Settings.DEFAULTS);
    return collect(
        image,
        setup,
        view ->
            run ->
                new SetupInputs(view.with(Keys.CAMERA_MAPS, null))
                    .supply(run)
                    .withCameraMaps(maps));
  }

  private static Result collect(
      RandomAccessibleInterval<? extends RealType<?>> image,
      Setup setup,
      Function<Settings, UnaryOperator<Run>> inputs) {
    Localizing run =
        ColourRun.of(
            Movies.planesOf(image, setup.settings()),
            setup.settings(),
            inputs,
            null,
            null,
            Progress.SILENT);
    List<Localization> rows = new ArrayList<>();
    Summary summary = run.execute(Progress.SILENT, (frame, found) -> rows.addAll(found));
    return new Result(rows, summary);
  }
}
