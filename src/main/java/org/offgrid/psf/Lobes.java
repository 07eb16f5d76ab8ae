package org.offgrid.psf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.image.GaussianBlur;
import org.offgrid.image.Plane;

/** Where a Gaussian filter peaks on the spots of a PSF, for a few shapes that stand for all. */
final class Lobes {
  /**
   * The cosine between neighbouring shapes. With fewer, none stands for the most blurred spots,
   * which are then fitted as a ring of pieces.
   */
  private static final double LIKENESS = 0.97;

  /** A lobe reaches this share of the brightest. */
  private static final double LEAST_HEIGHT = 0.6;

  /** A little wider than the sharpest core, to suit the blurred ones too. */
  private static final double FILTER_WIDTHS = 1.25;

  final List<Lobe> all = new ArrayList<>();

  /** In nm. */
  final double filterWidth;

  /** The least share of a spot's signal-to-noise ratio that the filter keeps. */
  final double efficiency;

  /**
   * The lowest shape that a search starts from. A pupil's lowest is that of the many molecules on
   * the coverslip. That of beads is an end of their range, which can take two spots for one.
   */
  final int firstRank;

  private final SampledPsf psf;
  private int shapes;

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
    firstRank = shapes == 1 || psf.hasPupil() ? 0 : 1;
  }

  /** Returns the filter's efficiency. */
  private double addLobes(int slice, double[] image) {
    int side = psf.core.side;
    double sigma = filterWidth / psf.pixelSize();
    GaussianBlur blur = new GaussianBlur(sigma, sigma, GaussianBlur.FULL_REACH);
    float[][] blurred = blur.of(GaussianBlur.rows(psf.core.image(slice, 0, 0), side));
    Plane filtered = new Plane(side, side);
    Arrays.setAll(filtered.values, i -> blurred[i / side][i % side]);
    double highest = StatUtils.max(filtered.values);
    for (int peak : filtered.peaks(LEAST_HEIGHT * highest)) {
      int x = peak % side;
      int y = peak / side;
      double across =
          TirfSearch.vertex(filtered.at(x - 1, y), filtered.at(x, y), filtered.at(x + 1, y));
      double down =
          TirfSearch.vertex(filtered.at(x, y - 1), filtered.at(x, y), filtered.at(x, y + 1));
      all.add(new Lobe(shapes, slice, x + across + 1 - side / 2.0, y + down + 1 - side / 2.0));
    }
    return highest / Math.sqrt(blur.squared().sum()) / MathArrays.safeNorm(image);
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
