package org.offgrid.psf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** Where a Gaussian filter peaks on the spots of a PSF, for a few shapes that stand for all. */
final class Lobes {
  /** The cosine between neighbouring shapes. */
  private static final double LIKENESS = 0.93;

  /** A lobe reaches this share of the brightest. */
  private static final double LEAST_HEIGHT = 0.6;

  /** A little wider than the sharpest core, to suit the blurred ones too. */
  private static final double FILTER_WIDTHS = 1.25;

  final List<Lobe> all = new ArrayList<>();

  /** In nm. */
  final double filterWidth;

  /** The least share of a spot's signal-to-noise ratio that the filter keeps. */
  final double efficiency;

  private final SampledPsf psf;
  int shapes;

  Lobes(SampledPsf psf) {
    this.psf = psf;
    filterWidth = FILTER_WIDTHS * psf.width();
    double least = 1;
    double[] last = null;
    // On an end of the range, a fit could start in a trap.
    for (int slice = (psf.slices() + 8) / 16; slice < psf.slices(); slice++) {
      float[] stored = psf.core.image(slice, 0, 0);
      double[] image = new double[stored.length];
      Arrays.setAll(image, i -> stored[i]);
      if (last == null || MathArrays.cosAngle(image, last) < LIKENESS) {
        last = image;
        least = Math.min(least, addLobes(slice, image));
        shapes++;
      }
    }
    efficiency = Math.max(least, 0.55);
  }

  /** Returns the filter's efficiency. */
  private double addLobes(int slice, double[] image) {
    int side = psf.core.side;
    double[] filtered = filter(filter(image, side), side);
    double highest = StatUtils.max(filtered);
    for (int y = 1; y < side - 1; y++) {
      for (int x = 1, i = y * side + 1; x < side - 1; x++, i++) {
        if (filtered[i] >= LEAST_HEIGHT * highest && isPeak(filtered, i, side)) {
          double across = TirfSearch.vertex(filtered[i - 1], filtered[i], filtered[i + 1]);
          double down = TirfSearch.vertex(filtered[i - side], filtered[i], filtered[i + side]);
          all.add(new Lobe(shapes, slice, x + across + 1 - side / 2.0, y + down + 1 - side / 2.0));
        }
      }
    }
    return highest / MathArrays.safeNorm(image);
  }

  private static boolean isPeak(double[] values, int i, int side) {
    for (int step : new int[] {1, side - 1, side, side + 1}) {
      if (values[i - step] >= values[i] || values[i + step] > values[i]) {
        return false;
      }
    }
    return true;
  }

  /** Filters the rows with unit norm, and transposes. */
  private double[] filter(double[] image, int side) {
    double sigma = filterWidth / psf.pixelSize();
    double[] taps = new double[side];
    Arrays.setAll(
        taps, i -> Math.exp(-i * i / (2 * sigma * sigma)) / Math.sqrt(Math.sqrt(Math.PI) * sigma));
    double[] result = new double[side * side];
    for (int i = 0; i < result.length; i++) {
      for (int x = 0; x < side; x++) {
        result[i] += taps[Math.abs(x - i / side)] * image[i % side * side + x];
      }
    }
    return result;
  }

  /** One peak of one slice. */
  static final class Lobe {
    /** Counts the slices that stand for all. */
    final int rank;

    final int slice;

    // From the emitter, in pixels.
    final double x;
    final double y;

    Lobe(int rank, int slice, double x, double y) {
      this.rank = rank;
      this.slice = slice;
      this.x = x;
      this.y = y;
    }
  }
}
