package org.offgrid.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.image.Plane;
import org.offgrid.math.PointIndex;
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
  static List<BeadCandidate> find(Plane image, double sigma) {
    Plane band = image.bandPassed(sigma, 2 * sigma);
    // The second term stands in for the noise where a simulation has none.
    double highest = Arrays.stream(band.values).filter(Double::isFinite).max().orElse(0);
    double threshold = Math.max(THRESHOLD * Quantiles.of(band.values).spread(), 1e-5 * highest);
    List<BeadCandidate> peaks = new ArrayList<>();
    for (int i : band.peaks(threshold)) {
      peaks.add(new BeadCandidate(i % band.width, i / band.width, band.values[i]));
    }
    PointIndex<BeadCandidate> index =
        new PointIndex<>(peaks, peak -> peak.x, peak -> peak.y, 5 * CLEARANCE * sigma);
    for (BeadCandidate peak : peaks) {
      peak.crowded =
          index.near(peak).stream().anyMatch(other -> other != peak && other.spoils(peak, sigma));
    }
    return peaks;
  }

  /** Whether a neighbour's light would spoil a fit. */
  boolean isCrowded() {
    return crowded;
  }

  /** The rings of a real PSF fall with the cube of the distance. */
  private boolean spoils(BeadCandidate other, double sigma) {
    double ratio = height / other.height;
    return ratio > FAINT
        && Math.hypot(x - other.x, y - other.y) < CLEARANCE * sigma * Math.cbrt(Math.max(1, ratio));
  }
}
