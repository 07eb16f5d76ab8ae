package org.offgrid.depthmap;

import java.util.Arrays;
import org.offgrid.camera.Exposure;
import org.offgrid.camera.Illumination;
import org.offgrid.image.Box;
import org.offgrid.movie.Patch;

/** One thread's rectangle of a sweep. Images are indexed by plane, row and column. */
final class Tile {
  /** A reading so many standard deviations and times above its neighbours is not made by optics. */
  private static final float SPIKE_DEVIATIONS = 6;

  private static final float SPIKE_RATIO = 2;

  final int width;
  final int height;
  final Illumination illumination;

  /** The camera's counts above the dark level. */
  final float[][][] counts;

  /** The variance of a count in the dark. */
  final float[][] pedestal;

  /** The relative illumination. */
  final float[][][] light;

  /** 1 where every plane's reading can be used, else 0, and then the counts are 0 too. */
  final float[][] usable;

  /** Where the tile lies in the image. */
  Box box;

  private final Exposure exposure;

  Tile(Exposure exposure, Illumination illumination) {
    this.exposure = exposure;
    this.illumination = illumination;
    width = exposure.layout.width;
    height = exposure.layout.height;
    int planes = exposure.layout.planes;
    counts = new float[planes][height][width];
    pedestal = image();
    usable = image();
    light = new float[planes][][];
    float[][] even = new float[height][];
    Arrays.fill(even, new float[width]);
    Arrays.fill(even[0], 1);
    Arrays.setAll(light, plane -> illumination.isEven() ? even : image());
  }

  float[][] image() {
    return new float[height][width];
  }

  /** A part of the image in the tile's own coordinates. */
  Box within(Box part) {
    return new Box()
        .set(
            part.left - box.left, part.top - box.top, part.right - box.left, part.bottom - box.top);
  }

  void load(Patch patch) {
    box = patch.box;
    exposure.load(patch);
    for (int y = 0; y < height; y++) {
      Arrays.fill(usable[y], 1);
      for (int x = 0; x < width; x++) {
        pedestal[y][x] = (float) exposure.pedestal[y * width + x];
      }
      if (!illumination.isEven()) {
        readLight(y);
      }
      for (int plane = 0; plane < counts.length; plane++) {
        readRow(plane, y);
      }
      for (float[][] plane : counts) {
        keepUsable(plane[y], usable[y]);
      }
    }
  }

  private void readLight(int y) {
    double down = box.top + y + 0.5;
    for (int x = 0; x < width; x++) {
      double across = box.left + x + 0.5;
      usable[y][x] = illumination.isDark(across, down) ? 0 : 1;
      for (int plane = 0; plane < light.length; plane++) {
        light[plane][y][x] = (float) illumination.at(plane, across, down);
      }
    }
  }

  private void readRow(int plane, int y) {
    float[] values = exposure.term.counts();
    float[] trust = exposure.term.trust();
    float[] row = counts[plane][y];
    float[] dark = pedestal[y];
    int start = exposure.layout.index(0, y, plane);
    float[] flags = usable[y];
    float last = 0;
    for (int x = 0; x < row.length; x++) {
      float value = values[start + x];
      row[x] = value - dark[x];
      float excess = value - SPIKE_RATIO * last;
      boolean isSteep = excess * Math.abs(excess) > SPIKE_DEVIATIONS * SPIKE_DEVIATIONS * last;
      if (trust[start + x] == 0 || isSteep && isSpike(values, start + x, x, y)) {
        flags[x] = 0;
        row[x] = 0;
      }
      last = value;
    }
  }

  /** A hot pixel or a cosmic ray. */
  private boolean isSpike(float[] values, int i, int x, int y) {
    double beside = Math.max(x > 0 ? values[i - 1] : 0, x + 1 < width ? values[i + 1] : 0);
    double over = Math.max(y > 0 ? values[i - width] : 0, y + 1 < height ? values[i + width] : 0);
    double around = Math.max(1, Math.max(beside, over));
    return values[i] > SPIKE_RATIO * around + SPIKE_DEVIATIONS * Math.sqrt(around);
  }

  private static void keepUsable(float[] row, float[] usable) {
    for (int x = 0; x < row.length; x++) {
      row[x] *= usable[x];
    }
  }
}
