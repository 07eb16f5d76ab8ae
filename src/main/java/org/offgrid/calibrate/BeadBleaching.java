package org.offgrid.calibrate;

import static org.offgrid.calibrate.Calibration.percent;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.math.PointIndex;
import org.offgrid.optics.BleachingRate;
import org.offgrid.setup.Keys;

/**
 * The light that beads lose at each exposure, which would pass for gains and depths. It shows where
 * a bead is seen twice at one angle: in the next frame, or on the way back within a sweep.
 */
final class BeadBleaching {

  /** A loss in a whole sweep that is too small to matter. */
  private static final double SLIGHT = 0.003;

  private final List<Bead> beads;
  private final int planes;

  /** For each bead, the index of its last sighting in an earlier frame, or -1. */
  private final int[] earlier;

  /** The beads come in the order of their frames. */
  BeadBleaching(List<Bead> beads) {
    this.beads = beads;
    planes = beads.get(0).counts.length;
    List<Integer> indices = IntStream.range(0, beads.size()).boxed().collect(Collectors.toList());
    PointIndex<Integer> places =
        new PointIndex<>(indices, b -> beads.get(b).x, b -> beads.get(b).y, 2 * beads.get(0).sigma);
    earlier = new int[beads.size()];
    Arrays.setAll(
        earlier,
        b ->
            places.near(b).stream()
                .filter(other -> beads.get(other).frame < beads.get(b).frame)
                .reduce(-1, Math::max));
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
    double[] losses = areStill ? betweenFrames() : new double[0];
    BleachingRate found =
        new BleachingRate(
            losses.length < BleachingRate.LEAST_PAIRS
                ? withinSweeps(firstOfAngle(setup, planes))
                : losses,
            0);
    double seen = found.share;
    double doubt = SLIGHT / planes + found.doubt;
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
    // A bead that a frame misses counts on as before, unless the frames show different fields.
    Arrays.setAll(
        exposures, b -> earlier[b] < 0 ? 0 : exposures[earlier[b]] + planes * framesSince(b));
    return IntStream.range(0, beads.size())
        .mapToObj(b -> beads.get(b).over(k -> Math.pow(1 - rate, exposures[b] + k)))
        .collect(Collectors.toList());
  }

  private int framesSince(int bead) {
    return beads.get(bead).frame - beads.get(earlier[bead]).frame;
  }

  private double[] betweenFrames() {
    return IntStream.range(0, earlier.length)
        .filter(b -> earlier[b] >= 0 && framesSince(b) == 1)
        .mapToDouble(b -> loss(beads.get(earlier[b]).total, beads.get(b).total, planes))
        .toArray();
  }

  /** From the two planes of one angle that lie farthest apart. */
  private double[] withinSweeps(int[] first) {
    int last =
        IntStream.range(0, planes).boxed().max(Comparator.comparing(k -> k - first[k])).get();
    return beads.stream()
        .filter(bead -> last > first[last])
        .mapToDouble(bead -> loss(bead.counts[first[last]], bead.counts[last], last - first[last]))
        .toArray();
  }

  private static double loss(double before, double after, int exposures) {
    return Math.log(before / after) / exposures;
  }
}
