package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.offgrid.image.Box;

/**
 * Over-parametrized continuous orthogonal matching pursuit: adds a spike at each peak of the
 * residual's correlation, and moves none of the earlier ones.
 */
final class OpComp {

  /** Under this share of the search's floor, a peak has been explained by a stronger one. */
  private static final double VANISHED = 0.6;

  private final Estimate estimate;
  private final Search search;
  private final Box whole;
  private final Ascent ascent;
  private final List<Peak> peaks = new ArrayList<>();
  private final List<Spike> added = new ArrayList<>();

  OpComp(Estimate estimate) {
    this.estimate = estimate;
    search = estimate.operator.newSearch();
    whole = estimate.operator.layout().whole();
    ascent = new Ascent(estimate);
  }

  /**
   * Adds the peaks that pay their price, strongest first, and returns how many there were.
   *
   * @param everywhere false to search only around the spikes that have changed
   * @param most how many to add at most
   */
  int extend(Criterion criterion, boolean everywhere, int most) {
    double floor = search.leastShare() * Math.sqrt(2 * criterion.price());
    findPeaks(floor, everywhere);
    Collections.sort(peaks);
    int count = 0;
    for (int i = 0; i < peaks.size() && count < most; i++) {
      Spike spike = estimate.probe(peaks.get(i).position);
      double correlation = ascent.climb(spike, VANISHED * floor);
      spike.amplitude = correlation / spike.atomNorm();
      double price = correlation > VANISHED * floor ? criterion.price(spike) : Double.MAX_VALUE;
      if (correlation * correlation / 2 > price) {
        spike.agenda.priceFactor = price / criterion.price();
        estimate.insert(spike, spike.amplitude);
        estimate.commit();
        added.clear();
        added.add(spike);
        estimate.wakeAround(added);
        count++;
      } else {
        estimate.discard(spike);
      }
    }
    return count;
  }

  private void findPeaks(double floor, boolean everywhere) {
    peaks.clear();
    long changedArea = 0;
    for (int i = 0; i < estimate.spikes.size(); i++) {
      Spike spike = estimate.spikes.get(i);
      changedArea += spike.agenda.needsSearch ? spike.atom.support().area() : 0;
    }
    // A small box costs its margin too, so many of them are slower than one pass over all.
    boolean inOnePass = everywhere || changedArea > whole.area() / 4;
    if (inOnePass) {
      search.findPeaks(estimate.term, whole, floor, peaks);
    }
    for (int i = 0; i < estimate.spikes.size(); i++) {
      Spike spike = estimate.spikes.get(i);
      if (spike.agenda.needsSearch && !inOnePass) {
        search.findPeaks(estimate.term, spike.atom.support(), floor, peaks);
      }
      spike.agenda.needsSearch = false;
    }
  }
}
