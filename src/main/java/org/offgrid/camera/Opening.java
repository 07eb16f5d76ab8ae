package org.offgrid.camera;

import org.offgrid.math.Quantiles;

/** What lies under the spots of a still, roughly, and where those spots are. */
final class Opening {
  /** A spot stands out by so many standard deviations of a pixel, in a mean of nine. */
  private static final float SPOT_RISE = 1.3f;

  /** The opening of noise lies about so many standard deviations under its mean. */
  private static final float NOISE_RISE = 2.5f;

  private static final int NOISE_READINGS = 20_000;
  private static final int DIRECTIONS = 12;

  /** The still's opening: it has the edges, but lies under the noise. */
  final float[] level;

  /** The still, with NaN on and around its spots. */
  final float[] bare;

  private final TemporalMedian still;
  private final int width;
  private final int height;
  private final int bin;
  private final Filters filters;

  // The still's variance is a straight function of the level, from its darker half on.
  private double darkLevel;
  private double darkVariance;
  private double slope;

  /** A bin is about as many pixels as a spot is wide at half its height. */
  Opening(TemporalMedian still, int bin) {
    this.still = still;
    this.bin = bin;
    width = still.width;
    height = still.height;
    filters = new Filters(width, height);
    // A square cannot fill the top of a round field, but one that stands on its corner can.
    level = filters.opening(still.values, Edges.SQUARE * bin / 2);
    float[] lower = filters.slantedOpening(still.values, (int) (0.35 * Edges.SQUARE * bin + 0.5));
    for (int i = 0; i < level.length; i++) {
      float upright = level[i];
      level[i] = Math.max(upright, lower[i]);
      lower[i] = Math.min(upright, lower[i]);
    }
    measureNoise();
    float[] rises = rises();
    bare = withoutSpots(rises);
    for (int i = 0; i < level.length; i++) {
      // A corner also reaches part of the way into a spot that lies on an edge.
      if (Float.isNaN(bare[i]) && rises[i] > 0) {
        level[i] = Math.max(lower[i], level[i] - rises[i]);
      }
    }
  }

  /** The still's standard deviation at a pixel. Unlike its grain, it steps with an edge. */
  float noise(int pixel) {
    double variance = darkVariance + slope * (level[pixel] - darkLevel);
    return (float) Math.sqrt(Math.max(variance, darkVariance / 4));
  }

  private void measureNoise() {
    int step = 1 + level.length / NOISE_READINGS;
    Quantiles all = new Quantiles();
    for (int i = 0; i < level.length; i += step) {
      all.add(Float.isFinite(level[i]) ? level[i] : Double.NaN);
    }
    double middle = (all.quantile(0.02) + all.quantile(0.98)) / 2;
    Quantiles[] levels = {new Quantiles(), new Quantiles()};
    Quantiles[] readings = {new Quantiles(), new Quantiles()};
    float[] values = still.values;
    for (int i = 0; i < level.length - width - 1; i += step) {
      int half = level[i] > middle ? 1 : 0;
      levels[half].add(level[i]);
      readings[half].add(
          (values[i] - values[i + 1] - values[i + width] + values[i + width + 1]) / 2);
    }
    darkLevel = levels[0].median();
    darkVariance = Math.pow(Math.max(readings[0].spread(), still.leastNoise()), 2);
    slope = (Math.pow(readings[1].spread(), 2) - darkVariance) / (levels[1].median() - darkLevel);
    slope = slope > 0 ? slope : 0;
  }

  /** How far the still stands over the level, beyond what noise does, in means of nine pixels. */
  private float[] rises() {
    float[] rises = new float[level.length];
    for (int i = 0; i < rises.length; i++) {
      rises[i] = still.values[i] - level[i] - NOISE_RISE * noise(i);
    }
    return filters.mean(rises, 1);
  }

  /**
   * The tip of a lit corner also rises over the opening. A spot does more: it tops the light all
   * around it, or else the lit side of the edge.
   */
  private float[] withoutSpots(float[] rises) {
    float[] result = still.values.clone();
    float[] light = filters.mean(still.values, 1);
    for (int y = 0, i = 0; y < height; y++) {
      for (int x = 0; x < width; x++, i++) {
        float least = SPOT_RISE * noise(i);
        if (!(rises[i] > least && rises[i] > 2 * hill(rises, x, y))) {
          continue;
        }
        if (light[i] > highestAround(light, x, y, bin + 1) + least / 2) {
          blank(result, x, y, 2 * bin - 1);
        } else if (light[i] > highestAround(level, x, y, 3 * bin) + NOISE_RISE * noise(i) + least) {
          blank(result, x, y, bin);
        }
      }
    }
    return result;
  }

  /** The opening also cuts the top off a wide hill, which then rises further out as well. */
  private float hill(float[] rises, int x, int y) {
    int out = bin + 1;
    float across = Math.max(at(rises, x - out, y), at(rises, x + out, y));
    return Math.min(across, Math.max(at(rises, x, y - out), at(rises, x, y + out)));
  }

  private float highestAround(float[] image, int x, int y, int radius) {
    float highest = Float.NEGATIVE_INFINITY;
    for (int k = 0; k < DIRECTIONS; k++) {
      double angle = 2 * Math.PI * k / DIRECTIONS;
      int column = x + (int) Math.round(radius * Math.cos(angle));
      int row = y + (int) Math.round(radius * Math.sin(angle));
      highest = Math.max(highest, at(image, column, row));
    }
    return highest;
  }

  /** Lower than anything where the image is not known. */
  private float at(float[] image, int x, int y) {
    boolean known = x >= 0 && y >= 0 && x < width && y < height;
    return known && Float.isFinite(image[y * width + x]) ? image[y * width + x] : -Float.MAX_VALUE;
  }

  private void blank(float[] image, int x, int y, int radius) {
    for (int row = Math.max(0, y - radius); row <= Math.min(y + radius, height - 1); row++) {
      int half = (int) Math.sqrt(radius * (radius + 1) - (row - y) * (row - y));
      for (int at = Math.max(0, x - half); at <= Math.min(x + half, width - 1); at++) {
        image[row * width + at] = Float.NaN;
      }
    }
  }
}
