package org.offgrid.track;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.offgrid.math.ChiSquare;
import org.offgrid.solver.Spike;

/** A glance at a steady fit for the rare spot that blinked. It reads a few pixels of each. */
final class Suspects {
  /** Half the side of the square that is read, in spreads. */
  private static final double APERTURE = 1.3;

  /** How unlikely a suspect's residual is, in standard deviations. */
  private static final double DEVIATIONS = 4;

  private Suspects() {}

  static List<Spike> withNeighbours(FittedField field) {
    Set<Spike> found = new LinkedHashSet<>();
    List<Spike> near = new ArrayList<>();
    double limit = ChiSquare.limit(field.planes, DEVIATIONS);
    double reach = Crowd.LINK * field.spread;
    for (Spike spike : field.steady.estimate().spikes()) {
      if (misfit(field, spike) > limit) {
        field.steady.estimate().collectNear(spike, reach, near);
        near.removeIf(other -> spike.lateralDistance(other) > reach);
        found.add(spike);
        found.addAll(near);
      }
    }
    return new ArrayList<>(found);
  }

  /** The chi-square of the planes' sums around a spike. */
  private static double misfit(FittedField field, Spike spike) {
    double pixel = field.instrument.pixelSize();
    double radius = Math.max(pixel, APERTURE * field.spread);
    int left = (int) Math.max(0, Math.round((spike.position(0) - radius) / pixel));
    int top = (int) Math.max(0, Math.round((spike.position(1) - radius) / pixel));
    int right =
        (int) Math.min(field.layout.width, Math.round((spike.position(0) + radius) / pixel));
    int bottom =
        (int) Math.min(field.layout.height, Math.round((spike.position(1) + radius) / pixel));
    float[] model = field.terms.get(0).model();
    float[] score = field.terms.get(0).score();
    double misfit = 0;
    for (int plane = 0; plane < field.planes; plane++) {
      double residual = 0;
      double expected = Double.MIN_NORMAL;
      for (int y = top; y < bottom; y++) {
        int end = field.layout.index(right, y, plane);
        for (int i = field.layout.index(left, y, plane); i < end; i++) {
          residual += score[i] * model[i];
          expected += model[i];
        }
      }
      double allowed = BlinkTest.ALLOWANCE_IF_NOT * expected;
      misfit += residual * residual / (expected + allowed * allowed);
    }
    return misfit;
  }
}
