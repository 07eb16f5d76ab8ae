package org.offgrid.background;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.offgrid.camera.Exposure;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.Spike;

/**
 * The halos of the emitters in a patch that outshine the rest, such as beads. They are fitted in
 * each frame, so they follow a bead that drifts or fades.
 */
final class Halos {
  /** From this peak over the background's noise, an Airy pattern's third ring stands out. */
  private static final double GLARE = 1000;

  // From this one its first ring does, which counts if the spot is so many times the typical one.
  private static final double VISIBLE = 100;
  private static final double OUTSHINING = 8;

  /** A halo ends where an Airy pattern, falling as 1/r^3, averages a third of the noise. */
  private static final double REACH_PER_CUBE_ROOT = 1.2;

  // In PSF widths.
  private static final double LEAST_REACH = 11;
  private static final double MOST_REACH = 40;
  private static final double SAME_EMITTER = 4.5;

  /**
   * With more, bright emitters are the sample, whose rings the PSF and its tolerance answer for.
   */
  private static final int MOST_HALOS = 16;

  /** A spike on the first ring has less than this share of its emitter's light. */
  private static final double RING_SHARE = 0.05;

  private final Exposure exposure;
  private final double sigma;
  private final List<Halo> halos = new ArrayList<>();

  Halos(Exposure exposure, double sigma) {
    this.exposure = exposure;
    this.sigma = sigma;
  }

  boolean isEmpty() {
    return halos.isEmpty();
  }

  /** Call when the model has been set anew. */
  void forget() {
    halos.clear();
  }

  /**
   * Replaces the halos in the model, and returns whether it changed.
   *
   * @param noise the standard deviation of a pixel of background, summed over the planes
   * @param surfaces gives the smooth background of all planes, in a new array
   */
  boolean follow(List<Spike> spikes, double pixelSize, double noise, Supplier<float[]> surfaces) {
    double unit = 2 * Math.PI * sigma * sigma * noise;
    double least = leastAmplitude(spikes, unit);
    List<Spike> glaring = new ArrayList<>();
    for (Spike spike : spikes) {
      if (spike.amplitude() > least) {
        glaring.add(spike);
      }
    }
    if (glaring.isEmpty() && halos.isEmpty()) {
      return false;
    }
    halos.forEach(Halo::remove);
    halos.clear();
    glaring.sort((a, b) -> Double.compare(b.amplitude(), a.amplitude()));
    List<Spike> owners = owners(glaring, sigma * pixelSize);
    for (Spike spike : owners) {
      double widths = REACH_PER_CUBE_ROOT * Math.cbrt(spike.amplitude() / unit);
      double reach = sigma * Math.max(LEAST_REACH, Math.min(widths, MOST_REACH));
      halos.add(
          new Halo(
              exposure,
              spike.position(0) / pixelSize,
              spike.position(1) / pixelSize,
              sigma,
              reach,
              noise * spike.amplitude() / unit));
    }
    float[] rivals = surfaces.get();
    for (Spike spike : spikes) {
      if (owners.stream().anyMatch(owner -> mayBeRingOf(owner, spike, sigma * pixelSize))) {
        spike.atom().addTo(rivals, spike.amplitude());
      }
    }
    for (int plane = 0; plane < exposure.layout.planes; plane++) {
      // Where halos overlap, each first takes some of the others' light.
      for (int sweep = 0; sweep < Math.min(halos.size(), 3); sweep++) {
        for (Halo halo : halos) {
          halo.fit(plane, rivals);
        }
      }
    }
    halos.forEach(halo -> halo.noteLeftover(rivals));
    exposure.term.refresh(0, exposure.layout.size());
    return true;
  }

  /** Of spikes from the brightest down, those that are not on a brighter one's core or rings. */
  private static List<Spike> owners(List<Spike> glaring, double width) {
    List<Spike> owners = new ArrayList<>();
    for (Spike spike : glaring) {
      boolean alone = true;
      for (Spike owner : owners) {
        alone &=
            owner.lateralDistance(spike) > SAME_EMITTER * width
                && !mayBeRingOf(owner, spike, width);
      }
      if (alone) {
        owners.add(spike);
      }
    }
    return owners.size() > MOST_HALOS ? new ArrayList<>() : owners;
  }

  private static boolean mayBeRingOf(Spike owner, Spike spike, double width) {
    double near = Math.min(1, SAME_EMITTER * width / owner.lateralDistance(spike));
    return spike.amplitude() < RING_SHARE * owner.amplitude() * near * near * near;
  }

  private static double leastAmplitude(List<Spike> spikes, double unit) {
    double lowest = Double.POSITIVE_INFINITY;
    double highest = 0;
    for (Spike spike : spikes) {
      lowest = Math.min(lowest, spike.amplitude());
      highest = Math.max(highest, spike.amplitude());
    }
    if (highest < Math.max(VISIBLE * unit, OUTSHINING * lowest)) {
      return GLARE * unit;
    }
    double typical = Quantiles.of(spikes, Spike::amplitude).median();
    return Math.min(GLARE * unit, Math.max(VISIBLE * unit, OUTSHINING * typical));
  }

  /** Call when the model has changed. */
  void measureLopsidedness() {
    halos.forEach(Halo::measureLopsidedness);
  }

  /** Whether the emitter at a point has a halo that holds its light so many PSF widths away. */
  boolean holds(double x, double y, double widths) {
    for (int i = 0; widths > SAME_EMITTER && i < halos.size(); i++) {
      if (halos.get(i).distanceTo(x, y) < sigma) {
        return true;
      }
    }
    return false;
  }

  /** The counts by which the halos may miss a pixel, summed over the planes. */
  double errorAt(double x, double y) {
    double error = 0;
    for (int i = 0; i < halos.size(); i++) {
      error += halos.get(i).lopsidednessAt(x, y);
    }
    return error;
  }
}
