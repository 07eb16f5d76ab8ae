package org.offgrid.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.fit.Clump;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.math.Matrices;
import org.offgrid.movie.Movie;
import org.offgrid.psf.Psf;
import org.offgrid.psf.pupil.Cutout;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Spike;

/**
 * Cuts the spots with the most room out of a fitted patch, with their neighbours' light taken out.
 * Both a learned PSF and a pupil are fitted to these.
 */
final class LoneSpots {
  /** In PSF widths. A blurred spot may be fitted by spikes that lie this far from its centre. */
  private static final double MOST_RADIUS = 2.5;

  /** In spreads: the errors of a nearer neighbour would pass for a spot's shape. */
  private static final double LEAST_ROOM = 3;

  /** In standard deviations. Weaker spots tell little, and may be noise. */
  private static final double LEAST_STRENGTH = 8;

  // The background's unevenness around a spot, over the spot's own chi-square: up to what its own
  // skirt can cause, and up to where the background's errors would spoil its shape.
  private static final double LEVEL = 0.25;
  private static final double ROUGH = 4;

  final List<Cutout> cutouts = new ArrayList<>();

  /** For each, the chi-square of a pixel that the patch's own fit leaves. */
  final List<Double> misfits = new ArrayList<>();

  private final NoisyFitter fitter;
  private final Layout layout;
  private final Instrument instrument;
  private final Movie movie;

  /** The background less its structure, summed over the planes. */
  private final double[] surface;

  /** The light of the spot in hand. */
  private final float[] own;

  LoneSpots(NoisyFitter fitter, Instrument instrument, Movie movie) {
    this.fitter = fitter;
    this.instrument = instrument;
    this.movie = movie;
    layout = fitter.exposure.layout;
    own = layout.newSignal();
    fitter.background.addStructureTo(own);
    surface =
        MathArrays.ebeSubtract(
            layout.sumOverPlanes(fitter.background.image()), layout.sumOverPlanes(own));
  }

  /**
   * Takes at most so many, in windows of a radius in pixels.
   *
   * @param keepsSurface whether to leave the smooth background in where it is nearly level, since
   *     it has taken up some of the skirt. Taken out, no hill of it can pass for a spot's shape
   */
  LoneSpots cut(int most, int radius, boolean keepsSurface) {
    Psf psf = instrument.psf;
    double room = Math.max(Clump.LINK_WIDTHS * psf.width(), LEAST_ROOM * psf.spread());
    List<Clump> clumps = Clump.linked(fitter.estimate(), room);
    Map<Clump, Double> rooms = new HashMap<>();
    clumps.forEach(clump -> rooms.put(clump, roomOf(clump)));
    clumps.sort(Comparator.comparingDouble(clump -> -rooms.get(clump)));
    for (Clump clump : clumps) {
      double x = clump.centre(0) / psf.pixelSize();
      double y = clump.centre(1) / psf.pixelSize();
      double toEdge = Math.min(Math.min(x, layout.width - x), Math.min(y, layout.height - y));
      boolean isOne =
          psf.tellsZ() ? clump.members.size() == 1 : clump.radius() < MOST_RADIUS * psf.width();
      if (cutouts.size() < most
          && isOne
          && clump.strength() > LEAST_STRENGTH
          && toEdge * psf.pixelSize() > room
          && !fitter.exposure.isIgnored(x, y)) {
        add(clump, x, y, radius, keepsSurface);
      }
    }
    return this;
  }

  private double roomOf(Clump clump) {
    double room = Double.MAX_VALUE;
    Spike brightest = clump.brightest();
    for (Spike other : fitter.estimate().spikes()) {
      double distance = brightest.lateralDistance(other);
      room = distance < room && !clump.members.contains(other) ? distance : room;
    }
    return room;
  }

  private void add(Clump clump, double x, double y, int radius, boolean keepsSurface) {
    Arrays.fill(own, 0);
    for (Spike spike : clump.members) {
      spike.atom().addTo(own, spike.amplitude());
      spike.atom().addSkirt(spike.position(), own, spike.amplitude());
    }
    int side = 2 * radius + 1;
    double[] light = new double[side * side];
    double[] weights = new double[light.length];
    double[] under = new double[light.length];
    double chiSquare = 0;
    int used = 0;
    for (int at = 0; at < light.length; at++) {
      int column = (int) x + at % side - radius;
      int row = (int) y + at / side - radius;
      int pixel = row * layout.width + column;
      if (column >= 0
          && column < layout.width
          && row >= 0
          && row < layout.height
          && !fitter.exposure.isIgnored(pixel)) {
        weights[at] = 1 / fitter.exposure.model(pixel);
        light[at] = fitter.exposure.residual(pixel);
        under[at] = surface[pixel];
        chiSquare += weights[at] * light[at] * light[at];
        used++;
        for (int i = pixel; i < layout.size(); i += surface.length) {
          light[at] += own[i];
        }
      }
    }
    double unevenness =
        Matrices.products(weights, 1, Matrices.filled(under.length, 1), under)[0][0]
            / Math.pow(clump.strength(), 2);
    if (keepsSurface && unevenness <= LEVEL) {
      Matrices.add(light, 1, under);
    }
    if (unevenness < ROUGH) {
      double[] position = {x - (int) x - 0.5, y - (int) y - 0.5, 0};
      double u = 2 * (fitter.box().left + x) / movie.width() - 1;
      double v = 2 * (fitter.box().top + y) / movie.height() - 1;
      cutouts.add(new Cutout(position, u, v, radius).add(light, weights, 0));
      // The spot has taken three coordinates, its light and a level from the pixels.
      misfits.add(chiSquare / Math.max(1, used - 5));
    }
  }
}
