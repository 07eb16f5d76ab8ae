package org.offgrid.fiji;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;

/** Tells sweeps of angles, whose brightness repeats, from a 2D movie that was cut into groups. */
final class SweepCheck {
  private static final int MOST_FRAMES = 24;
  private static final int MOST_SIDE = 256;

  /** The ratio of the variance between planes to that between sweeps, which chance stays under. */
  private static final double CHANCE = 10;

  private SweepCheck() {}

  /** False also for a single sweep, in which nothing can repeat. */
  static boolean repeats(Movie movie) {
    int frames = Math.min(movie.frames(), MOST_FRAMES);
    int planes = movie.planes();
    double[][] levels = new double[planes][frames];
    for (int frame = 0; frame < frames; frame++) {
      // From the middle of the movie on, where bleaching has slowed.
      double[] sweep = brightness(movie, (movie.frames() - frames) / 2 + frame);
      double mean = StatUtils.mean(sweep);
      for (int plane = 0; plane < planes; plane++) {
        levels[plane][frame] = sweep[plane] - mean;
      }
    }
    double between = 0;
    double within = 0;
    for (double[] level : levels) {
      between += frames * Math.pow(StatUtils.mean(level), 2);
      within += StatUtils.variance(level);
    }
    return frames > 1 && between > CHANCE * within && !fallsSteadily(movie, frames);
  }

  /** Bleaching also dims each group from its first plane to its last, but then does not recover. */
  private static boolean fallsSteadily(Movie movie, int frames) {
    int first = (movie.frames() - frames) / 2;
    double[] start = brightness(movie, first);
    double[] end = brightness(movie, first + frames - 1);
    double spread =
        StatUtils.max(start) - StatUtils.min(start) + StatUtils.max(end) - StatUtils.min(end);
    double loss = Math.abs(StatUtils.meanDifference(start, end));
    return spread / 2 < 2 * loss / (frames - 1);
  }

  /** The mean of the middle of each plane. */
  private static double[] brightness(Movie movie, int frame) {
    int left = Math.max(0, (movie.width() - MOST_SIDE) / 2);
    int top = Math.max(0, (movie.height() - MOST_SIDE) / 2);
    Box box = new Box().set(left, top, movie.width() - left, movie.height() - top);
    double[] pixels = new double[box.width() * box.height()];
    double[] means = new double[movie.planes()];
    for (int plane = 0; plane < means.length; plane++) {
      Pixels.copy(movie.plane(frame, plane), box, pixels, 0);
      means[plane] = Arrays.stream(pixels).filter(Double::isFinite).average().orElse(0);
    }
    return means;
  }
}
