package org.offgrid.io;

import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.FileSaver;
import ij.io.TiffEncoder;
import ij.measure.Calibration;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import org.offgrid.Progress;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.text.AtomicFile;

/** Saves ImageJ TIFFs, one plane at a time. A movie's planes become the slices of a hyperstack. */
public final class TiffWriter {
  private TiffWriter() {}

  /**
   * Writes 16-bit planes as they are and any others as floats. The caller commits the file.
   *
   * @param pixelSize in nm
   * @throws CancellationException if canceled
   */
  public static void write(
      Movie movie, OptionalDouble pixelSize, AtomicFile file, Progress progress) {
    ImagePlus image = image(movie, progress);
    pixelSize.ifPresent(size -> calibrate(image, size));
    write(image, file);
  }

  /** Writes an image with its calibration and its Info. The caller commits the file. */
  public static void write(ImagePlus image, AtomicFile file) {
    write(header(image), file);
  }

  /** The same from a {@link #header} that the caller has added to. */
  public static void write(FileInfo header, AtomicFile file) {
    file.write(new TiffEncoder(header)::write);
  }

  public static FileInfo header(ImagePlus image) {
    FileInfo header = image.getFileInfo();
    if (image.getStack().isVirtual()) {
      header.virtualStack = (VirtualStack) image.getStack();
    }
    header.info = image.getInfoProperty();
    header.description = new FileSaver(image).getDescriptionString();
    return header;
  }

  /** Gives an image its pixel size, from nm. */
  public static Calibration calibrate(ImagePlus image, double pixelSize) {
    Calibration scale = image.getCalibration();
    scale.setUnit("micron");
    scale.pixelWidth = pixelSize / 1000;
    scale.pixelHeight = scale.pixelWidth;
    return scale;
  }

  /** A hyperstack that reads each of a movie's planes when it is written. */
  public static ImagePlus image(Movie movie, Progress progress) {
    int planes = movie.planes();
    int size = planes * movie.frames();
    IntFunction<ImageProcessor> reader =
        index -> {
          progress.stopIfCanceled();
          progress.advance(index + 1, size);
          return processor(movie.plane(index / planes, index % planes));
        };
    ImagePlus image = new ImagePlus("", stack(movie.width(), movie.height(), size, reader));
    image.setDimensions(1, planes, movie.frames());
    image.setOpenAsHyperStack(planes > 1 && movie.frames() > 1);
    return image;
  }

  /** A stack whose planes are made on demand, from an index counted from 0. */
  public static ImageStack stack(
      int width, int height, int size, IntFunction<ImageProcessor> planes) {
    return new VirtualStack(width, height) {
      @Override
      public int getSize() {
        return size;
      }

      @Override
      public String getSliceLabel(int position) {
        return null;
      }

      @Override
      public ImageProcessor getProcessor(int position) {
        return planes.apply(position - 1);
      }
    };
  }

  private static ImageProcessor processor(RandomAccessibleInterval<? extends RealType<?>> plane) {
    ImageProcessor values =
        new FloatProcessor(
            (int) plane.dimension(0), (int) plane.dimension(1), Pixels.floats(plane));
    return plane.getType() instanceof UnsignedShortType ? values.convertToShort(false) : values;
  }
}
