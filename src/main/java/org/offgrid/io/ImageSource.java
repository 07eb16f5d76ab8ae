package org.offgrid.io;

import ij.ImagePlus;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Axes;
import org.offgrid.movie.FrameLimits;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Planes;
import org.offgrid.table.FileErrors;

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

  /** A TIFF is checked to be whole, and stays on disk. Other formats are left to ImageJ. */
  public static ImageSource open(Path path) {
    FileErrors.requireReadable(path);
    try {
      BufferedFile file = new BufferedFile(path);
      ImageSource source = null;
      try {
        source = open(path, file);
        return source;
      } finally {
        if (source == null || source.file == null) {
          file.close();
        }
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw failure(path.toString(), e);
    }
  }

  /** Virtual stacks stay on disk. */
  public static ImageSource of(ImagePlus image) {
    return of(image, OpenImages.layoutCheckedAgainstFile(image));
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
  public static Movie illumination(Path path, Setup setup) {
    try (ImageSource dye = open(path)) {
      if (dye.axes().size() != setup.planes()) {
        throw new InputException(
            "illumination must be one sweep of "
                + setup.planes()
                + (setup.planes() == 1 ? " plane" : " planes")
                + ", but "
                + path
                + " has "
                + dye.axes()
                + ". Save the mean of its sweeps, in one channel.");
      }
      return Movies.held(Movies.asOneFrame(dye));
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
  public RandomAccessibleInterval<? extends RealType<?>> plane(int index) {
    int stored = layout.storedIndex(index);
    try {
      return reader.read(stored);
    } catch (IOException | RuntimeException e) {
      throw failure("plane " + (stored + 1) + " of " + name, e);
    }
  }

  /** In nm. Empty if the image has no calibration, or one that cannot be right. */
  public OptionalDouble pixelSize() {
    return layout.pixelSize.nanometres();
  }

  /** From one slice to the next, in nm. Empty if the image's calibration does not say. */
  public OptionalDouble zStep() {
    return layout.pixelSize.step();
  }

  /** The setup, with the image's pixel size if it has none. Throws if neither has one. */
  public Setup calibrate(Setup setup, Progress progress) {
    return layout.pixelSize.fill(setup, progress);
  }

  /** The planes grouped into sweeps of the setup's angles. */
  public Movie movie(Setup setup, Progress progress) {
    if (layout.doubt != null && setup.angleAxis() != Setup.AngleAxis.INTERLEAVED) {
      progress.warn(layout.doubt);
    }
    return Movies.of(this, setup.settings(), progress);
  }

  /** For a frame from 0, the positions of its planes in ImageJ's stack, from 1. */
  public IntFunction<int[]> stackPositions(Setup setup) {
    IntBinaryOperator indexer = axes().indexer(setup.settings(), Progress.SILENT);
    int planes = setup.planes();
    return frame ->
        IntStream.range(0, planes)
            .map(plane -> layout.storedIndex(indexer.applyAsInt(frame, plane)) + 1)
            .toArray();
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

  private static ImageSource of(ImagePlus image, StackMetadata layout) {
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

  private static ImageSource open(Path path, BufferedFile file) throws IOException {
    if (file.length() == 0) {
      throw new IOException("the file is empty");
    }
    boolean isTiff = TiffTags.isTiff(file);
    if (isTiff) {
      TiffSurvey tiff = new TiffSurvey(file);
      StackMetadata layout = TiffMetadata.read(tiff);
      PlaneReader reader = readerOf(file, tiff);
      if (reader != null) {
        return new ImageSource(path.toString(), tiff.width, tiff.height, layout, reader, file);
      }
    }
    ImagePlus image = OpenImages.open(path, isTiff);
    return of(image, OpenImages.layout(image));
  }

  /** ImageJ starts faster. TwelveMonkeys reads more, and notices damage in compressed data. */
  private static PlaneReader readerOf(BufferedFile file, TiffSurvey tiff) throws IOException {
    PlaneReader reader = tiff.isRaw() ? ImageJTiffReader.open(file, tiff) : null;
    if (reader == null) {
      reader = ImageIoTiffReader.open(file, tiff);
    }
    return reader == null && !tiff.isRaw() ? ImageJTiffReader.open(file, tiff) : reader;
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
