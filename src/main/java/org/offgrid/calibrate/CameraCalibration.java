package org.offgrid.calibrate;

import static org.offgrid.calibrate.Calibration.finding;
import static org.offgrid.calibrate.Calibration.percent;
import static org.offgrid.calibrate.Calibration.rounded;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.image.Plane;
import org.offgrid.localize.Setup;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Movie;
import org.offgrid.table.Chart;
import org.offgrid.text.Numbers;

/**
 * Measures a camera from dark and evenly lit frames. The gain is the slope of variance against
 * signal over all pixels.
 */
public final class CameraCalibration {
  private static final double CLIPPED_LIMIT = 0.005;
  private static final double NONLINEAR_LIMIT = 0.05;
  private static final int ENOUGH_DARK_FRAMES = 100;

  private final Setup setup;
  private final Progress progress;
  private final LightLevel dark;

  /** The pixels that are neither hot nor NaN. */
  private final int[] sound;

  private final PixelMaps maps;
  private final List<Point> points = new ArrayList<>();
  private final double offset;
  private final double darkVariance;
  private final double slope;
  private long framesRead;

  /**
   * Sorts the frames of one-plane movies into levels of light by itself; the darkest are the dark
   * frames. Of the setup it reads only {@code emGain}.
   */
  public static Calibration calibrate(List<Movie> movies, Setup setup, Progress progress) {
    return new CameraCalibration(movies, setup, progress).result();
  }

  private CameraCalibration(List<Movie> movies, Setup setup, Progress progress) {
    this.setup = setup;
    this.progress = progress;
    List<LightLevel> levels = LightLevel.group(movies, progress);
    long frames = movies.stream().mapToLong(Movie::frames).sum();
    Runnable step =
        () -> {
          progress.stopIfCanceled();
          progress.advance(frames + ++framesRead, 2 * frames);
        };
    dark = levels.get(0);
    dark.measure(step);
    double hot = 20 * Math.max(1, Quantiles.of(dark.variance.values).median());
    sound =
        IntStream.range(0, dark.mean.values.length)
            .filter(i -> dark.variance.values[i] < hot)
            .toArray();
    offset = Math.rint(100 * Quantiles.of(dark.mean.values).median()) / 100;
    darkVariance = meanOf(dark.variance);
    maps = new PixelMaps(dark);
    for (LightLevel level : levels.subList(1, levels.size())) {
      level.measure(step);
      add(level);
      level.forget();
    }
    slope = fitSlope();
    warnOfDoubts();
  }

  private Calibration result() {
    double readNoise = Math.sqrt(darkVariance) * photonsPerAdu();
    Setup measured =
        setup.toBuilder()
            .cameraOffset(offset)
            .photonsPerAdu(rounded(photonsPerAdu()))
            .readNoise(rounded(readNoise))
            .build();
    double[] signals = points.stream().mapToDouble(point -> point.signal).toArray();
    double top = signals[signals.length - 1];
    Chart chart =
        new Chart("Camera noise", "Signal above the offset (counts)", "Variance (counts squared)")
            .points(
                "light levels",
                0,
                signals,
                points.stream().mapToDouble(p -> darkVariance + p.slope * p.signal).toArray())
            .line(
                "fit",
                1,
                new double[] {0, top},
                new double[] {darkVariance, darkVariance + slope * top});
    return new Calibration(
        measured,
        maps.around(offset, photonsPerAdu(), progress),
        Arrays.asList(
            "cameraOffset = " + Numbers.exact(offset),
            finding("photonsPerAdu", photonsPerAdu()),
            finding("readNoise", readNoise)),
        chart);
  }

  private double photonsPerAdu() {
    return (setup.emGain() > 1 ? 2 : 1) * setup.emGain() / slope;
  }

  private void add(LightLevel level) {
    double signal = meanOf(level.mean) - meanOf(dark.mean);
    if (level.clippedShare > CLIPPED_LIMIT) {
      progress.warn(name(signal) + " are saturated, and left out.");
      return;
    }
    double variance = meanOf(level.variance);
    double error = variance * Math.sqrt(2.0 / level.frames() / sound.length) / signal;
    points.add(new Point(signal, (variance - darkVariance) / signal, error));
    maps.add(level);
  }

  /** The weighted mean of the levels' slopes, without those that bend away from the others. */
  private double fitSlope() {
    points.removeIf(point -> !(point.slope > 5 * point.error));
    if (points.isEmpty()) {
      throw new InputException(
          "The camera needs dark frames and at least "
              + LightLevel.LEAST_FRAMES
              + " unsaturated frames at one level of light, and no such level was found.");
    }
    // A camera that bends loses variance, so of two middle slopes the higher is the reference.
    double usual = Quantiles.of(points, point -> point.slope).ranked(points.size() / 2);
    double sum = 0;
    double weights = 0;
    for (Point point : points) {
      if (Math.abs(point.slope - usual) > NONLINEAR_LIMIT * usual + 4 * point.error) {
        progress.warn(
            name(point.signal)
                + " give a gain that is "
                + percent(Math.abs(point.slope / usual - 1))
                + " off the others', and are left out. The camera may not be linear there.");
      } else {
        sum += point.slope / (point.error * point.error);
        weights += 1 / (point.error * point.error);
      }
    }
    return sum / weights;
  }

  private void warnOfDoubts() {
    progress.inform("Dark frames: " + dark.frames() + ". Levels of light: " + points.size() + ".");
    if (points.size() == 1) {
      progress.warn("One level of light cannot show that the camera is linear. Take several.");
    }
    if (dark.frames() < ENOUGH_DARK_FRAMES) {
      progress.warn(
          "With "
              + dark.frames()
              + " dark frames each pixel's variance is known only to "
              + percent(Math.sqrt(2.0 / dark.frames()))
              + ". Take "
              + ENOUGH_DARK_FRAMES
              + " or more.");
    }
    if (dark.clippedShare > CLIPPED_LIMIT && darkVariance > 0) {
      progress.warn(
          percent(dark.clippedShare)
              + " of the dark values are 0, so the noise is clipped and the"
              + " offset and readNoise are off. Raise the camera's baseline.");
    }
    if (Math.sqrt(darkVariance) * photonsPerAdu() / setup.emGain() > 5) {
      progress.warn(
          "The darkest frames are as noisy as over 25 photons a pixel. If they were not taken in"
              + " the dark, cameraOffset and readNoise are too high.");
    }
  }

  private double meanOf(Plane raster) {
    return Arrays.stream(sound)
        .mapToDouble(i -> raster.values[i])
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  private static String name(double signal) {
    return "The frames at " + Numbers.fixed(signal, 0) + " counts above the offset";
  }

  /** One level's mean signal in counts, and its added variance over that signal. */
  private static final class Point {
    final double signal;
    final double slope;
    final double error;

    Point(double signal, double slope, double error) {
      this.signal = signal;
      this.slope = slope;
      this.error = error;
    }
  }
}
