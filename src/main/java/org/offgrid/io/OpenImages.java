package org.offgrid.io;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.io.Opener;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Path;
import org.offgrid.movie.Axes;

/** Images that ImageJ holds or opens. They are only read, never changed. */
final class OpenImages {
  private OpenImages() {}

  /** Leaves a file to ImageJ, which in Fiji hands what it cannot open to Bio-Formats. */
  static ImagePlus open(Path path, boolean isTiff) throws IOException {
    String name = path.toAbsolutePath().toString();
    int type = isTiff ? Opener.UNKNOWN : new Opener().getFileType(name);
    boolean isBuiltIn =
        type == Opener.PNG
            || type == Opener.JPEG
            || type == Opener.GIF
            || type == Opener.BMP
            || type == Opener.PGM
            || type == Opener.FITS
            || type == Opener.DICOM
            || type == Opener.ZIP;
    ImagePlus image;
    // ImageJ's own error box would hold up a batch.
    IJ.redirectErrorMessages(true);
    try {
      image = isBuiltIn ? new Opener().openImage(name) : Opener.openUsingBioFormats(name);
    } finally {
      IJ.redirectErrorMessages(false);
    }
    if (image == null || image.getWidth() == 0) {
      throw new IOException(
          isTiff
              ? "no reader here decodes this kind of TIFF. Open it with Bio-Formats and save it as TIFF"
              : "it is not an image in a format that can be read here. Open it in Fiji and save it as TIFF");
    }
    return image;
  }

  static PlaneReader reader(ImagePlus image) {
    ImageStack stack = image.getImageStack();
    boolean isShifted = image.getLocalCalibration().isSigned16Bit();
    int width = image.getWidth();
    int height = image.getHeight();
    return index -> {
      Object samples =
          stack.isVirtual() ? copy(stack.getProcessor(index + 1)) : stack.getPixels(index + 1);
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

  /** A virtual stack may reuse its array for the next plane. */
  private static Object copy(ImageProcessor plane) {
    return plane == null ? null : plane.duplicate().getPixels();
  }
}
