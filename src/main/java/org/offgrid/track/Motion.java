package org.offgrid.track;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.math.ChiSquare;
import org.offgrid.math.Quantiles;

/** How the spots of a sample move between the planes: all together, and each on its own. */
final class Motion {
  /** How unlikely the scatter of a spot's places must be, in standard deviations. */
  private static final double DEVIATIONS = 3;

  // So many spots must move. A few seem to, since they have a faint neighbour.
  private static final int LEAST_MOVING = 3;
  private static final double LEAST_MOVING_SHARE = 0.08;

  // A shared shift counts from this many standard errors, and from this many nm.
  private static final double SHIFT_DEVIATIONS = 4.5;
  private static final double LEAST_SHIFT = 2;

  private static final int LEAST_SPOTS = 8;

  /** In nm. Less could hide in the noise. */
  private static final double LEAST_HEIGHT_CHANGE = 5;

  /** In nm, by axis and plane. Null if there is none. */
  final double[][] shifts;

  /** In nm: the typical step of the spots that move, or 0 if too few do. */
  final double step;

  Motion(List<Sighting> spots, int planes) {
    shifts = sharedShifts(spots, planes);
    Quantiles steps = new Quantiles();
    for (Sighting spot : spots) {
      double own = stepOf(spot);
      if (own > 0) {
        steps.add(own);
      }
    }
    step =
        steps.size() >= Math.max(LEAST_MOVING, LEAST_MOVING_SHARE * spots.size())
            ? steps.median()
            : 0;
  }

  /**
   * The standard deviation in nm by which heights change from sweep to sweep, beyond their noise.
   * It goes by the larger changes, and is infinite if too few spots last.
   */
  static double heightChange(List<Sighting> earlier, HeightFit ratios, Conditions conditions) {
    List<Sighting> lasting = new ArrayList<>(earlier);
    lasting.removeIf(spot -> spot.partner == null);
    if (lasting.size() < LEAST_SPOTS) {
      return Double.POSITIVE_INFINITY;
    }
    Quantiles changes = new Quantiles();
    Quantiles errors = new Quantiles();
    for (Sighting spot : lasting) {
      double[] light = spot.light(conditions);
      double later = ratios.fit(spot.partner.planes, spot.partner.light(conditions), 0).z;
      changes.add(Math.abs(later - ratios.fit(spot.planes, light, 0).z));
      errors.add(ratios.error(spot.planes, light));
    }
    double excess = Math.pow(changes.quantile(0.9) / 1.645, 2) - 2 * Math.pow(errors.median(), 2);
    return Math.sqrt(Math.max(excess, LEAST_HEIGHT_CHANGE * LEAST_HEIGHT_CHANGE));
  }

  private static double[][] sharedShifts(List<Sighting> spots, int planes) {
    double[][] shifts = new double[2][planes];
    boolean found = false;
    for (int axis = 0; axis < 2; axis++) {
      for (int k = 1; k < planes; k++) {
        double[] move = sharedMove(spots, axis, k - 1, k);
        shifts[axis][k] = shifts[axis][k - 1] + move[0];
        found |= isClear(move) || isClear(sharedMove(spots, axis, 0, k));
      }
    }
    return found ? shifts : null;
  }

  private static boolean isClear(double[] move) {
    return Math.abs(move[0]) > Math.max(LEAST_SHIFT, SHIFT_DEVIATIONS * move[1]);
  }

  /** The median move from one plane to another, and its standard error. */
  private static double[] sharedMove(List<Sighting> spots, int axis, int from, int to) {
    Quantiles moves = new Quantiles();
    Quantiles noise = new Quantiles();
    for (Sighting spot : spots) {
      if (spot.placeWeights[from] > 0 && spot.placeWeights[to] > 0) {
        moves.add(spot.places[axis][to] - spot.places[axis][from]);
        noise.add(Math.sqrt(1 / spot.placeWeights[from] + 1 / spot.placeWeights[to]));
      }
    }
    if (moves.size() < LEAST_SPOTS) {
      return new double[2];
    }
    double spread = Math.max(moves.spread(), noise.median());
    return new double[] {moves.median(), Quantiles.MEDIAN_ERROR * spread / Math.sqrt(moves.size())};
  }

  /** The step of the random walk that would scatter a spot's places so. 0 if noise can. */
  private double stepOf(Sighting spot) {
    double[] weights = spot.placeWeights;
    double total = 0;
    double chiSquare = 0;
    double perStep = 0;
    int freedom = -2;
    for (int k = 0; k < weights.length; k++) {
      total += weights[k];
      freedom += weights[k] > 0 ? 2 : 0;
      for (int j = 0; j < k; j++) {
        for (int axis = 0; axis < 2; axis++) {
          double move = spot.places[axis][k] - spot.places[axis][j];
          move -= shifts == null ? 0 : shifts[axis][k] - shifts[axis][j];
          chiSquare += weights[j] * weights[k] * move * move;
          perStep += weights[j] * weights[k] * (k - j);
        }
      }
    }
    double evidence = Math.min(chiSquare / total, spot.mostEvidence);
    return freedom > 0 && evidence > ChiSquare.limit(freedom, DEVIATIONS)
        ? Math.sqrt((chiSquare - freedom * total) / perStep)
        : 0;
  }
}
