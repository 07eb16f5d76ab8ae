package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.math.ChiSquare;
import org.offgrid.math.Quantiles;

/** How far the planes of steady spots depart from every height, beyond their noise. */
final class Scatter {
  private static final int LEAST_SPOTS = 8;

  /** The typical misfit must exceed that of noise by this many of its standard errors. */
  private static final double DEVIATIONS = 4;

  // Relative errors of a plane's light. Less shifts z by under a nm; more leaves no z to speak of.
  private static final double LEAST = 0.005;
  private static final double MOST = 0.5;

  private static final int HALVINGS = 7;

  private final List<Sighting> spots;
  private final HeightFit ratios;
  private final List<double[]> lights = new ArrayList<>();
  private final int planes;

  Scatter(List<Sighting> spots, HeightFit ratios, Conditions conditions, int planes) {
    this.spots = spots;
    this.ratios = ratios;
    this.planes = planes;
    for (Sighting spot : spots) {
      lights.add(spot.light(conditions));
    }
  }

  /** The chi-square of a typical spot, if each plane may be off by the given share. */
  double misfit(double allowance) {
    return Quantiles.of(
            spots.size(), i -> ratios.fit(spots.get(i).planes, lights.get(i), allowance).misfit)
        .median();
  }

  /** The relative error of a plane's light that makes the misfit that of noise. 0 if none does. */
  double size() {
    if (spots.size() < LEAST_SPOTS || planes < 3) {
      return 0;
    }
    double chance = DEVIATIONS * Quantiles.MEDIAN_ERROR / Math.sqrt(spots.size());
    if (!(misfit(LEAST) > ChiSquare.limit(planes - 2, Math.min(chance, 1.5)))) {
      return 0;
    }
    double low = LEAST;
    double high = MOST;
    for (int i = 0; i < HALVINGS; i++) {
      double middle = Math.sqrt(low * high);
      if (misfit(middle) > ChiSquare.limit(planes - 2, 0)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.sqrt(low * high);
  }

  /** Takes into the light what all spots have in common, as wrong plane gains would make it. */
  void removeSharedPart(double allowance) {
    Quantiles[] excess = new Quantiles[planes];
    Arrays.setAll(excess, unused -> new Quantiles());
    for (int i = 0; i < spots.size(); i++) {
      HeightFit.Fit fit = ratios.fit(spots.get(i).planes, lights.get(i), allowance);
      for (int k = 0; k < planes; k++) {
        excess[k].add(spots.get(i).planes.counts[k] / (fit.amplitude * fit.unit(k)));
      }
    }
    for (int k = 0; k < planes; k++) {
      double gain = Math.max(0.01, excess[k].median());
      for (double[] light : lights) {
        light[k] *= gain;
      }
    }
  }
}
