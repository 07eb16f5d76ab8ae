package org.offgrid.camera;

import java.util.BitSet;
import org.offgrid.image.Box;

/**
 * The shape of the background in a field with sharp edges: the still without its spots and its
 * noise. It keeps each edge to the pixel, and is smooth elsewhere. Its unit is the still's.
 */
public final class FixedLight {
  private static final double DEVIATIONS = 3;

  /** Pixels whose openings differ by less than this many times the noise see the same light. */
  private static final double ALIKE = 1.5;

  // On an edge the shape is off by about this share of the still's noise, and by more under a spot.
  private static final double ERROR = 0.3;
  private static final double BRIDGED_ERROR = 0.8;

  private static final int SMOOTHING_PASSES = 3;
  private static final int SMOOTHING_ROUNDS = 3;

  private final int width;
  private final int height;
  private final int bin;
  private final Filters filters;
  private final BitSet zone;
  private final float[] shape;

  /** For each bin, how far the shape may be off. */
  private final float[] errors;

  private FixedLight(TemporalMedian still, Edges edges, int bin) {
    this.bin = bin;
    width = still.width;
    height = still.height;
    filters = new Filters(width, height);
    zone = edges.zone(2);
    Opening ground = new Opening(still, bin);
    shape = bridged(ground);
    errors = new float[binOf(width - 1, height - 1) + 1];
    for (int i = zone.nextSetBit(0); i >= 0; i = zone.nextSetBit(i + 1)) {
      float level = meanOfAlike(ground, i);
      shape[i] = Float.isFinite(level) ? level : shape[i];
    }
    restoreDetail(ground);
    smoothAwayFromEdges();
  }

  /** Null if the still has no edge. The bins are so many pixels wide. */
  static FixedLight of(TemporalMedian still, int bin, RingZones glare) {
    Edges edges = new Edges(still, bin, glare);
    return edges.isEmpty() ? null : new FixedLight(still, edges, bin);
  }

  /** Where the smoothed shape clearly misses the still, as in a sharp corner, takes the still. */
  private void restoreDetail(Opening ground) {
    float[] missed = new float[shape.length];
    for (int i = 0; i < missed.length; i++) {
      missed[i] = ground.bare[i] - shape[i];
    }
    float[] nearby = filters.mean(missed, 1);
    for (int i = zone.nextSetBit(0); i >= 0; i = zone.nextSetBit(i + 1)) {
      float noise = ground.noise(i);
      if (Math.abs(missed[i]) > DEVIATIONS * noise
          || Math.abs(nearby[i]) > DEVIATIONS * noise / 3 && !Float.isNaN(missed[i])) {
        shape[i] = ground.bare[i];
      }
      int at = binOf(i % width, i / width);
      double error = (Float.isNaN(missed[i]) ? BRIDGED_ERROR : ERROR) * noise;
      errors[at] = (float) Math.max(errors[at], error);
    }
  }

  /** Fills the holes with the opening, raised by as much as the light around them lies over it. */
  private float[] bridged(Opening ground) {
    float[] clean = ground.bare;
    float[] opened = ground.level;
    float[] filled = new float[clean.length];
    float lowest = Float.MAX_VALUE;
    for (int i = 0; i < filled.length; i++) {
      filled[i] = clean[i] - opened[i];
      lowest = Math.min(lowest, opened[i]);
    }
    float[] lift = filters.mean(filled, 3 * bin);
    for (int i = 0; i < filled.length; i++) {
      float guess = Float.isFinite(opened[i]) ? opened[i] : lowest;
      filled[i] = !Float.isNaN(clean[i]) ? clean[i] : guess + (lift[i] > 0 ? lift[i] : 0);
    }
    return filled;
  }

  /** The light at a pixel from those nearby on its own contour, which may bend or turn a corner. */
  private float meanOfAlike(Opening ground, int i) {
    float[] clean = ground.bare;
    float[] opened = ground.level;
    double range = ALIKE * ground.noise(i);
    int x = i % width;
    int y = i / width;
    int reach = 3 * bin;
    double sum = 0;
    double total = 0;
    for (int row = Math.max(0, y - reach); row <= Math.min(y + reach, height - 1); row++) {
      int end = row * width + Math.min(x + reach, width - 1);
      for (int j = row * width + Math.max(0, x - reach); j <= end; j++) {
        double gap = opened[j] - opened[i];
        double weight = range - Math.abs(gap);
        if (weight > 0 && !Float.isNaN(clean[j])) {
          sum += weight * clean[j];
          total += weight;
        }
      }
    }
    return (float) (sum / total);
  }

  /** Smooths what the last round has left as well, so that a hill keeps its top. */
  private void smoothAwayFromEdges() {
    float[] rough = shape.clone();
    for (int round = 0; round < SMOOTHING_ROUNDS; round++) {
      float[] part = rough.clone();
      for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
        float[] mean = filters.mean(part, bin);
        for (int i = 0; i < part.length; i++) {
          part[i] = zone.get(i) ? part[i] : mean[i];
        }
      }
      for (int i = 0; i < part.length; i++) {
        shape[i] = round == 0 ? part[i] : shape[i] + part[i];
        rough[i] -= part[i];
      }
    }
  }

  private int binOf(int x, int y) {
    return y / bin * ((width + bin - 1) / bin) + x / bin;
  }

  /** Whether an edge passes through a box. */
  public boolean crosses(Box box) {
    for (int y = box.top; y < box.bottom; y += bin) {
      int next = zone.nextSetBit(y * width + box.left);
      if (next >= 0 && next < y * width + box.right) {
        return true;
      }
    }
    return false;
  }

  /** Writes a box's rows one after the other, less their lowest value. */
  public void copy(Box box, double[] target) {
    double lowest = Double.POSITIVE_INFINITY;
    for (int y = box.top, k = 0; y < box.bottom; y++) {
      for (int i = y * width + box.left; i < y * width + box.right; i++) {
        target[k++] = shape[i];
        lowest = Math.min(lowest, shape[i]);
      }
    }
    for (int k = 0; k < box.area(); k++) {
      target[k] -= lowest;
    }
  }

  /** How far the shape may be off around a pixel. */
  public double errorAt(int x, int y) {
    return errors[binOf(x, y)];
  }
}
