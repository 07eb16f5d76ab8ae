package org.offgrid.solver;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * {@link Fista} on each cluster of the selected spikes in turn. By the paper's Lemma 1 they are
 * nearly independent, so each has its own step and momentum, and a hard one holds up no other.
 */
final class ClusteredFista implements BlockUpdate {
  /** Once its promise has fallen to this share, a cluster's error is its neighbours' doing. */
  private static final double PAUSE_SHARE = 0.03;

  private final Estimate estimate;
  private final double linkWidths;
  private final Supplier<Fista> newFista;
  private final List<Spike> nearby = new ArrayList<>();
  private final Set<Fista> taken = new HashSet<>();

  /** Which descent last moved each spike, and so knows its momentum. */
  private Map<Spike, Fista> owners = new IdentityHashMap<>();

  ClusteredFista(Estimate estimate, double linkWidths, Supplier<Fista> newFista) {
    this.estimate = estimate;
    this.linkWidths = linkWidths;
    this.newFista = newFista;
  }

  @Override
  public double shareOfTolerance() {
    return Fista.SHARE_OF_TOLERANCE;
  }

  @Override
  public void descend(List<Spike> selected, double tolerance, Monitor monitor) {
    Map<Spike, Fista> earlier = owners;
    owners = new IdentityHashMap<>();
    taken.clear();
    selected.forEach(spike -> spike.agenda.awaitsVisit = true);
    for (Spike seed : selected) {
      if (seed.agenda.awaitsVisit) {
        List<Spike> cluster = clusterOf(seed);
        Fista fista = ownerOf(cluster, earlier);
        cluster.forEach(spike -> owners.put(spike, fista));
        fista.descend(cluster, tolerance, PAUSE_SHARE, monitor);
      }
    }
  }

  private List<Spike> clusterOf(Spike seed) {
    List<Spike> cluster = new ArrayList<>();
    cluster.add(seed);
    seed.agenda.awaitsVisit = false;
    for (int i = 0; i < cluster.size(); i++) {
      Spike member = cluster.get(i);
      estimate.collectNear(member, linkWidths * estimate.domain.scale(0), nearby);
      for (Spike other : nearby) {
        double squared = estimate.domain.squaredWidths(member.position, other.position);
        if (other.agenda.awaitsVisit && squared < linkWidths * linkWidths) {
          other.agenda.awaitsVisit = false;
          cluster.add(other);
        }
      }
    }
    return cluster;
  }

  private Fista ownerOf(List<Spike> cluster, Map<Spike, Fista> earlier) {
    for (Spike spike : cluster) {
      Fista fista = earlier.get(spike);
      if (fista != null && taken.add(fista)) {
        return fista;
      }
    }
    return newFista.get();
  }
}
