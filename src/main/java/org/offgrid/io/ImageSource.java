package org.offgrid.io;

import ij.ImagePlus;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.movie.Axes;
import org.offgrid.movie.FrameLimits;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Planes;
import org.offgrid.movie.Sweeps;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewLayout;
import org.offgrid.setup.ViewSetups;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;

/**
 * An image file or an open image, read one plane at a time with its own axes and pixel size. Every
 * failure is an {@link InputException}.
 */
public final class ImageSource implements Planes, AutoCloseable {
  static final String RGB_REFUSAL =
      "is an RGB image, whose display colours are not camera counts. Use the camera's grayscale data";

  private final String name;
  private final int width;
  private final int height;
  private final StackMetadata layout;
  private final PlaneReader reader;

  /** Null if no file is held open. */
  private final Closeable file;

  /** The stored planes that an open image shows: from this one, and this many. */
  private int firstShown;

  /** Null unless the planes are copied straight from this file's set. */
  private Path plainTiff;

  private int shown = Integer.MAX_VALUE;

  private ImageSource(
      String name,
      int width,
      int height,
      StackMetadata layout,
      PlaneReader reader,
      Closeable file) {
    this.name = name;
    this.width = width;
    this.height = height;
    this.layout = layout;
    this.reader = reader;
    this.file = file;
  }

  /**
   * A TIFF is checked to be whole, with the other files of its set, and stays on disk. Other
   * formats are left to ImageJ or Bio-Formats.
   */
  public static ImageSource open(Path path) {
    FileErrors.requireReadable(path);
    try {
      TiffSet tiff = TiffSet.open(path);
      if (tiff != null) {
        return open(tiff);
      }
      ImagePlus image = OpenImages.open(path);
      return image != null
          ? of(image, OpenImages.layout(image))
          : ofVendor(
              path,
              "it is not an image in a format that can be read without Bio-Formats. Run this in Fiji, or save it there as TIFF");
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw failure(path.toString(), e);
    }
  }

  /** Virtual stacks stay on disk. */
  public static ImageSource of(ImagePlus image) {
    return OpenedTiff.source(image);
  }

  /** An sCMOS camera's offset, variance and gain, in memory, as one frame of three planes. */
  public static Movie cameraMaps(Path path) {
    try (ImageSource maps = open(path)) {
      if (maps.axes().size() != 3) {
        throw new InputException(
            "cameraMaps must have three planes (offset, variance, photons per ADU), but "
                + path
                + " has "
                + maps.axes().size()
                + ".");
      }
      return Movies.held(Movies.asOneFrame(maps));
    }
  }

  /** One sweep of the setup's angles over an even layer of dye, in memory. */
  public static Movie illumination(Path path, Settings setup) {
    try (ImageSource dye = open(path)) {
      boolean hasChannels =
          setup.find(Keys.CHANNEL).isPresent() && dye.axes().size() > setup.planes();
      Movie sweep =
          hasChannels
              ? Movies.of(dye, setup.with(Keys.POSITION, null), Progress.SILENT)
              : Movies.asOneFrame(dye);
      if (sweep.frames() != 1 || sweep.planes() != setup.planes()) {
        throw new InputException(
            "illumination must be one sweep of "
                + Names.count(setup.planes(), "plane")
                + ", but "
                + path
                + " has "
                + dye.axes()
                + ". Save the mean of its sweeps.");
      }
      return Movies.held(sweep);
    }
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public int height() {
    return height;
  }

  @Override
  public Axes axes() {
    return layout.axes;
  }

  @Override
  public boolean lacksPlanes() {
    return layout.lacksPlanes;
  }

  @Override
  public boolean has(int index) {
    return layout.storedIndex(index) >= 0;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int index) {
    int stored = layout.storedIndex(index);
    if (stored < 0) {
      throw new InputException(name + " lacks plane " + (index + 1) + " of its " + axes() + ".");
    }
    try {
      return reader.read(stored);
    } catch (IOException | RuntimeException e) {
      throw failure("plane " + (stored + 1) + " of " + name, e);
    }
  }

  /** The file, if any process can open it to the same planes with no library for decoding. */
  public Optional<Path> plainTiff() {
    return Optional.ofNullable(plainTiff);
  }

  /** In nm. Empty if the image has no calibration, or one that cannot be right. */
  public OptionalDouble pixelSize() {
    return layout.pixelSize.nanometres();
  }

  /** From one slice to the next, in nm. Empty if the image's calibration does not say. */
  public OptionalDouble zStep() {
    return layout.pixelSize.step();
  }

  /**
   * The setup, with the image's pixel size and frame time where it has none. Throws if neither has
   * a pixel size.
   */
  public Settings calibrate(Settings setup, Progress progress) {
    Settings filled = layout.pixelSize.fill(setup, progress);
    if (setup.find(Keys.FRAME_TIME).isPresent() || Double.isNaN(layout.pixelSize.interval)) {
      return filled;
    }
    int steps = new Sweeps(this, setup, Progress.SILENT).timePoints(axes());
    return steps > 0
        ? filled.with(Keys.FRAME_TIME, Numbers.round(steps * layout.pixelSize.interval, 7))
        : filled;
  }

  /** The planes grouped into sweeps of the setup's angles. */
  public Movie movie(Settings setup, Progress progress) {
    warnOfMetadata(setup, progress);
    return Movies.of(this, setup, progress);
  }

  /** Of what the image's own description leaves in doubt, or says against the setup. */
  public void warnOfMetadata(Settings setup, Progress progress) {
    layout.warn(setup.get(Keys.ANGLE_AXIS), progress);
    layout.colours.check(setup, progress);
  }

  /**
   * For a frame from 0, the positions of its planes in ImageJ's stack, from 1. Planes in other
   * files of a set have none. A search that passes the last frame ends in an {@link
   * InputException}.
   */
  public IntFunction<int[]> stackPositions(Settings setup) {
    if (setup.get(Keys.VIEWS) == ViewLayout.CHANNELS && !setup.find(Keys.CHANNEL).isPresent()) {
      List<IntFunction<int[]>> views =
          IntStream.rangeClosed(1, Movies.views(this, setup))
              .mapToObj(view -> stackPositions(ViewSetups.of(setup, view)))
              .collect(Collectors.toList());
      return frame ->
          views.stream().flatMapToInt(view -> Arrays.stream(view.apply(frame))).toArray();
    }
    Sweeps sweeps = new Sweeps(this, setup, Progress.SILENT);
    int planes = ViewSetups.chosen(setup).planes();
    return frame -> {
      if (frame >= sweeps.frames()) {
        throw new InputException(
            "The plane on view is in no frame: it is of another channel or position, or of a sweep"
                + " that is not whole.");
      }
      return IntStream.range(0, planes)
          .map(plane -> layout.storedIndex(sweeps.index(frame, plane)) - firstShown + 1)
          .filter(position -> position >= 1 && position <= shown)
          .toArray();
    };
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  boolean holdsFiles() {
    return file != null;
  }

  static ImageSource of(ImagePlus image, StackMetadata layout) {
    FrameLimits.requireFrame(image.getWidth(), image.getHeight(), 1);
    if (image.getBitDepth() == 24) {
      throw new InputException(image.getTitle() + " " + RGB_REFUSAL + ".");
    }
    return new ImageSource(
        image.getTitle(),
        image.getWidth(),
        image.getHeight(),
        layout,
        OpenImages.reader(image),
        null);
  }

  /** An open image that shows a run of a set's planes. The rest are read from the set. */
  static ImageSource of(ImagePlus image, StackMetadata layout, TiffSet set, int first, int count) {
    PlaneReader open = OpenImages.reader(image);
    PlaneReader reader =
        index ->
            index >= first && index - first < count ? open.read(index - first) : set.read(index);
    ImageSource source =
        new ImageSource(image.getTitle(), image.getWidth(), image.getHeight(), layout, reader, set);
    source.firstShown = first;
    source.shown = count;
    return source;
  }

  private static ImageSource ofVendor(Path path, String otherwise) throws IOException {
    BioFormatsReader reader = BioFormatsReader.open(path);
    if (reader == null) {
      throw new IOException(otherwise);
    }
    return new ImageSource(
        path.toString(), reader.width, reader.height, reader.layout, reader, reader);
  }

  private static ImageSource open(TiffSet set) throws IOException {
    TiffFile tiff = set.opened;
    ImageSource source = null;
    try {
      StackMetadata layout = set.load();
      if (tiff.reader() == null) {
        return ofVendor(
            tiff.path,
            tiff.obstacle()
                + " without Bio-Formats. Run this in Fiji, or save it as an uncompressed TIFF");
      }
      source =
          new ImageSource(
              tiff.path.toString(), tiff.survey().width, tiff.survey().height, layout, set, set);
      source.plainTiff = tiff.reader() instanceof RawTiffReader ? tiff.path.toAbsolutePath() : null;
      return source;
    } finally {
      if (source == null) {
        set.close();
      }
    }
  }

  /** The decoders answer a damaged file with whatever exception they run into. */
  private static InputException failure(String what, Throwable cause) {
    if (cause instanceof InputException) {
      return (InputException) cause;
    }
    String reason = "the data is damaged, or of a kind that cannot be decoded";
    if (cause instanceof OutOfMemoryError) {
      reason = "it needs more memory than Java has. Raise -Xmx, or save it as an uncompressed TIFF";
    } else if (cause instanceof EOFException) {
      reason = "the data is truncated";
    } else if (cause instanceof IOException && cause.getMessage() != null) {
      reason = cause.getMessage();
    }
    return new InputException("Cannot read " + what + ": " + reason + ".", cause);
  }
}
