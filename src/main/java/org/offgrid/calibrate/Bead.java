package org.offgrid.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** One bead as measured in one frame. Lengths are in nm and light is in camera counts. */
final class Bead {
  private static final double SAME_HEIGHT = 5;

  /** Counted from 1. */
  final int frame;

  final double x;
  final double y;
  final double sigma;

  /** About the relative difference between the widths along the long and the short axis. */
  final double elongation;

  /** The light in each plane, without the background. */
  final double[] counts;

  /** The standard error of each of {@link #counts}. */
  final double[] errors;

  final double total;

  /** The standard error of the total, as a share of it. */
  final double noise;

  Bead(
      int frame,
      double x,
      double y,
      double sigma,
      double elongation,
      double[] counts,
      double[] errors) {
    this.frame = frame;
    this.x = x;
    this.y = y;
    this.sigma = sigma;
    this.elongation = elongation;
    this.counts = counts;
    this.errors = errors;
    total = Arrays.stream(counts).sum();
    noise = Math.sqrt(Arrays.stream(errors).map(e -> e * e).sum()) / total;
  }

  static double[] each(List<Bead> beads, ToDoubleFunction<Bead> value) {
    return beads.stream().mapToDouble(value).toArray();
  }

  /** How many beads there are if those at one place and height z count once. */
  static int distinct(List<Bead> beads, double[] z) {
    List<Integer> firsts = new ArrayList<>();
    for (int b = 0; b < z.length; b++) {
      Bead bead = beads.get(b);
      double height = z[b];
      if (firsts.stream()
          .noneMatch(i -> bead.isNear(beads.get(i)) && Math.abs(z[i] - height) < SAME_HEIGHT)) {
        firsts.add(b);
      }
    }
    return firsts.size();
  }

  /** This bead with each plane's light divided by a factor. */
  Bead over(IntToDoubleFunction factor) {
    return new Bead(
        frame,
        x,
        y,
        sigma,
        elongation,
        Calibration.tabulate(counts.length, k -> counts[k] / factor.applyAsDouble(k)),
        Calibration.tabulate(counts.length, k -> errors[k] / factor.applyAsDouble(k)));
  }

  boolean isNear(Bead other) {
    return Math.abs(x - other.x) < 2 * sigma && Math.abs(y - other.y) < 2 * sigma;
  }

  double share(int plane) {
    return counts[plane] / total;
  }
}
