package org.offgrid.psf;

import java.util.Arrays;
import org.offgrid.math.Quantiles;

/**
 * Parts a sampled PSF into the core that is fitted and the skirt that is not. The core is what
 * rises above the level at the rim of its window, so that it has the PSF's own slopes and no
 * others.
 */
final class CoreCut {
  /** The share of what a spot tells of its position that the core may leave to the skirt. */
  private static final double LOST_INFORMATION = 0.015;

  /** The background in a pixel, over a spot's photons, for which that share is worked out. */
  private static final double BACKGROUND_SHARE = 0.003;

  /** What still stands at the rim fades over this many widths. An edge would make the loss jump. */
  private static final double FADE_WIDTHS = 1.2;

  static final int MOST_SIDE = 96;

  /** Of the window, in the camera's pixels. */
  final int side;

  private final double fade;

  /** By slice. */
  private final double[] rimLevels;

  /** The radius is {@link #informativeRadius}, and the width is in the camera's pixels. */
  CoreCut(PsfSamples samples, double pixelSize, double radius, double width) {
    double ratio = samples.pixelSize / pixelSize;
    boolean oneShape = samples.count() == 1;
    fade = Math.max(1, (oneShape ? 1 : 2) * FADE_WIDTHS * width);
    side = Math.min(MOST_SIDE, 4 * (int) Math.ceil((2 * radius * ratio + fade) / 4));
    int rim = (int) Math.min((side - fade) / 2 / ratio * samples.oversampling, samples.side / 2);
    rimLevels = new double[samples.count()];
    Arrays.setAll(
        rimLevels, slice -> oneShape ? meanOnCircle(samples, slice, rim) / (ratio * ratio) : 0);
  }

  private static double meanOnCircle(PsfSamples samples, int slice, int radius) {
    int count = 8 * radius;
    double sum = 0;
    for (int i = 0; i < count; i++) {
      long x = samples.side / 2 + Math.round(radius * Math.cos(2 * Math.PI * i / count));
      long y = samples.side / 2 + Math.round(radius * Math.sin(2 * Math.PI * i / count));
      sum += samples.slice(slice)[(int) (y * samples.side + x)];
    }
    return Math.max(0, sum / count);
  }

  double rimLevel(int slice) {
    return rimLevels[slice];
  }

  /** The share of what rises above the rim's level that is core, at an offset along one axis. */
  double share(double offset) {
    double t = Math.max(0, Math.min((side / 2.0 - Math.abs(offset)) / fade, 1));
    return t * t * (3 - 2 * t);
  }

  /** In the samples' pixels: half the side of the square that tells nearly all, in most slices. */
  static double informativeRadius(PsfSamples samples) {
    int side = samples.side;
    Quantiles radii = new Quantiles();
    for (int slice = 0; slice < samples.count(); slice++) {
      float[] values = samples.slice(slice);
      double[] rings = new double[side / 2 + 1];
      for (int y = 1; y < side - 1; y++) {
        for (int x = 1, i = y * side + 1; x < side - 1; x++, i++) {
          double across = values[i + 1] - values[i - 1];
          double down = values[i + side] - values[i - side];
          rings[Math.max(Math.abs(x - side / 2), Math.abs(y - side / 2))] +=
              (across * across + down * down) / (Math.abs(values[i]) + BACKGROUND_SHARE);
        }
      }
      double spare = LOST_INFORMATION * Arrays.stream(rings).sum();
      int ring = rings.length - 1;
      for (; ring > samples.oversampling && rings[ring] < spare; ring--) {
        spare -= rings[ring];
      }
      radii.add((ring + 0.5) / samples.oversampling);
    }
    return radii.quantile(0.75);
  }
}
