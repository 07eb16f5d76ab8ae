package org.offgrid.track;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.math.Quantiles;
import org.offgrid.text.Numbers;

/**
 * The light that lasting emitters lose from one sweep to the next. Those that turn off or on have
 * no say, so a movie whose molecules only become fewer shows none.
 */
final class Bleaching {
  private static final int LEAST_SPOTS = 5;

  /** A loss counts from this many standard errors. */
  private static final double DEVIATIONS = 3.5;

  /** Less than this share at each exposure shifts z by a third of a nm. */
  private static final double LEAST = 0.001;

  private static final double MOST = 0.5;

  // Two sweeps show an emitter alike if their ratio is the same in all planes, within these.
  private static final double ALIKE_DEVIATIONS = 2.5;
  private static final double ALIKE_ALLOWANCE = 0.015;

  /** Losses further from the median than this many spreads are left out of the mean. */
  private static final double CLIP = 2.5;

  /** The spots, of both sweeps, that were on for both. */
  final List<Sighting> lasting = new ArrayList<>();

  /** The share lost at each exposure. 0 if the data cannot tell. */
  final double share;

  Bleaching(List<Sighting> earlier, int planes) {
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
    Quantiles all = Quantiles.of(losses, loss -> loss);
    double median = all.median();
    double spread = Math.max(all.spread(), noise.median());
    losses.removeIf(loss -> !(Math.abs(loss - median) < CLIP * spread));
    double mean = losses.stream().mapToDouble(loss -> loss).average().orElse(0);
    double found = Math.min(MOST, -Math.expm1(-mean / planes));
    boolean clear = mean > DEVIATIONS * spread / Math.sqrt(losses.size());
    share = losses.size() >= LEAST_SPOTS && clear && found >= LEAST ? Numbers.round(found, 3) : 0;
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
    return chiSquare < HeightFit.chiSquareLimit(first.counts.length - 1, ALIKE_DEVIATIONS);
  }
}
