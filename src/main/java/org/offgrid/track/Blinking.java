package org.offgrid.track;

/**
 * Whether a sample's emitters turn on and off inside its sweeps. One that does is often dark in a
 * plane that no height leaves dark, and is not so in the next sweep.
 */
final class Blinking {
  // A plane is dark with under this share of its due, if it lacks so many standard deviations.
  private static final double DARK_SHARE = 0.3;
  private static final double DARK_DEVIATIONS = 5;

  private static final int LEAST_CAUGHT = 3;
  private static final double LEAST_CAUGHT_SHARE = 0.005;
  private static final double LEAST_TELLING_SHARE = 0.2;

  /** Turning on or off is common if this share of the emitters does so in a sweep. */
  private static final double COMMON_SHARE = 0.1;

  /** If so many emitters come or go and none is caught at it, they change between sweeps. */
  private static final int AMPLE_CHANGES = 12;

  private final HeightFit ratios;
  private final Conditions conditions;
  private final Sightings sample;

  // The spots that were caught at turning on or off, and those among them that were dark in the
  // first half of the sweep, or whole in the other sweep.
  private int caught;
  private int caughtEarly;
  private int caughtOnce;

  private final long ends;
  private final long starts;

  Blinking(Sightings sample, HeightFit ratios, Conditions conditions) {
    this.sample = sample;
    this.ratios = ratios;
    this.conditions = conditions;
    for (Sighting spot : sample.all()) {
      int dark = darkPlane(spot);
      if (dark >= 0 && (spot.partner == null || !isAsDark(spot, spot.partner, dark))) {
        caught++;
        caughtEarly += 2 * dark < spot.planes.counts.length ? 1 : 0;
        caughtOnce += spot.partner != null ? 1 : 0;
      }
    }
    ends = sample.earlier.stream().filter(spot -> !spot.continued).count();
    starts =
        sample.earlier.isEmpty()
            ? 0
            : sample.later.stream().filter(spot -> !spot.continued).count();
  }

  /** The plane that most plainly lacks its light, or -1. */
  private int darkPlane(Sighting spot) {
    PlaneCounts planes = spot.planes;
    double[] light = spot.light(conditions);
    HeightFit.Fit fit = ratios.fit(planes, light, BlinkTest.ALLOWANCE_IF_NOT);
    double amplitude = fit.amplitudeFor(planes.total());
    int darkest = -1;
    double most = DARK_DEVIATIONS;
    for (int k = 0; k < light.length; k++) {
      double due = amplitude * fit.unit(k);
      double lack = (due - planes.counts[k]) / Math.sqrt(planes.variances[k]);
      if (planes.counts[k] < DARK_SHARE * due && lack > most) {
        darkest = k;
        most = lack;
      }
    }
    return darkest;
  }

  /** A plane that is dark in both sweeps is the fault of the light or of the setup. */
  private static boolean isAsDark(Sighting spot, Sighting partner, int plane) {
    double counts = spot.planes.counts[plane] + 3 * Math.sqrt(spot.planes.variances[plane]);
    return partner.planes.counts[plane] < 2 * counts
        && partner.planes.total() > spot.planes.total() / 2
        && partner.planes.total() < spot.planes.total() * 2;
  }

  /** A wrong offset or angle also darkens planes, but always the same ones, and in every sweep. */
  boolean isFound() {
    int telling = Math.max(caughtOnce, Math.min(caughtEarly, caught - caughtEarly));
    return caught >= Math.max(LEAST_CAUGHT, LEAST_CAUGHT_SHARE * sample.all().size())
        && telling >= LEAST_TELLING_SHARE * caught;
  }

  /** Whether a larger sample might show blinking that this one does not. */
  boolean isOpen() {
    return caught > 0 || ends + starts > 1 && ends + starts < AMPLE_CHANGES;
  }

  boolean isOftenStarting() {
    return starts > COMMON_SHARE * sample.later.size();
  }

  boolean isOftenEnding() {
    return ends > COMMON_SHARE * sample.earlier.size();
  }
}
