package org.offgrid.calibrate;

import static org.offgrid.calibrate.Calibration.percent;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.math.Quantiles;
import org.offgrid.setup.Keys;

/**
 * The light that beads lose at each exposure, which would pass for gains and depths. It shows where
 * a bead is seen twice at one angle: in the next frame, or on the way back within a sweep.
 */
final class BeadBleaching {
  private static final int LEAST_PAIRS = 5;

  /** A loss in a whole sweep that is too small to matter. */
  private static final double SLIGHT = 0.003;

  private final List<Bead> beads;
  private final int planes;

  /** For each bead, the index of the same one in the frame before, or -1. */
  private final int[] earlier;

  /** The beads come in the order of their frames. */
  BeadBleaching(List<Bead> beads) {
    this.beads = beads;
    planes = beads.get(0).counts.length;
    Map<Integer, List<Integer>> ofFrame =
        IntStream.range(0, beads.size())
            .boxed()
            .collect(Collectors.groupingBy(b -> beads.get(b).frame));
    earlier = new int[beads.size()];
    Arrays.setAll(
        earlier,
        b ->
            ofFrame.getOrDefault(beads.get(b).frame - 1, Collections.emptyList()).stream()
                .filter(other -> beads.get(b).isNear(beads.get(other)))
                .max(Comparator.naturalOrder())
                .orElse(-1));
  }

  /** For each plane, the first one with the same angle. */
  static int[] firstOfAngle(Setup setup, int planes) {
    double[] angles = setup.angles();
    return IntStream.range(0, planes)
        .map(
            k ->
                angles.length != planes
                    ? k
                    : IntStream.rangeClosed(0, k)
                        .filter(j -> angles[j] == angles[k])
                        .min()
                        .orElse(k))
        .toArray();
  }

  /**
   * The beads as if they did not bleach, by the setup's rate or else by their own.
   *
   * @param areStill whether a bead keeps its height from frame to frame
   */
  List<Bead> undone(Setup setup, boolean areStill, Progress progress) {
    double[] rates = areStill ? betweenFrames() : new double[0];
    rates = rates.length < LEAST_PAIRS ? withinSweeps(firstOfAngle(setup, planes)) : rates;
    double seen = Quantiles.of(rates).median();
    double doubt =
        rates.length < LEAST_PAIRS
            ? Double.POSITIVE_INFINITY
            : SLIGHT / planes + 4 * Quantiles.of(rates).spread() / Math.sqrt(rates.length);
    Optional<Double> given = setup.settings().find(Keys.BLEACHING);
    double rate = given.orElse(seen > doubt ? seen : 0);
    if (Math.abs(rate - Math.max(0, seen)) > doubt) {
      progress.warn(
          "bleaching is "
              + percent(rate)
              + ", but these beads lose "
              + percent(Math.max(0, seen))
              + " at each exposure, so the gains are off. Leave bleaching blank.");
    } else if (rate > 0) {
      progress.inform("Allowed for the beads' loss of " + percent(rate) + " at each exposure.");
    }
    int[] exposures = new int[beads.size()];
    Arrays.setAll(exposures, b -> exposuresBefore(b, exposures));
    return IntStream.range(0, beads.size())
        .mapToObj(b -> beads.get(b).over(k -> Math.pow(1 - rate, exposures[b] + k)))
        .collect(Collectors.toList());
  }

  /** A bead that a frame misses counts on as before, unless the frames show different fields. */
  private int exposuresBefore(int bead, int[] exposures) {
    int frame = beads.get(bead).frame;
    if (earlier[bead] >= 0) {
      return exposures[earlier[bead]] + planes;
    }
    for (int b = bead - 1; b >= 0; b--) {
      if (beads.get(b).isNear(beads.get(bead))) {
        return exposures[b] + planes * (frame - beads.get(b).frame);
      }
    }
    return 0;
  }

  private double[] betweenFrames() {
    return IntStream.range(0, earlier.length)
        .filter(b -> earlier[b] >= 0)
        .mapToDouble(b -> rate(beads.get(earlier[b]).total, beads.get(b).total, planes))
        .toArray();
  }

  /** From the two planes of one angle that lie farthest apart. */
  private double[] withinSweeps(int[] first) {
    int last =
        IntStream.range(0, planes).boxed().max(Comparator.comparing(k -> k - first[k])).get();
    return beads.stream()
        .filter(bead -> last > first[last])
        .mapToDouble(bead -> rate(bead.counts[first[last]], bead.counts[last], last - first[last]))
        .toArray();
  }

  private static double rate(double before, double after, int exposures) {
    return 1 - Math.pow(after / before, 1.0 / exposures);
  }
}
