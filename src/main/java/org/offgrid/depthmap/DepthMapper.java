package org.offgrid.depthmap;

import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.camera.CameraMaps;
import org.offgrid.camera.Illumination;
import org.offgrid.movie.FrameRange;
import org.offgrid.movie.Movie;
import org.offgrid.setup.Settings;
import org.offgrid.text.Numbers;

/** What a depth map is to be made of. Each input is checked as it is given. */
public final class DepthMapper {
  final Movie movie;
  final Settings setup;

  final FrameRange range;
  final double pixelSize;

  CameraMaps maps;
  Movie dye;
  BackgroundSource background = BackgroundSource.outside();

  /** In pixels. NaN follows the light. */
  double smoothing = Double.NaN;

  /** The setup must have a pixel size. */
  public DepthMapper(Movie movie, Settings setup) {
    requireAngles(setup);
    pixelSize = setup.pixelSize();
    this.movie = movie;
    this.setup = setup;
    range = new FrameRange(setup, movie);
  }

  /** Throws unless the setup has planes that tell heights apart. */
  public static void requireAngles(Settings setup) {
    if (setup.planes() < 2) {
      throw new InputException(
          "A depth map needs at least two angles: with one angle, less dye and a greater height"
              + " look the same. Give angles or depths, one for each plane of a sweep.");
    }
  }

  /** Supplies the three planes of the file that the setup names as {@code cameraMaps}. */
  public DepthMapper withCameraMaps(Movie planes) {
    maps = new CameraMaps(planes, movie.width(), movie.height());
    return this;
  }

  /** Supplies the sweep of dye that the setup names as {@code illumination}. */
  public DepthMapper withIllumination(Movie sweep) {
    Illumination.requireFit(sweep, movie.width(), movie.height(), movie.planes());
    dye = sweep;
    return this;
  }

  public DepthMapper withBackground(BackgroundSource source) {
    source.check(movie);
    background = source;
    return this;
  }

  /** Smooths all heights by one Gaussian, whose standard deviation is in nm. */
  public DepthMapper withSmoothing(double nanometres) {
    double most = HeightSmoother.WIDEST_GIVEN * pixelSize;
    if (!(nanometres == 0 || nanometres >= 10 && nanometres <= most)) {
      throw new InputException(
          "smoothing is in nm, and must be 0, or from 10 to "
              + Numbers.brief(most)
              + " (10 pixels), not "
              + Numbers.brief(nanometres)
              + ".");
    }
    smoothing = nanometres / pixelSize;
    return this;
  }

  /** The number of maps. */
  public int frames() {
    return range.count();
  }

  /**
   * Estimates what the setup leaves out. The caller closes the run.
   *
   * @throws java.util.concurrent.CancellationException if the user cancels
   */
  public DepthMapRun start(Progress progress) {
    return new DepthMapRun(this, progress);
  }
}
