package org.offgrid.track;

import java.util.Arrays;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.image.Box;
import org.offgrid.optics.DepthProfile;
import org.offgrid.psf.Spot;
import org.offgrid.solver.Domain;
import org.offgrid.solver.Layout;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;

/** A patch that has been fitted as if it were steady, in whose model emitters replace spikes. */
final class FittedField {
  final NoisyFitter steady;
  final Instrument instrument;
  final Conditions conditions;
  final DepthProfile depth;
  final PoissonLikelihood term;
  final Layout layout;
  final int planes;

  /** Of a spot. */
  final int components;

  /** The width in nm on which spots get in each other's way. */
  final double spread;

  // By an emitter's parameter, up to its z.
  final double[] lowest = new double[Emitter.Z + 1];
  final double[] highest = new double[Emitter.Z + 1];
  final double[] scale = new double[Emitter.Z + 1];

  private final Box changed = new Box();
  private final double[] products = new double[16];
  private boolean pending;
  private double loss;

  /** The instrument's depth profile must be without the bleaching, which the conditions hold. */
  FittedField(NoisyFitter steady, Instrument instrument, Conditions conditions) {
    this.steady = steady;
    this.instrument = instrument;
    this.conditions = conditions;
    depth = instrument.depth;
    term = steady.exposure.term;
    layout = steady.exposure.layout;
    planes = layout.planes;
    spread = instrument.psf.spread();
    Domain domain = steady.domain();
    components = domain.dimension();
    int[] parameters = {Emitter.X, Emitter.Y, Emitter.Z, Emitter.SHAPE};
    for (int axis = 0; axis < components; axis++) {
      lowest[parameters[axis]] = domain.lower(axis);
      highest[parameters[axis]] = domain.upper(axis);
      scale[parameters[axis]] = domain.scale(axis);
    }
  }

  Spot newSpot() {
    return instrument.psf.newSpot(layout, steady.strength());
  }

  double clamp(int axis, double place) {
    return Math.max(lowest[Emitter.X + axis], Math.min(place, highest[Emitter.X + axis]));
  }

  /** A place along an axis, from nm in the patch to pixels in the whole image. */
  double inImage(int axis, double place) {
    return (axis == 0 ? steady.box().left : steady.box().top) + place / instrument.pixelSize();
  }

  double[] lightAt(double x, double y) {
    return conditions.light(planes, inImage(0, x), inImage(1, y));
  }

  /** Where a plane begins in the term's arrays. */
  int start(int plane) {
    return layout.index(0, 0, plane);
  }

  Emitter.Part partOf(Spike spike) {
    double[] counts = steady.depth().shares(spike.position(2));
    double[][] places = new double[2][planes];
    for (int plane = 0; plane < planes; plane++) {
      counts[plane] *= spike.amplitude();
    }
    Arrays.fill(places[0], spike.position(0));
    Arrays.fill(places[1], spike.position(1));
    return new Emitter.Part(
        counts, places, components > Emitter.SHAPE ? spike.position(3) : 0, spike.blur());
  }

  /** Puts a spike into the model (sign 1) or takes it out (-1), by the next {@link #loss}. */
  void draw(Spike spike, int sign) {
    spike.atom().addTo(term.pending(), sign * spike.amplitude());
    note(spike.atom().support());
  }

  void draw(Emitter emitter, int sign) {
    for (int plane = 0; plane < planes; plane++) {
      emitter.spot(plane).addTo(term.pending(), start(plane), sign * emitter.counts[plane]);
      note(emitter.spot(plane).support());
    }
  }

  /** Makes a change to an emitter that is in the model. */
  void change(Emitter emitter, Runnable change) {
    draw(emitter, -1);
    change.run();
    emitter.update();
    draw(emitter, 1);
  }

  private void note(Box box) {
    if (pending) {
      changed.cover(box);
    } else {
      changed.set(box);
    }
    pending = true;
  }

  /** Brings the term up to date, and returns its loss over that of the steady fit. */
  double loss() {
    loss += pending ? term.apply(changed) : 0;
    pending = false;
    return loss;
  }

  /** The counts that each plane alone would give an emitter, with all else left as it is. */
  PlaneCounts alone(Emitter emitter) {
    PlaneCounts alone = new PlaneCounts(planes);
    for (int plane = 0; plane < planes; plane++) {
      alone.variances[plane] = variance(emitter, plane, 0);
      alone.counts[plane] =
          emitter.counts[plane] + score(emitter, plane, 0) * alone.variances[plane];
    }
    return alone;
  }

  /** The inner product of the term's score with a component of an emitter's spot. */
  double score(Emitter emitter, int plane, int component) {
    emitter.spot(plane).correlate(term.score(), start(plane), products);
    return products[component];
  }

  /** The variance of that component's coefficient. Vast, but finite, where no pixel counts. */
  double variance(Emitter emitter, int plane, int component) {
    Spot spot = emitter.spot(plane);
    spot.gram(spot, term.weights(), start(plane), products);
    return 1 / (products[component * (components + 1)] + 1e-30);
  }
}
