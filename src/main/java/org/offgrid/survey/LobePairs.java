package org.offgrid.survey;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.fit.Clump;
import org.offgrid.math.Quantiles;

/** Notices spots that come in like pairs at one distance, as a double-helix PSF's lobes do. */
final class LobePairs {
  // In PSF widths.
  private static final double LEAST_DISTANCE = 2.5;
  private static final double MOST_DISTANCE = 14;

  private static final double MOST_BRIGHTNESS_RATIO = 1.7;

  /** Distances within this share of their median are one. */
  private static final double SAME_DISTANCE = 0.15;

  private static final int LEAST_SPOTS = 20;

  /** Random points have under a quarter in such pairs, at any density. */
  private static final double LEAST_SHARE = 0.5;

  private final List<Double> distances = new ArrayList<>();
  private int spots;

  /** Takes the spots of a patch, for a PSF of the given width in nm. */
  void add(List<Clump> clumps, double width) {
    for (Clump clump : clumps) {
      Clump nearest = null;
      double least = MOST_DISTANCE * width;
      for (Clump other : clumps) {
        double distance = other.brightest().lateralDistance(clump.brightest());
        if (other != clump && distance < least) {
          least = distance;
          nearest = other;
        }
      }
      spots++;
      if (nearest != null
          && least > LEAST_DISTANCE * width
          && Math.abs(Math.log(nearest.amplitude / clump.amplitude))
              < Math.log(MOST_BRIGHTNESS_RATIO)) {
        distances.add(least);
      }
    }
  }

  void addAll(LobePairs other) {
    distances.addAll(other.distances);
    spots += other.spots;
  }

  boolean isLikely() {
    double usual = Quantiles.of(distances, distance -> distance).median();
    long alike =
        distances.stream()
            .filter(distance -> Math.abs(distance / usual - 1) < SAME_DISTANCE)
            .count();
    return spots >= LEAST_SPOTS && alike >= LEAST_SHARE * spots;
  }
}
