package org.offgrid.job;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import ij.measure.Calibration;
import ij.process.ColorProcessor;
import ij.process.FloatProcessor;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.offgrid.depthmap.DepthMap;
import org.offgrid.depthmap.DepthPicture;
import org.offgrid.io.TiffWriter;
import org.offgrid.text.AtomicFile;

/** Depth maps as calibrated ImageJ images, in memory or streamed to TIFF files. */
public final class DepthMapImages {
  /** A line of each TIFF's description, followed by the format's version. */
  static final String MARK = "offgridDepthMap=";

  private static final int FORMAT = 1;
  private static final String[] CHANNELS = {"z [nm]", "photons", "uncertainty_z [nm]"};
  private static final String[] MISFIT = {"misfit"};
  private static final double MISFIT_WHITE = 10;

  private final DepthPicture scales;
  private final int width;
  private final int height;
  private final int frames;
  private final double pixelSize;

  /** The first map sets the size. The pixel size is in nm. */
  DepthMapImages(DepthMap first, DepthPicture scales, int frames, double pixelSize) {
    this.scales = scales;
    width = first.width;
    height = first.height;
    this.frames = frames;
    this.pixelSize = pixelSize;
  }

  /** Three channels: z, photons, and the standard error of z. */
  public ImagePlus heights(String title, List<DepthMap> maps) {
    ImageStack stack = new ImageStack(width, height);
    for (int i = 0; i < CHANNELS.length * frames; i++) {
      stack.addSlice(CHANNELS[i % CHANNELS.length], channel(maps.get(i / CHANNELS.length), i));
    }
    CompositeImage image = new CompositeImage(image(title, stack, CHANNELS.length), IJ.GRAYSCALE);
    double[] ranges = ranges();
    for (int channel = CHANNELS.length; channel > 0; channel--) {
      image.setC(channel);
      image.setDisplayRange(ranges[2 * channel - 2], ranges[2 * channel - 1]);
    }
    return image;
  }

  public ImagePlus misfit(String title, List<DepthMap> maps) {
    ImageStack stack = new ImageStack(width, height);
    maps.forEach(map -> stack.addSlice(MISFIT[0], map.misfit));
    return image(title, stack, 1);
  }

  /** RGB, with the bars below. */
  public ImagePlus picture(String title, List<DepthMap> maps) {
    ImageStack stack = new ImageStack();
    maps.forEach(map -> stack.addSlice(new ColorProcessor(scales.paint(map))));
    return image(title, stack, 1);
  }

  /** Asks for the maps in their order, possibly more than once for each. */
  void writeHeights(IntFunction<DepthMap> maps, AtomicFile file) {
    write(CHANNELS, i -> channel(maps.apply(i / CHANNELS.length), i), file);
  }

  void writeMisfit(IntFunction<float[]> planes, AtomicFile file) {
    write(MISFIT, planes, file);
  }

  private static float[] channel(DepthMap map, int index) {
    return new float[][] {map.z, map.photons, map.error}[index % CHANNELS.length];
  }

  private double[] ranges() {
    return new double[] {scales.low, scales.high, 0, scales.white, 0, scales.largeError};
  }

  private ImagePlus image(String title, ImageStack stack, int channels) {
    ImagePlus image = new ImagePlus(title, stack);
    image.setDimensions(channels, 1, stack.size() / channels);
    image.setOpenAsHyperStack(channels > 1);
    Calibration scale = TiffWriter.calibrate(image, pixelSize);
    if (channels > 1) {
      scale.setValueUnit("nm");
    } else if (image.getBitDepth() == Float.SIZE) {
      image.setDisplayRange(0, MISFIT_WHITE);
    }
    return image;
  }

  private void write(String[] labels, IntFunction<float[]> planes, AtomicFile file) {
    ImageStack stack =
        TiffWriter.stack(
            width,
            height,
            labels.length * frames,
            i -> new FloatProcessor(width, height, planes.apply(i)));
    FileInfo info = TiffWriter.header(image("", stack, labels.length));
    info.sliceLabels = new String[stack.getSize()];
    Arrays.setAll(info.sliceLabels, i -> labels[i % labels.length]);
    String description = info.description.replace("\0", "");
    if (labels.length > 1) {
      info.displayRanges = ranges();
      description += "mode=grayscale\n";
    }
    info.description = description + MARK + FORMAT + "\n\0";
    TiffWriter.write(info, file);
  }
}
