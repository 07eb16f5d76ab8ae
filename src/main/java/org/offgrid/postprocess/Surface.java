package org.offgrid.postprocess;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import net.imglib2.type.numeric.real.FloatType;
import org.offgrid.Progress;
import org.offgrid.image.Plane;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Pixels;
import org.offgrid.register.Registration;
import org.offgrid.setup.AngleAxis;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.table.Column;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Names;

/** A depth map, above which the rows' heights are measured. */
public final class Surface {
  static final String HEIGHT = "z_above [nm]";
  private static final String ERROR = "uncertainty_z_above [nm]";

  /** The map's channels. */
  private static final int Z = 0;

  private static final int UNCERTAINTY = 2;
  private static final int CHANNELS = 3;

  public final Path file;

  /** Of the run that made the map, if that lies beside it. */
  private final Settings setup;

  /** Null if the map is of the first view, or of no other that is registered. */
  private final Registration registration;

  public Surface(Path file) {
    this.file = file;
    FileErrors.requireReadable(file);
    setup =
        Files.isRegularFile(SetupFile.beside(file))
            ? SetupFile.read(SetupFile.beside(file)).settings()
            : Settings.DEFAULTS;
    registration =
        view() == 1 ? null : setup.find(Keys.REGISTRATION).map(Registration::read).orElse(null);
  }

  private int view() {
    return setup.find(Keys.CHANNEL).orElse(1L).intValue();
  }

  /** Adds each row's height above the map, with an uncertainty from both. */
  void subtractFrom(Spots spots, Progress progress) {
    if (!spots.hasDepth()) {
      throw spots.table().error("there are no depths, so there is no height above a surface.");
    }
    try (ImageSource image = ImageSource.open(file)) {
      if (image.axes().length(AngleAxis.CHANNELS) != CHANNELS
          || !(image.plane(0).randomAccess().get() instanceof FloatType)
          || !image.pixelSize().isPresent()) {
        throw FileErrors.cannotRead(
            file, "surface must be a map from OffGrid Depth Map, with its three channels");
      }
      warnOfPlace(spots, progress);
      subtract(
          Movies.regrouped(Movies.asOneFrame(image), CHANNELS, CHANNELS),
          image.pixelSize().getAsDouble(),
          spots,
          progress);
    }
  }

  private void warnOfPlace(Spots spots, Progress progress) {
    if (setup == Settings.DEFAULTS) {
      progress.warn(
          "The surface has no setup file beside it, so it is taken to lie in the table's coordinates, and to start at frame 1.");
    } else if ((view() > 1 || spots.table().lookUp("channel") != null)
        && !setup.find(Keys.REGISTRATION).isPresent()) {
      progress.warn(
          "The surface's colour is not registered, so it may lie beside the rows of another. Give Depth Map and Localize a setup from Calibrate's mode=views.");
    }
  }

  private void subtract(Movie map, double pixel, Spots spots, Progress progress) {
    Column ownErrors = spots.uncertainty(2);
    Column heights = spots.table().emptied(HEIGHT);
    Column errors = spots.table().emptied(ERROR);
    Frames frames = new Frames(spots);
    Plane[] planes = null;
    int without = spots.size();
    for (int index = 0; index < frames.count(); index++) {
      progress.step(index, frames.count());
      long frame =
          map.frames() == 1 ? 0 : frames.number(index) - setup.find(Keys.FIRST_FRAME).orElse(1L);
      if (frame < 0 || frame >= map.frames()) {
        continue;
      }
      if (planes == null || map.frames() > 1) {
        planes =
            new Plane[] {
              Pixels.plane(map, (int) frame, Z), Pixels.plane(map, (int) frame, UNCERTAINTY)
            };
      }
      for (int row : frames.rows(index)) {
        double[] place =
            registration == null
                ? new double[] {spots.x(row) / pixel, spots.y(row) / pixel}
                : registration.inView(view(), spots.x(row) / pixel, spots.y(row) / pixel);
        double under = valueAt(planes[0], place);
        if (!Double.isNaN(under)) {
          without--;
          heights.setRounded(row, spots.z(row) - under);
          errors.setRounded(
              row,
              Math.hypot(
                  ownErrors == null ? Double.NaN : ownErrors.get(row), valueAt(planes[1], place)));
        }
      }
    }
    if (without > 0) {
      Consumer<String> tell = 2 * without > spots.size() ? progress::warn : progress::inform;
      tell.accept(
          "The surface has no height under "
              + Names.count(without, "row")
              + ", or lacks their frame. They get no z_above.");
    }
  }

  /** Between the pixels, or that of the pixel itself where a neighbour has none. */
  private static double valueAt(Plane plane, double[] place) {
    if (!(place[0] >= 0 && place[1] >= 0 && place[0] < plane.width && place[1] < plane.height)) {
      return Double.NaN;
    }
    double between = plane.between(place[0] - 0.5, place[1] - 0.5);
    return Double.isNaN(between) ? plane.at((int) place[0], (int) place[1]) : between;
  }
}
