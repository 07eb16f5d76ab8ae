package org.offgrid.camera;

import java.util.ArrayList;
import java.util.List;

/**
 * The surroundings of bright spots. Their rings are as thin as tracks and as sharp as edges, but
 * are light, and must not be taken for either.
 */
final class RingZones {
  /**
   * Rings stay under this many times a spot's height over the cube of the distance in PSF widths.
   * An Airy pattern has 1, and saturation hides much of the height.
   */
  private static final double RINGS = 12;

  /** A spot under this many times the noise has no ring that stands out. */
  static final double LEAST_HEIGHT = 100;

  /** Nor is any ring higher than this share of its spot. */
  private static final double MOST_SHARE = 0.15;

  private final double sigma;

  /** The x, y and height of each spot. */
  private final List<double[]> spots = new ArrayList<>();

  /** For a PSF whose width is given in pixels. */
  RingZones(double sigma) {
    this.sigma = sigma;
  }

  void clear() {
    spots.clear();
  }

  void add(int x, int y, double height) {
    spots.add(new double[] {x, y, height});
  }

  /** Whether something of the given height at a pixel may be a ring. */
  boolean covers(int x, int y, double height) {
    for (double[] spot : spots) {
      if (height < MOST_SHARE * spot[2]) {
        double squared = (x - spot[0]) * (x - spot[0]) + (y - spot[1]) * (y - spot[1]);
        double widths = Math.sqrt(squared) / sigma;
        if (height * widths * widths * widths < RINGS * spot[2]) {
          return true;
        }
      }
    }
    return false;
  }
}
