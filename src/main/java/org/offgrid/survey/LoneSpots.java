package org.offgrid.survey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.offgrid.camera.Exposure;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.movie.Patch;
import org.offgrid.solver.Box;
import org.offgrid.solver.Layout;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;
import org.offgrid.survey.learn.SpotProfile;

/** Takes the profiles of the spots that stand alone in a fitted patch. */
final class LoneSpots {
  /** In PSF widths. A blurred spot may be fitted by spikes that lie this far from its centre. */
  private static final double MOST_RADIUS = 2.5;

  private static final double EDGE_WIDTHS = 4;

  /** Spots this many widths apart count as lying at different places of the image. */
  private static final double PLACE_WIDTHS = 6;

  /** Weaker spots may be noise. */
  private static final double LEAST_STRENGTH = 8;

  private final Exposure exposure;
  private final Layout layout;

  /** By plane. */
  private final double[] otherSpots;

  // Summed over the planes.
  private final double[] light;
  private final double[] weights;

  private LoneSpots(Exposure exposure) {
    this.exposure = exposure;
    layout = exposure.layout;
    otherSpots = new double[layout.size()];
    light = new double[layout.width * layout.height];
    weights = new double[light.length];
  }

  /** At most so many, for a core of the given width in nm. */
  static List<SpotProfile> of(
      NoisyFitter fitter, Patch patch, double pixelSize, double width, int most) {
    LoneSpots spots = new LoneSpots(fitter.exposure);
    spots.render(fitter.estimate().spikes(), 1);
    List<Clump> clumps = Clump.of(fitter.estimate(), width);
    // The fit found the brightest first. Any other order is fair.
    clumps.sort(Comparator.comparingDouble(clump -> clump.centre(0) % pixelSize));
    List<SpotProfile> profiles = new ArrayList<>();
    double pixels = width / pixelSize;
    for (int i = 0; i < clumps.size() && profiles.size() < most; i++) {
      Clump clump = clumps.get(i);
      double[] centre = {clump.centre(0) / pixelSize, clump.centre(1) / pixelSize};
      if (clump.radius() < MOST_RADIUS * width
          && clump.amplitude * clump.brightest().atomNorm() > LEAST_STRENGTH
          && spots.isWhole(centre, EDGE_WIDTHS * pixels)) {
        long column = (long) ((patch.box.left + centre[0]) / (PLACE_WIDTHS * pixels));
        long row = (long) ((patch.box.top + centre[1]) / (PLACE_WIDTHS * pixels));
        spots.render(clump.members, -1);
        spots.sumPlanes(SpotProfile.pixelsOf(spots.layout, centre, pixels));
        profiles.add(
            new SpotProfile(
                spots.layout, spots.light, spots.weights, centre, pixels, row << 32 | column));
        spots.render(clump.members, 1);
      }
    }
    return profiles;
  }

  private boolean isWhole(double[] centre, double margin) {
    return Math.min(centre[0], layout.width - centre[0]) > margin
        && Math.min(centre[1], layout.height - centre[1]) > margin
        && !exposure.isIgnored(centre[0], centre[1]);
  }

  private void render(List<Spike> spikes, double sign) {
    for (Spike spike : spikes) {
      spike.atom().addTo(otherSpots, sign * spike.amplitude());
      spike.atom().addSkirt(otherSpots, sign * spike.amplitude());
    }
  }

  /** The fitted background stays in the light, since it may have taken up part of the skirt. */
  private void sumPlanes(Box box) {
    PoissonLikelihood term = exposure.term;
    for (int y = box.top; y < box.bottom; y++) {
      for (int pixel = y * layout.width + box.left; pixel < y * layout.width + box.right; pixel++) {
        double sum = 0;
        double variance = 0;
        double trust = 1;
        for (int i = pixel; i < otherSpots.length; i += light.length) {
          sum += term.counts()[i] - otherSpots[i] - exposure.pedestal[pixel];
          variance += term.model()[i];
          trust *= term.trust()[i];
        }
        light[pixel] = sum;
        weights[pixel] = trust / variance;
      }
    }
  }
}
