package org.offgrid.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.image.Plane;
import org.offgrid.image.Saturation;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;

/** The frames taken at one level of light, and each pixel's mean and variance over them. */
final class LightLevel {
  static final int LEAST_FRAMES = 10;

  /** Cameras may start with a blank frame or two, which are no dark frames. */
  private static final int MOST_STRAYS = 2;

  /** A level spans this ratio of light, which leaves room for a lamp that flickers or fades. */
  private static final double WIDTH = 1.2;

  private final List<Shot> shots = new ArrayList<>();
  private final boolean isDark;

  /** In counts. */
  Plane mean;

  /** In counts squared, without what the lamp's flicker adds. */
  Plane variance;

  /** The share of all values that the camera clipped, from above if lit and at 0 if dark. */
  double clippedShare;

  private LightLevel(boolean isDark) {
    this.isDark = isDark;
  }

  /**
   * Sorts the frames of one-plane movies into levels, the darkest first. Levels of too few frames,
   * such as those taken while the light changed, are left out.
   */
  static List<LightLevel> group(List<Movie> movies, Progress progress) {
    List<Shot> shots = shots(movies, progress);
    shots.sort(Comparator.comparingDouble(shot -> shot.mean));
    Shot reference = shots.get(Math.min(MOST_STRAYS, shots.size() - 1));
    double dark = reference.mean;
    double slack = Math.max(0.5, Quantiles.of(reference.read().values).spread());
    if (shots.removeIf(shot -> shot.mean < dark - slack)) {
      progress.warn("One or two frames are darker than the dark frames, and left out.");
    }
    List<LightLevel> levels = new ArrayList<>();
    double limit = Double.NEGATIVE_INFINITY;
    for (Shot shot : shots) {
      if (!(shot.mean <= limit)) {
        levels.add(new LightLevel(levels.isEmpty()));
        limit = dark + WIDTH * (shot.mean - dark) + slack;
      }
      levels.get(levels.size() - 1).shots.add(shot);
    }
    if (levels.get(0).frames() < LEAST_FRAMES) {
      throw new InputException(
          "The camera needs at least "
              + LEAST_FRAMES
              + " dark frames, and there are "
              + levels.get(0).frames()
              + ".");
    }
    levels.removeIf(level -> level.frames() < LEAST_FRAMES);
    return levels;
  }

  private static List<Shot> shots(List<Movie> movies, Progress progress) {
    Movie first = movies.get(0);
    long total = movies.stream().mapToLong(Movie::frames).sum();
    List<Shot> shots = new ArrayList<>();
    for (Movie movie : movies) {
      if (movie.width() != first.width() || movie.height() != first.height()) {
        throw new InputException(
            "The dark and the lit frames must be of one size, but there are "
                + first.width()
                + " x "
                + first.height()
                + " and "
                + movie.width()
                + " x "
                + movie.height()
                + " pixels.");
      }
      for (int frame = 0; frame < movie.frames(); frame++) {
        progress.stopIfCanceled();
        shots.add(new Shot(movie, frame));
        progress.advance(shots.size(), 2 * total);
      }
    }
    return shots;
  }

  int frames() {
    return shots.size();
  }

  /** Reads the frames again, and calls {@code step} after each. */
  void measure(Runnable step) {
    double level = shots.stream().mapToDouble(shot -> shot.mean).average().getAsDouble();
    // Sums are taken about the first frame, so that bright pixels lose no digits.
    mean = shots.get(0).read();
    variance = new Plane(mean.width, mean.height);
    int pixels = mean.values.length;
    double[] sums = new double[pixels];
    double[] withLamp = new double[pixels];
    double lampSquares = 0;
    for (Shot shot : shots) {
      Plane frame = shot.read();
      double clipped = isDark ? 0 : Saturation.ceiling(frame);
      double lamp = shot.mean - level;
      lampSquares += lamp * lamp;
      for (int i = 0; i < pixels; i++) {
        double change = frame.values[i] - mean.values[i];
        sums[i] += change;
        variance.values[i] += change * change;
        withLamp[i] += change * lamp;
        clippedShare += frame.values[i] == clipped ? 1.0 / pixels / frames() : 0;
      }
      step.run();
    }
    boolean flickers = !isDark && lampSquares > 0;
    for (int i = 0; i < pixels; i++) {
      double squares = variance.values[i] - sums[i] * sums[i] / frames();
      double flicker = flickers ? withLamp[i] * withLamp[i] / lampSquares : 0;
      variance.values[i] = (squares - flicker) / (frames() - (flickers ? 2 : 1));
      mean.values[i] += sums[i] / frames();
    }
  }

  /** Lets go of the pixels' statistics. */
  void forget() {
    mean = null;
    variance = null;
  }

  private static final class Shot {
    final Movie movie;
    final int frame;
    final double mean;

    Shot(Movie movie, int frame) {
      this.movie = movie;
      this.frame = frame;
      mean = Arrays.stream(read().values).filter(Double::isFinite).average().orElse(Double.NaN);
    }

    Plane read() {
      return Pixels.plane(movie, frame, 0);
    }
  }
}
