package org.offgrid.job;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import net.imglib2.FinalInterval;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.depthmap.BackgroundSource;
import org.offgrid.depthmap.DepthMapper;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Region;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewSetups;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;

/** The keys that a depth map has beside its setup. */
public final class DepthMapOptions {
  // What dialogs and help say of the keys.
  public static final String BACKGROUND =
      "auto finds it outside the cell, and none subtracts nothing. A region beside the cell is"
          + " x, y, width, height in pixels, or selection for that of an open image.";
  public static final String BLANK =
      "A stack with the same angles and no sample, in camera counts, to take as the background.";
  public static final String SMOOTHING =
      "The sigma of one Gaussian for all heights; 0 is none. Default: follows the light, and keeps"
          + " edges.";

  private static final String AUTO = "auto";
  private static final String NONE = "none";
  private static final String SELECTION = "selection";

  private final String background;
  private final Path blank;
  private final Double smoothing;

  /** Null unless the background is a rectangle. */
  private final Region rectangle;

  /** Each may be null for its default. The smoothing is in nm. */
  public DepthMapOptions(String background, Path blank, Double smoothing) {
    String text = background == null ? "" : background.trim().toLowerCase(Locale.ROOT);
    this.background = text.isEmpty() ? AUTO : text.replaceAll("[ ,;]+", ",");
    this.blank = blank;
    this.smoothing = smoothing;
    boolean isWord = this.background.matches(String.join("|", AUTO, NONE, SELECTION));
    rectangle = isWord ? null : rectangle(this.background, background);
    if (blank != null && !this.background.equals(AUTO)) {
      throw new InputException("Give background or blank, not both.");
    }
  }

  private static Region rectangle(String numbers, String typed) {
    if (!numbers.matches("\\d{1,5},\\d{1,5}(,[1-9]\\d{0,4}){2}")) {
      throw new InputException(
          "background must be auto, none, selection, or x, y, width, height in whole pixels, not "
              + Names.quote(typed)
              + ". Give a stack with no sample as blank.");
    }
    long[] box = new long[4];
    Arrays.setAll(box, i -> Long.parseLong(numbers.split(",")[i]));
    return () -> FinalInterval.createMinSize(box);
  }

  public Optional<Path> blank() {
    return Optional.ofNullable(blank);
  }

  public boolean usesSelection() {
    return background.equals(SELECTION);
  }

  /** Throws for a fault that every stack of a folder would meet. */
  public void requireUsableInBatch(Setup setup) {
    DepthMapper.requireAngles(ViewSetups.chosen(setup.settings()));
    if (usesSelection()) {
      throw new InputException("Files have no selection. Give background as x, y, width, height.");
    }
    blank().ifPresent(file -> ImageSource.open(file).close());
  }

  /** The keys as they would be typed. */
  @Override
  public String toString() {
    return (blank == null ? "background=" + background : "blank=" + blank.getFileName())
        + (smoothing == null ? "" : " smoothing=" + Numbers.exact(smoothing));
  }

  /**
   * The work for a stack, with the files that its setup names.
   *
   * @param blankImage the open {@link #blank}, or null if there is none
   * @param selection null if the image has none
   */
  DepthMapper mapper(
      ImageSource image, Setup setup, ImageSource blankImage, Region selection, Progress progress) {
    DepthMapper.requireAngles(setup.settings());
    Settings calibrated = image.calibrate(setup.settings(), progress);
    Movie movie = image.movie(calibrated, progress);
    DepthMapper mapper = new DepthMapper(movie, calibrated);
    setup
        .cameraMaps()
        .map(file -> Movies.forView(ImageSource.cameraMaps(file), movie, calibrated))
        .ifPresent(mapper::withCameraMaps);
    calibrated
        .find(Keys.ILLUMINATION)
        .map(file -> Movies.forView(ImageSource.illumination(file, calibrated), movie, calibrated))
        .ifPresent(mapper::withIllumination);
    if (smoothing != null) {
      mapper.withSmoothing(smoothing);
    }
    return mapper.withBackground(source(setup, blankImage, selection));
  }

  private BackgroundSource source(Setup setup, ImageSource blankImage, Region selection) {
    if (blankImage != null) {
      try {
        return BackgroundSource.blank(
            blankImage.movie(forBlank(setup.settings(), blankImage), Progress.SILENT));
      } catch (InputException e) {
        throw new InputException("blank does not suit the setup. " + e.getMessage(), e);
      }
    }
    if (usesSelection() && selection == null) {
      throw new InputException(
          "background=selection needs an open image with an area selected beside the cell.");
    }
    if (usesSelection() || rectangle != null) {
      return BackgroundSource.in(usesSelection() ? selection : rectangle);
    }
    return background.equals(NONE) ? BackgroundSource.none() : BackgroundSource.outside();
  }

  /** A blank of one sweep is in the order of the angles, whatever axes the movie has. */
  private static Settings forBlank(Settings setup, ImageSource blankImage) {
    return blankImage.axes().size() != setup.planes()
        ? setup
        : setup
            .withValuesOf(
                setup.get(Keys.VIEWS).isSplit() ? setup : Settings.DEFAULTS,
                Keys.CHANNEL,
                Keys.VIEWS)
            .withValuesOf(Settings.DEFAULTS, Keys.POSITION, Keys.ANGLE_AXIS);
  }
}
