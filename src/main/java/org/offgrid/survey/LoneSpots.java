package org.offgrid.survey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.offgrid.camera.Exposure;
import org.offgrid.fit.Clump;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.image.Box;
import org.offgrid.psf.learn.SpotProfile;
import org.offgrid.solver.Layout;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;

/** Takes the profiles of the spots that stand alone in a fitted patch. */
final class LoneSpots {
  /** In PSF widths. A blurred spot may be fitted by spikes that lie this far from its centre. */
  private static final double MOST_RADIUS = 2.5;

  private static final double EDGE_WIDTHS = 4;

  /** Spots this many widths apart count as lying at different places of the image. */
  private static final double PLACE_WIDTHS = 6;

  /** Weaker spots may be noise. */
  private static final double LEAST_STRENGTH = 8;

  // The background's unevenness around a spot, over the spot's own chi-square: up to what its own
  // skirt can cause, and up to where the background's errors would spoil its shape.
  private static final double LEVEL = 0.25;
  private static final double ROUGH = 4;

  private final Exposure exposure;
  private final Layout layout;
  private final List<Spike> spikes;
  private final List<Clump> clumps;
  private final Box patch;
  private final double pixelSize;
  private final double width;

  /** The background's structure, and all spots but the one that is being measured, by plane. */
  private final float[] others;

  // Summed over the planes.
  private final double[] light;
  private final double[] weights;
  private final double[] background;

  /** For a core of the given width in nm. */
  LoneSpots(NoisyFitter fitter, Box patch, double pixelSize, double width) {
    this.patch = patch;
    this.pixelSize = pixelSize;
    this.width = width;
    exposure = fitter.exposure;
    layout = exposure.layout;
    spikes = fitter.estimate().spikes();
    clumps = Clump.of(fitter.estimate(), width);
    // The fit found the brightest first. Any other order is fair.
    clumps.sort(Comparator.comparingDouble(clump -> clump.centre(0) % pixelSize));
    others = layout.newSignal();
    fitter.background.addStructureTo(others);
    light = new double[layout.width * layout.height];
    weights = new double[light.length];
    background = new double[light.length];
  }

  /**
   * At most so many.
   *
   * @param withSkirts whether to leave the fitted background in where it is nearly level, since it
   *     has taken up some of the skirt. Taken out, no hill of it can pass for a spot's shape
   */
  List<SpotProfile> profiles(int most, boolean withSkirts) {
    render(spikes, 1);
    for (int i = 0; i < layout.size(); i++) {
      background[i % light.length] += exposure.term.model()[i] - others[i];
    }
    List<SpotProfile> profiles = new ArrayList<>();
    double pixels = width / pixelSize;
    for (int i = 0; i < clumps.size() && profiles.size() < most; i++) {
      Clump clump = clumps.get(i);
      double[] centre = {clump.centre(0) / pixelSize, clump.centre(1) / pixelSize};
      double strength = clump.amplitude * clump.brightest().atomNorm();
      if (clump.radius() < MOST_RADIUS * width
          && strength > LEAST_STRENGTH
          && isWhole(centre, EDGE_WIDTHS * pixels)) {
        long column = (long) ((patch.left + centre[0]) / (PLACE_WIDTHS * pixels));
        long row = (long) ((patch.top + centre[1]) / (PLACE_WIDTHS * pixels));
        render(clump.members, -1);
        Box box = SpotProfile.pixelsOf(layout, centre, pixels);
        double unevenness = sumPlanes(box) / (strength * strength);
        if (!withSkirts || unevenness > LEVEL) {
          subtractBackground(box);
        }
        if (unevenness < ROUGH) {
          profiles.add(new SpotProfile(layout, light, weights, centre, pixels, row << 32 | column));
        }
        render(clump.members, 1);
      }
    }
    return profiles;
  }

  private boolean isWhole(double[] centre, double margin) {
    return Math.min(centre[0], layout.width - centre[0]) > margin
        && Math.min(centre[1], layout.height - centre[1]) > margin
        && !exposure.isIgnored(centre[0], centre[1]);
  }

  private void render(List<Spike> some, double sign) {
    for (Spike spike : some) {
      spike.atom().addTo(others, sign * spike.amplitude());
      spike.atom().addSkirt(spike.position(), others, sign * spike.amplitude());
    }
  }

  /** Returns the chi-square by which the background there is not level. */
  private double sumPlanes(Box box) {
    double total = Double.MIN_NORMAL;
    double levels = 0;
    double squares = 0;
    PoissonLikelihood term = exposure.term;
    for (int y = box.top; y < box.bottom; y++) {
      for (int pixel = y * layout.width + box.left; pixel < y * layout.width + box.right; pixel++) {
        double sum = 0;
        double variance = 0;
        double trust = 1;
        for (int i = pixel; i < layout.size(); i += light.length) {
          sum += term.counts()[i] - others[i];
          variance += term.model()[i];
          trust *= term.trust()[i];
        }
        light[pixel] = sum;
        weights[pixel] = trust / variance;
        total += weights[pixel];
        levels += weights[pixel] * background[pixel];
        squares += weights[pixel] * background[pixel] * background[pixel];
      }
    }
    return squares - levels * levels / total;
  }

  private void subtractBackground(Box box) {
    for (int y = box.top; y < box.bottom; y++) {
      for (int pixel = y * layout.width + box.left; pixel < y * layout.width + box.right; pixel++) {
        light[pixel] -= background[pixel];
      }
    }
  }
}
