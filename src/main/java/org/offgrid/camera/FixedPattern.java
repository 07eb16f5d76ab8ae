package org.offgrid.camera;

import java.util.BitSet;
import org.offgrid.Progress;
import org.offgrid.movie.Movie;

/**
 * What a movie shows to be fixed and no point emitter can have formed: bad pixels, lines and
 * clusters. An emitter that lasts is not part of it. It depends on the movie and its pixel size
 * alone, so every run on that movie finds the same.
 */
public final class FixedPattern {
  /** That of a clean sensor. */
  public static final FixedPattern NONE = new FixedPattern(0);

  /** No objective has a narrower PSF. */
  private static final double LEAST_SIGMA_NM = 80;

  /** Nor is a PSF taken to be wider than this many pixels, in case the pixel size is wrong. */
  private static final double MOST_SIGMA = 0.9;

  private static final double TYPICAL_SIGMA_NM = 140;

  final int width;
  final BitSet hot = new BitSet();
  final BitSet cold = new BitSet();

  private FixedPattern(int width) {
    this.width = width;
  }

  /** The pixel size is in nm. The maps may be null. */
  public static FixedPattern of(Movie movie, double pixelSize, CameraMaps maps, Progress progress) {
    FixedPattern pattern = new FixedPattern(movie.width());
    TemporalMedian still = new TemporalMedian(movie, maps, progress);
    if (TestPattern.matches(i -> still.values[i], still.width, still.height)) {
      return NONE;
    }
    double sigma = Math.min(LEAST_SIGMA_NM / pixelSize, MOST_SIGMA);
    new Lines(still, true, sigma).find(pattern.hot, pattern.cold);
    new Lines(still, false, sigma).find(pattern.hot, pattern.cold);
    pattern.cold.andNot(pattern.hot);
    pattern.hot.stream().forEach(pixel -> still.values[pixel] = Float.NaN);
    pattern.cold.stream().forEach(pixel -> still.values[pixel] = Float.NaN);
    // A single frame cannot tell a flaw from an EMCCD's noise. Its fit can, and finds them again.
    BitSet hot = still.isMedian() ? pattern.hot : new BitSet();
    new Clusters(still, sigma, new RingZones(TYPICAL_SIGMA_NM / pixelSize)).find(hot, pattern.cold);
    return pattern;
  }
}
