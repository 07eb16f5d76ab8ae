package org.offgrid.fiji.display;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.process.FloatProcessor;
import org.offgrid.InputException;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.run.ModelSink;

/**
 * Collects whole frames' residuals, models and backgrounds as the channels of an image, in camera
 * units.
 */
public final class FitImage implements ModelSink {
  private static final double SHARE_OF_MEMORY = 0.4;

  /** The residual is shown from black to white over so many of its standard deviations. */
  private static final double SPAN = 10;

  private static final int CHANNELS = 3;

  private final Movie movie;
  private final ImageStack stack;

  /** Refuses more frames than the memory holds. */
  public FitImage(Movie movie, int frames) {
    this.movie = movie;
    stack = new ImageStack(movie.width(), movie.height());
    double frameBytes =
        (double) CHANNELS * Float.BYTES * movie.width() * movie.height() * movie.planes();
    long most = (long) (SHARE_OF_MEMORY * Runtime.getRuntime().maxMemory() / frameBytes);
    if (frames > most) {
      throw new InputException(
          "The memory holds the model and the residual of "
              + most
              + " frames, not of "
              + frames
              + ". Give firstFrame and lastFrame, or residuals=false.");
    }
  }

  @Override
  public void accept(int frame, float[][] planes, float[][] background) {
    Box whole = new Box().set(0, 0, movie.width(), movie.height());
    double[] data = new double[planes[0].length];
    for (int plane = 0; plane < planes.length; plane++) {
      Pixels.copy(movie.plane(frame - 1, plane), whole, data, 0);
      float[] residual = new float[data.length];
      for (int i = 0; i < data.length; i++) {
        residual[i] = (float) (data[i] - planes[plane][i]);
      }
      stack.addSlice("residual, frame " + frame, residual);
      stack.addSlice("model, frame " + frame, planes[plane]);
      stack.addSlice("background, frame " + frame, background[plane]);
    }
  }

  /** Named after the stack. Needs at least one frame. The pixel size is in nm. */
  public ImagePlus image(String stackName, double pixelSize) {
    ImagePlus plain = new ImagePlus(stackName.replaceFirst("\\.[^.]*$", "") + " residual", stack);
    plain.setDimensions(CHANNELS, movie.planes(), stack.size() / CHANNELS / movie.planes());
    CompositeImage image = new CompositeImage(plain, IJ.GRAYSCALE);
    image.setOpenAsHyperStack(true);
    image.getCalibration().setUnit("micron");
    image.getCalibration().pixelWidth = pixelSize / 1000;
    image.getCalibration().pixelHeight = pixelSize / 1000;
    FloatProcessor model = (FloatProcessor) stack.getProcessor(2);
    model.resetMinAndMax();
    for (int channel = 2; channel <= CHANNELS; channel++) {
      image.setC(channel);
      image.setDisplayRange(model.getMin(), model.getMax());
    }
    double reach = SPAN / 2 * stack.getProcessor(1).getStats().stdDev;
    image.setC(1);
    image.setDisplayRange(-reach, reach);
    return image;
  }
}
