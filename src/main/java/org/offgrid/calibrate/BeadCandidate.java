package org.offgrid.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.math.Quantiles;

/** A pixel that may be the centre of a bead. */
final class BeadCandidate {
  /** In standard deviations of the filtered image. */
  private static final double THRESHOLD = 6;

  /** A neighbour under this share of a bead's height does it no harm, and may be its own ring. */
  private static final double FAINT = 0.05;

  /** An equally bright neighbour must be this many PSF widths away. */
  private static final double CLEARANCE = 5.5;

  final int x;
  final int y;
  final double height;
  private boolean crowded;

  private BeadCandidate(int x, int y, double height) {
    this.x = x;
    this.y = y;
    this.height = height;
  }

  /** The clear maxima of an image at the scale of a PSF whose width is given in pixels. */
  static List<BeadCandidate> find(Raster image, double sigma) {
    Raster band = image.smoothed(sigma);
    Raster background = image.smoothed(2 * sigma);
    Arrays.setAll(band.values, i -> band.values[i] - background.values[i]);
    // The second term stands in for the noise where a simulation has none.
    double highest = Arrays.stream(band.values).filter(Double::isFinite).max().orElse(0);
    double threshold = Math.max(THRESHOLD * Quantiles.of(band.values).spread(), 1e-5 * highest);
    List<BeadCandidate> peaks = new ArrayList<>();
    for (int y = 0; y < image.height; y++) {
      for (int x = 0; x < image.width; x++) {
        if (band.at(x, y) > threshold && isMaximum(band, x, y)) {
          peaks.add(new BeadCandidate(x, y, band.at(x, y)));
        }
      }
    }
    markCrowded(peaks, sigma);
    return peaks;
  }

  /** Whether a neighbour's light would spoil a fit. */
  boolean isCrowded() {
    return crowded;
  }

  /** Of equal pixels the first counts. */
  private static boolean isMaximum(Raster band, int x, int y) {
    for (int j = Math.max(0, y - 1); j <= Math.min(band.height - 1, y + 1); j++) {
      for (int i = Math.max(0, x - 1); i <= Math.min(band.width - 1, x + 1); i++) {
        boolean earlier = j < y || (j == y && i < x);
        if (band.at(i, j) > band.at(x, y) || (earlier && band.at(i, j) == band.at(x, y))) {
          return false;
        }
      }
    }
    return true;
  }

  /** The peaks come in order of y. */
  private static void markCrowded(List<BeadCandidate> peaks, double sigma) {
    double farthest = 5 * CLEARANCE * sigma;
    for (int i = 0; i < peaks.size(); i++) {
      BeadCandidate peak = peaks.get(i);
      for (int j = i + 1; j < peaks.size() && peaks.get(j).y - peak.y < farthest; j++) {
        BeadCandidate other = peaks.get(j);
        if (Math.abs(other.x - peak.x) < farthest) {
          peak.crowded |= other.spoils(peak, sigma);
          other.crowded |= peak.spoils(other, sigma);
        }
      }
    }
  }

  /** The rings of a real PSF fall with the cube of the distance. */
  private boolean spoils(BeadCandidate other, double sigma) {
    double ratio = height / other.height;
    return ratio > FAINT
        && Math.hypot(x - other.x, y - other.y) < CLEARANCE * sigma * Math.cbrt(Math.max(1, ratio));
  }
}
