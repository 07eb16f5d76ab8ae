package org.offgrid.io;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.Opener;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.offgrid.InputException;
import org.offgrid.movie.Axes;

/** Images that ImageJ holds or opens. They are only read, never changed. */
final class OpenImages {
  private OpenImages() {}

  /** Null unless ImageJ itself reads such a file. */
  static ImagePlus open(Path path) throws IOException {
    String name = path.toAbsolutePath().toString();
    int type = new Opener().getFileType(name);
    boolean isBuiltIn =
        type == Opener.PNG
            || type == Opener.JPEG
            || type == Opener.GIF
            || type == Opener.BMP
            || type == Opener.PGM
            || type == Opener.FITS
            || type == Opener.DICOM
            || type == Opener.ZIP;
    if (!isBuiltIn) {
      return null;
    }
    ImagePlus image;
    // ImageJ's own error box would hold up a batch.
    IJ.redirectErrorMessages(true);
    try {
      image = new Opener().openImage(name);
    } finally {
      IJ.redirectErrorMessages(false);
    }
    if (image == null || image.getWidth() == 0) {
      throw new IOException(
          "it is not an image in a format that can be read here. Open it in Fiji and save it as TIFF");
    }
    return image;
  }

  static PlaneReader reader(ImagePlus image) {
    ImageStack stack = image.getImageStack();
    boolean isShifted = image.getLocalCalibration().isSigned16Bit();
    int width = image.getWidth();
    int height = image.getHeight();
    Map<File, Long> whole = new ConcurrentHashMap<>();
    return index -> {
      Object samples =
          stack.isVirtual() ? readVirtual(image, index + 1, whole) : stack.getPixels(index + 1);
      if (samples == null) {
        throw new IOException("plane " + (index + 1) + " is no longer there");
      }
      return isShifted
          ? Samples.unshift((short[]) samples, width, height)
          : Samples.wrap(samples, false, width, height);
    };
  }

  static StackMetadata layout(ImagePlus image) {
    Calibration calibration = image.getCalibration();
    return StackMetadata.of(
        Axes.of(image.getNChannels(), image.getNSlices(), image.getNFrames()),
        PixelSize.of(
                calibration.pixelWidth,
                calibration.getUnit(),
                calibration.pixelHeight,
                calibration.getYUnit())
            // A depth that nobody has set is 1.
            .withStep(
                calibration.pixelDepth == 1 ? 0 : calibration.pixelDepth, calibration.getZUnit())
            .withInterval(calibration.frameInterval, calibration.getTimeUnit()));
  }

  /**
   * A virtual stack gives an even placeholder for what it cannot read, so such a plane's file is
   * checked.
   *
   * @param whole the files that have passed, with their lengths then
   */
  private static Object readVirtual(ImagePlus image, int position, Map<File, Long> whole)
      throws IOException {
    ImageProcessor plane = image.getImageStack().getProcessor(position);
    if (plane == null) {
      return null;
    }
    int bottom = plane.getHeight() - 1;
    File file =
        IntStream.range(1, plane.getWidth())
                .allMatch(x -> plane.getf(x, bottom) == plane.getf(0, bottom))
            ? fileOf(image, position)
            : null;
    if (file != null && !Long.valueOf(file.length()).equals(whole.get(file))) {
      try {
        ImageSource.open(file.toPath()).close();
      } catch (InputException lost) {
        throw new IOException(
            "the virtual stack has lost it. " + lost.getMessage().replaceFirst("\\.$", ""), lost);
      }
      whole.put(file, file.length());
    }
    // It may reuse its array for the next plane.
    return plane.duplicate().getPixels();
  }

  /** Null if the stack does not tell. */
  private static File fileOf(ImagePlus image, int position) {
    ImageStack stack = image.getImageStack();
    if (stack.getClass() == VirtualStack.class && ((VirtualStack) stack).getDirectory() != null) {
      return new File(
          ((VirtualStack) stack).getDirectory(), ((VirtualStack) stack).getFileName(position));
    }
    FileInfo origin = image.getOriginalFileInfo();
    boolean isKnown = origin != null && origin.directory != null && origin.fileName != null;
    File file = isKnown ? new File(origin.directory, origin.fileName) : null;
    // A raw file has no header that could be checked.
    return isKnown && (origin.fileFormat == FileInfo.TIFF || !file.exists()) ? file : null;
  }
}
