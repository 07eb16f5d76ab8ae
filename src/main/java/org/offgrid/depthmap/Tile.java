package org.offgrid.depthmap;

import java.util.Arrays;
import org.offgrid.camera.Exposure;
import org.offgrid.camera.Illumination;
import org.offgrid.image.Box;
import org.offgrid.image.HotPixels;
import org.offgrid.movie.Patch;

/** One thread's rectangle of a sweep. Images are indexed by plane, row and column. */
final class Tile {
  /** Only a reading that is this many times the one before it may be a hot pixel. */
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
      if (trust[start + x] == 0 || value > SPIKE_RATIO * last && isHot(plane, x, y, last)) {
        flags[x] = 0;
        row[x] = 0;
      }
      last = value;
    }
  }

  private boolean isHot(int plane, int x, int y, float level) {
    float[] values = exposure.term.counts();
    int start = plane * width * height;
    double around = Math.max(1, x > 0 ? level : values[start + y * width + Math.min(1, width - 1)]);
    return HotPixels.isHot(i -> values[start + i], width, height, x, y, Math.sqrt(around));
  }

  private static void keepUsable(float[] row, float[] usable) {
    for (int x = 0; x < row.length; x++) {
      row[x] *= usable[x];
    }
  }
}
