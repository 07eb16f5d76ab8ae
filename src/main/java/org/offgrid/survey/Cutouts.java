package org.offgrid.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.image.Box;
import org.offgrid.psf.pupil.Cutout;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Spike;

/**
 * Cuts the spots with the most room out of a fitted patch, with their neighbours' light taken out.
 */
final class Cutouts {
  /** Weaker spots tell little, and may be noise. */
  private static final double LEAST_STRENGTH = 10;

  /** In spreads: the errors of a nearer neighbour would pass for a spot's shape. */
  private static final double LEAST_ROOM = 3;

  final List<Cutout> all = new ArrayList<>();

  /** For each, the chi-square of a pixel that the patch's own fit leaves. */
  final List<Double> misfits = new ArrayList<>();

  private final NoisyFitter fitter;
  private final Layout layout;
  private final float[] own;

  /**
   * At most so many, with windows of a radius in pixels. The field is the frame's width and height
   * in pixels.
   */
  Cutouts(NoisyFitter fitter, Instrument instrument, int most, int radius, int[] field) {
    this.fitter = fitter;
    layout = fitter.exposure.layout;
    own = layout.newSignal();
    double pixel = instrument.pixelSize();
    Map<Spike, Double> room = new HashMap<>();
    List<Spike> spikes = new ArrayList<>();
    for (Spike spike : fitter.estimate().spikes()) {
      room.put(
          spike,
          fitter.estimate().spikes().stream()
              .filter(other -> other != spike)
              .mapToDouble(spike::lateralDistance)
              .min()
              .orElse(Double.MAX_VALUE));
      double x = spike.position(0) / pixel;
      double y = spike.position(1) / pixel;
      double edge = Math.min(Math.min(x, layout.width - x), Math.min(y, layout.height - y)) * pixel;
      if (Math.min(edge, room.get(spike)) > LEAST_ROOM * instrument.psf.spread()
          && spike.amplitude() * spike.atomNorm() > LEAST_STRENGTH
          && !fitter.exposure.isIgnored(x, y)) {
        spikes.add(spike);
      }
    }
    spikes.sort(Comparator.comparingDouble(spike -> -room.get(spike)));
    for (Spike spike : spikes.subList(0, Math.min(most, spikes.size()))) {
      cut(spike, spike.position(0) / pixel, spike.position(1) / pixel, radius, field);
    }
  }

  private void cut(Spike spike, double x, double y, int radius, int[] field) {
    Arrays.fill(own, 0);
    spike.atom().addTo(own, spike.amplitude());
    spike.atom().addSkirt(spike.position(), own, spike.amplitude());
    int side = 2 * radius + 1;
    double[] light = new double[side * side];
    double[] weights = new double[light.length];
    double chiSquare = 0;
    int used = 0;
    for (int at = 0; at < light.length; at++) {
      int column = (int) x + at % side - radius;
      int row = (int) y + at / side - radius;
      if (column >= 0
          && column < layout.width
          && row >= 0
          && row < layout.height
          && !fitter.exposure.isIgnored(row * layout.width + column)) {
        double residual = fitter.exposure.residual(row * layout.width + column);
        weights[at] = 1 / fitter.exposure.model(row * layout.width + column);
        light[at] = residual;
        for (int plane = 0; plane < layout.planes; plane++) {
          light[at] += own[layout.index(column, row, plane)];
        }
        chiSquare += weights[at] * residual * residual;
        used++;
      }
    }
    Box box = fitter.box();
    all.add(
        new Cutout(
                new double[] {x - (int) x - 0.5, y - (int) y - 0.5, 0},
                2 * (box.left + x) / field[0] - 1,
                2 * (box.top + y) / field[1] - 1,
                radius)
            .add(light, weights, 0));
    misfits.add(chiSquare / Math.max(1, used - 5));
  }
}
