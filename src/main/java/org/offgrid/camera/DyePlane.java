package org.offgrid.camera;

import java.util.Arrays;
import java.util.BitSet;
import org.offgrid.math.Quantiles;

/** One exposure of a layer of dye, on its way from noisy counts to smooth light. */
final class DyePlane {
  /** Under this share of the bright parts' light, a small error of the offset would shift z. */
  private static final double DARK_SHARE = 0.1;

  private static final double BRIGHT_QUANTILE = 0.9;

  /** A pixel so many standard deviations from its neighbours is a defect or a speck. */
  private static final double ODD_DEVIATIONS = 6;

  /** Noise gives its highest value to fewer pixels than this share; a ceiling gives it to more. */
  private static final double SATURATED_SHARE = 0.001;

  private static final int LEAST_SATURATED = 9;

  /** Values within this share of the highest are just under it. */
  private static final double TOP_SHARE = 0.01;

  private static final int[] RADII = {2, 3, 4, 6, 8};
  private static final int SAMPLES = 20_000;

  /** In ADU above the offset: the light of the bright parts, and the noise of a pixel. */
  final double level;

  double noise;

  /** The light in ADU above the offset. */
  float[] values;

  /** The standard error of the smoothed light. */
  double error;

  private final int width;
  private final int height;
  private final int stride;

  DyePlane(double[] adu, int width, double offset) {
    this.width = width;
    height = adu.length / width;
    stride = adu.length / SAMPLES | 1;
    values = new float[adu.length];
    Quantiles levels = new Quantiles();
    Quantiles bends = new Quantiles();
    for (int i = 0; i < adu.length; i++) {
      values[i] = (float) (adu[i] - offset);
    }
    for (int i = 0; i < adu.length; i += stride) {
      levels.add(values[i]);
    }
    level = levels.quantile(BRIGHT_QUANTILE);
    for (int i = 1; i + 1 < adu.length; i += stride) {
      if (values[i] > DARK_SHARE * level) {
        bends.add((values[i - 1] - 2 * values[i] + values[i + 1]) / Math.sqrt(6));
      }
    }
    noise = bends.spread();
  }

  /** Whether pixels pile up at the highest value, as they do at a camera's ceiling. */
  boolean isSaturated() {
    float highest = Float.NEGATIVE_INFINITY;
    for (float value : values) {
      highest = value > highest ? value : highest;
    }
    int atTop = 0;
    int justUnder = 0;
    for (float value : values) {
      atTop += value == highest ? 1 : 0;
      justUnder += value < highest && value > (1 - TOP_SHARE) * highest ? 1 : 0;
    }
    // Hot pixels, and a field that was drawn and not recorded, have no values just under theirs.
    return justUnder > 0
        && 2 * atTop > justUnder
        && atTop > Math.max(LEAST_SATURATED, SATURATED_SHARE * values.length);
  }

  /** Replaces single odd pixels by their neighbours' median, and marks those that stay dark. */
  void mend(BitSet dark) {
    float[] raw = values.clone();
    float[] around = new float[9];
    double odd = ODD_DEVIATIONS * noise;
    for (int i = 0; i < raw.length; i++) {
      int beside = i % width == 0 ? Math.min(i + 1, raw.length - 1) : i - 1;
      if (!(Math.abs(raw[i] - raw[beside]) <= odd && raw[i] > DARK_SHARE * level)) {
        float median = medianAround(raw, i % width, i / width, around);
        values[i] = Math.abs(raw[i] - median) <= odd ? raw[i] : median;
        if (!(median > DARK_SHARE * level)) {
          dark.set(i);
        }
      }
    }
  }

  private float medianAround(float[] raw, int x, int y, float[] around) {
    int count = 0;
    for (int row = Math.max(0, y - 1); row <= Math.min(y + 1, height - 1); row++) {
      for (int column = Math.max(0, x - 1); column <= Math.min(x + 1, width - 1); column++) {
        float value = raw[row * width + column];
        around[count++] = Float.isFinite(value) ? value : 0;
      }
    }
    Arrays.sort(around, 0, count);
    return around[count / 2];
  }

  /** From here on the values and their errors are in this unit, not in ADU. */
  void divideBy(double unit) {
    noise /= unit;
    for (int i = 0; i < values.length; i++) {
      values[i] /= (float) unit;
    }
  }

  /**
   * Smooths as far as predicts each pixel best from the others, and returns the radius.
   *
   * @param doubtful pixels near dark ones, which have no say in the choice
   */
  int smooth(BitSet doubtful) {
    float[] raw = values;
    double least = Double.POSITIVE_INFINITY;
    int chosen = 0;
    error = noise;
    for (int radius : RADII) {
      if (2 * radius >= Math.min(width, height)) {
        break;
      }
      ParabolaFilter filter = new ParabolaFilter(radius);
      float[] smooth = filter.apply(raw, width);
      double misses = 0;
      for (int i = 0; i < raw.length; i++) {
        misses += doubtful.get(i) ? 0 : (raw[i] - smooth[i]) * (raw[i] - smooth[i]);
      }
      misses /= Math.pow(1 - filter.ownWeight(), 2);
      if (misses >= least) {
        break;
      }
      least = misses;
      values = smooth;
      chosen = radius;
      error = noise * Math.sqrt(filter.ownWeight());
    }
    return chosen;
  }

  static int largestRadius() {
    return RADII[RADII.length - 1];
  }
}
