package org.offgrid.camera;

import org.offgrid.Progress;
import org.offgrid.image.LocalNoise;
import org.offgrid.math.Matrices;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;

/**
 * What stays put in a movie: for each pixel, a median over frames from its whole length, summed
 * over the planes. It is a median of medians of three, which holds few frames in memory.
 */
final class TemporalMedian {
  /** The most measurements that are read for 3, 9 and 27 frames. */
  private static final long[] BUDGETS = {Long.MAX_VALUE, 40_000_000, 2_000_000};

  /** The fewest frames that a movie must have for as many, some of which then serve twice. */
  private static final int[] LEAST_FRAMES = {3, 6, 18};

  /** The median of three keeps this share of the noise's standard deviation. */
  private static final double NOISE_SHARE = 0.67;

  /** The standard deviation of rounding to whole camera units. */
  private static final float ROUNDING = 0.3f;

  /** So many pixels are worked at a time, which stay in the cache. */
  private static final int STRETCH = 1024;

  final int width;
  final int height;

  /** In camera units. NaN where a pixel is unknown, or has been found bad. */
  final float[] values;

  /** The lowest of the three images whose median it is. Null if it is a single frame. */
  float[] lowest;

  private final Movie movie;
  private final Progress progress;
  private final int slots;
  private final double frameNoiseRatio;
  private final LocalNoise grain;
  private final float leastNoise;

  /** The maps may be null. */
  TemporalMedian(Movie movie, CameraMaps maps, Progress progress) {
    this.movie = movie;
    this.progress = progress;
    width = movie.width();
    height = movie.height();

    int depth = 0;
    int count = 1;
    while (depth < BUDGETS.length
        && movie.frames() >= LEAST_FRAMES[depth]
        && 3L * count * width * height * movie.planes() <= BUDGETS[depth]) {
      depth++;
      count *= 3;
    }
    slots = count;
    frameNoiseRatio = Math.min(Math.pow(NOISE_SHARE, -depth), Math.sqrt(movie.frames()));
    values = median(0, 1);
    boolean whole = true;
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.isFinite(values[i]) ? values[i] : Float.NaN;
      whole &= !(Math.abs(values[i] - (int) values[i]) > 0);
    }
    if (maps != null) {
      float[] offsets = Pixels.floats(maps.offsets());
      Matrices.add(values, -movie.planes(), offsets);
      if (lowest != null) {
        Matrices.add(lowest, -movie.planes(), offsets);
      }
    }
    grain = new LocalNoise(values, width, height);
    leastNoise = whole ? ROUNDING : 0;
  }

  /** Whether it is more than one frame, so that what comes and goes is not in it. */
  boolean isMedian() {
    return slots > 1;
  }

  /** The standard deviation of its own pixels around one. */
  float noise(int x, int y) {
    // Pixels with no noise still have the rounding error of floats.
    float rounding = 1e-4f * Math.abs(values[y * width + x]);
    return Math.max(grain.at(x, y), rounding > leastNoise ? rounding : leastNoise);
  }

  /** The standard deviation of one frame's pixels, summed over the planes. */
  double frameNoise(int x, int y) {
    return frameNoiseRatio * noise(x, y);
  }

  /** The median of the slots from {@code first} on that lie {@code step} apart. */
  private float[] median(int first, int step) {
    if (step == slots) {
      return frame((int) ((first + 0.5) * movie.frames() / slots));
    }
    float[] result = median(first, 3 * step);
    float[] second = median(first + step, 3 * step);
    keepMiddle(result, second, median(first + 2 * step, 3 * step));
    lowest = step == 1 ? second : null;
    return result;
  }

  /** Leaves the middle of each three values in the first array, and the lowest in the second. */
  private static void keepMiddle(float[] first, float[] second, float[] third) {
    for (int start = 0; start < first.length; start += STRETCH) {
      keepMiddle(first, second, third, start, Math.min(first.length, start + STRETCH));
    }
  }

  private static void keepMiddle(float[] first, float[] second, float[] third, int start, int end) {
    for (int i = start; i < end; i++) {
      // A dropped frame of NaN must not spoil the others.
      if (Float.isNaN(first[i] + second[i] + third[i])) {
        first[i] = anyKnown(first[i], second[i], third[i]);
        second[i] = first[i];
        third[i] = first[i];
      }
    }
    for (int i = start; i < end; i++) {
      float low = Math.min(first[i], second[i]);
      first[i] = Math.max(low, Math.min(Math.max(first[i], second[i]), third[i]));
      second[i] = Math.min(low, third[i]);
    }
  }

  private static float anyKnown(float first, float second, float third) {
    return !Float.isNaN(first) ? first : !Float.isNaN(second) ? second : third;
  }

  private float[] frame(int frame) {
    progress.stopIfCanceled();
    float[] sum = Pixels.floats(movie.plane(frame, 0));
    for (int plane = 1; plane < movie.planes(); plane++) {
      progress.stopIfCanceled();
      Matrices.add(sum, 1, Pixels.floats(movie.plane(frame, plane)));
    }
    return sum;
  }
}
