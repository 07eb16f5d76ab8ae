package org.offgrid.camera;

import java.util.Arrays;
import java.util.BitSet;
import org.offgrid.image.Plane;
import org.offgrid.image.Saturation;
import org.offgrid.math.Quantiles;

/** One exposure of a layer of dye, on its way from noisy counts to smooth light. */
final class DyePlane {
  /** Under this share of the bright parts' light, a small error of the offset would shift z. */
  private static final double DARK_SHARE = 0.1;

  private static final double BRIGHT_QUANTILE = 0.9;

  /** A pixel so many standard deviations from its neighbours is a defect or a speck. */
  private static final double ODD_DEVIATIONS = 6;

  /** Fewer pixels at the camera's ceiling than this share are hot ones, and are mended. */
  private static final double SATURATED_SHARE = 0.001;

  private static final int LEAST_SATURATED = 9;

  private static final int[] RADII = {2, 3, 4, 6, 8};
  private static final int SAMPLES = 20_011;

  /** In ADU above the offset: the light of the bright parts, and the noise of a pixel. */
  final double level;

  double noise;

  /** Whether many pixels are at the camera's ceiling. */
  final boolean isSaturated;

  /** The light in ADU above the offset. */
  float[] values;

  /** The standard error of the smoothed light. */
  double error;

  private final int width;
  private final int height;

  DyePlane(Plane counts, double offset) {
    width = counts.width;
    height = counts.height;
    double[] adu = counts.values;
    values = new float[adu.length];
    for (int i = 0; i < adu.length; i++) {
      values[i] = (float) (adu[i] - offset);
    }
    level = Quantiles.sampling(adu.length, SAMPLES, i -> values[i]).quantile(BRIGHT_QUANTILE);
    Quantiles bends =
        Quantiles.sampling(
            adu.length - 2,
            SAMPLES,
            i ->
                values[i + 1] > DARK_SHARE * level
                    ? values[i] - 2 * values[i + 1] + values[i + 2]
                    : Double.NaN);
    noise = bends.spread() / Math.sqrt(6);
    // A field that was drawn, and not recorded, has flat tops but no noise beyond rounding.
    double ceiling = noise > 1 ? Saturation.ceiling(counts) : Double.NaN;
    isSaturated =
        Arrays.stream(adu).filter(value -> value == ceiling).count()
            > Math.max(LEAST_SATURATED, SATURATED_SHARE * adu.length);
  }

  /** Replaces single odd pixels by their neighbours' median, and marks those that stay dark. */
  void mend(BitSet dark) {
    float[] raw = values.clone();
    Quantiles around = new Quantiles();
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

  private float medianAround(float[] raw, int x, int y, Quantiles around) {
    around.clear();
    for (int row = Math.max(0, y - 1); row <= Math.min(y + 1, height - 1); row++) {
      for (int column = Math.max(0, x - 1); column <= Math.min(x + 1, width - 1); column++) {
        float value = raw[row * width + column];
        around.add(Float.isFinite(value) ? value : 0);
      }
    }
    return (float) around.ranked(around.size() / 2);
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
