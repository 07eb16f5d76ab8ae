package org.offgrid.track;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.math.ChiSquare;
import org.offgrid.math.Quantiles;
import org.offgrid.optics.BleachingRate;

/**
 * The light that lasting emitters lose from one sweep to the next. Those that turn off or on have
 * no say, so a movie whose molecules only become fewer shows none.
 */
final class LastingSpots {

  /** Less than this share at each exposure shifts z by a third of a nm. */
  private static final double LEAST = 0.001;

  // Two sweeps show an emitter alike if their ratio is the same in all planes, within these.
  private static final double ALIKE_DEVIATIONS = 2.5;
  private static final double ALIKE_ALLOWANCE = 0.015;

  /** The spots, of both sweeps, that were on for both. */
  final List<Sighting> lasting = new ArrayList<>();

  /** The share lost at each exposure. 0 if the data cannot tell. */
  final double share;

  LastingSpots(List<Sighting> earlier, int planes) {
    List<Double> losses = new ArrayList<>();
    Quantiles noise = new Quantiles();
    for (Sighting spot : earlier) {
      if (spot.partner != null && areAlike(spot.planes, spot.partner.planes)) {
        lasting.add(spot);
        lasting.add(spot.partner);
        losses.add(Math.log(spot.planes.total() / spot.partner.planes.total()));
        noise.add(Math.hypot(1 / spot.planes.strength(), 1 / spot.partner.planes.strength()));
      }
    }
    double[] each = losses.stream().mapToDouble(loss -> loss / planes).toArray();
    share = new BleachingRate(each, noise.median() / planes).ifClear(LEAST);
  }

  private static boolean areAlike(PlaneCounts first, PlaneCounts second) {
    double ratio = second.total() / first.total();
    double chiSquare = 0;
    for (int k = 0; k < first.counts.length; k++) {
      double allowed = ALIKE_ALLOWANCE * second.counts[k];
      double variance = second.variances[k] + ratio * ratio * first.variances[k];
      chiSquare +=
          Math.pow(second.counts[k] - ratio * first.counts[k], 2) / (variance + allowed * allowed);
    }
    return chiSquare < ChiSquare.limit(first.counts.length - 1, ALIKE_DEVIATIONS);
  }
}
