package org.offgrid.fiji.tables;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.ColorProcessor;
import java.nio.file.Path;
import org.offgrid.fiji.display.Charts;
import org.offgrid.io.TiffWriter;
import org.offgrid.render.Legend;
import org.offgrid.render.Picture;
import org.offgrid.text.AtomicFile;

/** Makes calibrated ImageJ images of rendered tables, and saves them. */
public final class Pictures {
  private static final double NM_PER_MICRON = 1000;

  private Pictures() {}

  public static boolean isPng(Path path) {
    return path != null && path.toString().matches("(?is).*\\.png");
  }

  /** A figure if the picture has colours or is for a PNG file, else counts. */
  public static ImagePlus image(
      String tableName, Picture picture, boolean asPng, double gamma, boolean hasBars) {
    String title = tableName.replaceFirst("\\.[^.]*$", "") + " rendered";
    return picture.isColoured() || asPng
        ? figure(title, picture, gamma, hasBars)
        : counts(title, picture);
  }

  /** 32-bit localizations per pixel, for measuring. */
  private static ImagePlus counts(String title, Picture picture) {
    ImageStack stack = new ImageStack(picture.across.count(), picture.along.count());
    for (float[] plane : picture.planes) {
      stack.addSlice(null, plane);
    }
    ImagePlus image = calibrated(new ImagePlus(title, stack), picture);
    image.setDisplayRange(0, picture.white());
    return image;
  }

  /** RGB for looking at. The bars go in a strip below the picture, where they hide nothing. */
  private static ImagePlus figure(String title, Picture picture, double gamma, boolean hasBars) {
    int width = picture.across.count();
    int height = picture.along.count();
    Legend legend = new Legend(picture);
    ColorProcessor canvas =
        hasBars
            ? new ColorProcessor(Math.max(width, legend.width()), height + legend.height())
            : new ColorProcessor(width, height);
    picture.paint((int[]) canvas.getPixels(), canvas.getWidth(), gamma);
    if (hasBars) {
      canvas.insert(new ColorProcessor(legend.strip(canvas.getWidth())), 0, height);
    }
    return calibrated(new ImagePlus(title, canvas), picture);
  }

  public static void write(ImagePlus image, boolean asPng, AtomicFile file) {
    if (asPng) {
      Charts.writePng(image.getProcessor().getBufferedImage(), file);
    } else {
      TiffWriter.write(image, file);
    }
  }

  /** With its origin set, the image shows the table's coordinates under the cursor. */
  private static ImagePlus calibrated(ImagePlus image, Picture picture) {
    Calibration scale = image.getCalibration();
    scale.setUnit("micron");
    scale.pixelWidth = picture.across.step / NM_PER_MICRON;
    scale.pixelHeight = picture.along.step / NM_PER_MICRON;
    scale.pixelDepth = picture.slices.step / NM_PER_MICRON;
    scale.xOrigin = -picture.across.start / picture.across.step;
    scale.yOrigin =
        (picture.view.isSide() ? picture.along.end() : -picture.along.start) / picture.along.step;
    scale.zOrigin = -picture.slices.start / picture.slices.step;
    scale.setInvertY(picture.view.isSide());
    return image;
  }
}
