package org.offgrid.calibrate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Beads on a sphere that rests on the coverslip. The unknowns are x and y of the contact. */
final class Sphere implements Heights {
  private static final int GRID = 24;
  private static final int MOST_BEADS_FOR_GUESS = 400;

  private final List<Bead> beads;
  private final double radius;
  private final double[] guess;

  Sphere(List<Bead> beads, double radius) {
    this.beads = beads;
    this.radius = radius;
    guess = smoothestContact();
  }

  @Override
  public double[] of(double[] contact) {
    return beads.stream()
        .mapToDouble(
            bead -> radius - Math.sqrt(Math.max(0, radius * radius - squared(bead, contact))))
        .toArray();
  }

  @Override
  public double[] guess() {
    return guess;
  }

  /** The point of a grid around which the beads' light changes most smoothly with distance. */
  private double[] smoothestContact() {
    List<Bead> some = new ArrayList<>();
    for (int i = 0; i < beads.size(); i += 1 + beads.size() / MOST_BEADS_FOR_GUESS) {
      some.add(beads.get(i));
    }
    double[] best = null;
    double least = Double.POSITIVE_INFINITY;
    for (double x : grid(bead -> bead.x)) {
      for (double y : grid(bead -> bead.y)) {
        double[] contact = {x, y};
        some.sort(Comparator.comparingDouble(bead -> squared(bead, contact)));
        double roughness = roughness(some, bead -> Math.log(bead.total));
        for (int k = 0; k < beads.get(0).counts.length; k++) {
          int plane = k;
          roughness += roughness(some, bead -> bead.share(plane));
        }
        if (roughness < least) {
          least = roughness;
          best = contact;
        }
      }
    }
    return best;
  }

  /** Spans the beads and a quarter more on each side. */
  private double[] grid(ToDoubleFunction<Bead> axis) {
    double from = beads.stream().mapToDouble(axis).min().getAsDouble();
    double span = beads.stream().mapToDouble(axis).max().getAsDouble() - from;
    double[] grid = new double[GRID + 1];
    for (int i = 0; i <= GRID; i++) {
      grid[i] = from + span * (1.5 * i / GRID - 0.25);
    }
    return grid;
  }

  /** A logarithm, so that quantities in any unit can be added. */
  private static double roughness(List<Bead> sorted, ToDoubleFunction<Bead> value) {
    double steps = 1e-9;
    for (int i = 1; i < sorted.size(); i++) {
      steps +=
          Math.abs(value.applyAsDouble(sorted.get(i)) - value.applyAsDouble(sorted.get(i - 1)));
    }
    return Math.log(steps);
  }

  private static double squared(Bead bead, double[] contact) {
    return Math.pow(bead.x - contact[0], 2) + Math.pow(bead.y - contact[1], 2);
  }
}
