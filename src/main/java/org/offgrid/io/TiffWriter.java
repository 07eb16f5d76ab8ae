package org.offgrid.io;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.FileSaver;
import ij.io.TiffEncoder;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.view.Views;
import org.offgrid.Progress;
import org.offgrid.movie.Movie;
import org.offgrid.text.AtomicFile;

/** Saves a movie as an ImageJ hyperstack with its planes as slices, one plane at a time. */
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
    VirtualStack stack = new Stack(movie, progress);
    ImagePlus image = new ImagePlus("", stack);
    image.setDimensions(1, movie.planes(), movie.frames());
    image.setOpenAsHyperStack(movie.planes() > 1 && movie.frames() > 1);
    if (pixelSize.isPresent()) {
      image.getCalibration().setUnit("micron");
      image.getCalibration().pixelWidth = pixelSize.getAsDouble() / 1000;
      image.getCalibration().pixelHeight = pixelSize.getAsDouble() / 1000;
    }
    FileInfo info = image.getFileInfo();
    info.virtualStack = stack;
    encode(image, info, file);
  }

  /** Writes an image in memory with its calibration and its Info. The caller commits the file. */
  public static void write(ImagePlus image, AtomicFile file) {
    FileInfo info = image.getFileInfo();
    info.info = image.getInfoProperty();
    encode(image, info, file);
  }

  private static void encode(ImagePlus image, FileInfo info, AtomicFile file) {
    info.description = new FileSaver(image).getDescriptionString();
    try {
      new TiffEncoder(info).write(file.stream());
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  private static final class Stack extends VirtualStack {
    private final Movie movie;
    private final Progress progress;

    Stack(Movie movie, Progress progress) {
      super(movie.width(), movie.height());
      this.movie = movie;
      this.progress = progress;
    }

    @Override
    public int getSize() {
      return movie.planes() * movie.frames();
    }

    @Override
    public String getSliceLabel(int position) {
      return null;
    }

    @Override
    public ImageProcessor getProcessor(int position) {
      progress.stopIfCanceled();
      progress.advance(position, getSize());
      RandomAccessibleInterval<? extends RealType<?>> plane =
          movie.plane((position - 1) / movie.planes(), (position - 1) % movie.planes());
      FloatProcessor values = new FloatProcessor(movie.width(), movie.height());
      int i = 0;
      for (RealType<?> pixel : Views.flatIterable(plane)) {
        values.setf(i++, pixel.getRealFloat());
      }
      return plane.getType() instanceof UnsignedShortType ? values.convertToShort(false) : values;
    }
  }
}
