package org.offgrid.track;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.math.PointIndex;
import org.offgrid.solver.Spike;

/** The separate spots of trial fits, followed from one sweep into the next. */
public final class Sightings {
  /** A spot within this many spreads in the other sweep is the same emitter. */
  private static final double SAME_PLACE = 2;

  /** Of sweeps that another follows, and of the others. */
  final List<Sighting> earlier = new ArrayList<>();

  final List<Sighting> later = new ArrayList<>();

  /** In pixels of the whole image: the places of all spikes, separate or not. */
  private final List<double[]> spikes = new ArrayList<>();

  private double samePlace;

  /** None. */
  public Sightings() {}

  /** Measures the patch that the fitter has just fitted. */
  public Sightings(NoisyFitter fitter, Instrument instrument) {
    double spread = instrument.psf.spread();
    Conditions open = Conditions.STEADY.withMotion(Sighting.WIDE_STEP * spread, null);
    FittedField field = new FittedField(fitter, instrument, open);
    later.addAll(Sighting.in(field));
    for (Spike spike : fitter.estimate().spikes()) {
      spikes.add(
          new double[] {field.inImage(0, spike.position(0)), field.inImage(1, spike.position(1))});
    }
    samePlace = SAME_PLACE * spread / instrument.pixelSize();
  }

  /** Adds a patch of a movie that has only one sweep. */
  public void addOnly(Sightings sweep) {
    later.addAll(sweep.later);
    spikes.addAll(sweep.spikes);
  }

  /** Adds one patch in two successive sweeps. */
  public void addPair(Sightings first, Sightings second) {
    first.lookUpIn(second);
    second.lookUpIn(first);
    earlier.addAll(first.later);
    spikes.addAll(first.spikes);
    addOnly(second);
  }

  private void lookUpIn(Sightings other) {
    PointIndex<double[]> all =
        new PointIndex<>(other.spikes, place -> place[0], place -> place[1], samePlace);
    PointIndex<Sighting> separate =
        new PointIndex<>(other.later, spot -> spot.x, spot -> spot.y, samePlace);
    for (Sighting sighting : later) {
      sighting.continued = !all.near(new double[] {sighting.x, sighting.y}).isEmpty();
      separate.near(sighting).forEach(candidate -> sighting.partner = candidate);
    }
  }

  Sightings without(Predicate<Sighting> unwanted) {
    Sightings rest = new Sightings();
    rest.earlier.addAll(earlier);
    rest.later.addAll(later);
    rest.earlier.removeIf(unwanted);
    rest.later.removeIf(unwanted);
    return rest;
  }

  List<Sighting> all() {
    List<Sighting> all = new ArrayList<>(earlier);
    all.addAll(later);
    return all;
  }

  /** The spots that the trial fits found, separate or not. */
  public int spotCount() {
    return spikes.size();
  }
}
