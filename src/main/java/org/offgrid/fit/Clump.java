package org.offgrid.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.Spike;

/**
 * Spikes chained by their overlap, with no other spike near. A spot that is wider than the PSF is
 * fitted by several, so it is the clump, not the spike, that shows a spot's shape.
 */
public final class Clump {

  /** Spikes that lie within so many PSF widths overlap. */
  public static final double LINK_WIDTHS = 4;

  public final List<Spike> members = new ArrayList<>();

  /** Of all members together. */
  public double amplitude;

  private Clump() {}

  /** For a PSF whose width is given in nm. */
  public static List<Clump> of(Estimate estimate, double width) {
    return linked(estimate, LINK_WIDTHS * width);
  }

  /** With links of up to so many nm. */
  public static List<Clump> linked(Estimate estimate, double link) {
    List<Clump> clumps = new ArrayList<>();
    Set<Spike> taken = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Spike> near = new ArrayList<>();
    for (Spike seed : estimate.spikes()) {
      if (!taken.add(seed)) {
        continue;
      }
      Clump clump = new Clump();
      clump.members.add(seed);
      for (int i = 0; i < clump.members.size(); i++) {
        Spike member = clump.members.get(i);
        clump.amplitude += member.amplitude();
        estimate.collectNear(member, link, near);
        for (Spike other : near) {
          if (member.lateralDistance(other) < link && taken.add(other)) {
            clump.members.add(other);
          }
        }
      }
      clumps.add(clump);
    }
    return clumps;
  }

  public Spike brightest() {
    Spike brightest = members.get(0);
    for (Spike member : members) {
      brightest = member.amplitude() > brightest.amplitude() ? member : brightest;
    }
    return brightest;
  }

  /** The centre of mass in nm. */
  public double centre(int axis) {
    double sum = 0;
    for (Spike member : members) {
      sum += member.amplitude() * member.position(axis);
    }
    return sum / amplitude;
  }

  /** The distance in nm from the centre to the furthest member. */
  public double radius() {
    double x = centre(0);
    double y = centre(1);
    double largest = 0;
    for (Spike member : members) {
      double dx = member.position(0) - x;
      double dy = member.position(1) - y;
      largest = Math.max(largest, dx * dx + dy * dy);
    }
    return Math.sqrt(largest);
  }

  /** The covariance of the members' positions in nm squared, weighted by amplitude. */
  public double scatter(int first, int second) {
    double firstCentre = centre(first);
    double secondCentre = centre(second);
    double sum = 0;
    for (Spike member : members) {
      sum +=
          member.amplitude()
              * (member.position(first) - firstCentre)
              * (member.position(second) - secondCentre);
    }
    return sum / amplitude;
  }

  /** Its amplitude in standard errors. */
  public double strength() {
    return amplitude * brightest().atomNorm();
  }
}
