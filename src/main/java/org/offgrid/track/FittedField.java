package org.offgrid.track;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import org.offgrid.background.LocalBackground;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.image.Box;
import org.offgrid.optics.DepthProfile;
import org.offgrid.psf.Spot;
import org.offgrid.solver.Domain;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Operator;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;

/**
 * A patch in one frame or in several, each fitted alone, in whose models emitters replace the
 * spikes.
 */
final class FittedField {
  /** The fitter of the frames. It holds the last one. */
  final NoisyFitter steady;

  final Instrument instrument;
  final Conditions conditions;
  final DepthProfile depth;
  final Layout layout;
  final int planes;

  // By frame.
  final List<PoissonLikelihood> terms;
  final List<LocalBackground> backgrounds;

  /** Of a spot. */
  final int components;

  /** The width in nm on which spots get in each other's way. */
  final double spread;

  /** An emitter's parameter for each coordinate of a spike. */
  final int[] parameters;

  // By an emitter's parameter, up to its z.
  final double[] lowest = new double[Emitter.GAINS];
  final double[] highest = new double[Emitter.GAINS];
  final double[] scale = new double[Emitter.GAINS];

  private final Box[] changed;
  private final BitSet pending = new BitSet();
  private final Deque<Spot> spare = new ArrayDeque<>();
  private final double[] products = new double[16];
  private final DoubleSupplier strength;
  private double loss;

  /**
   * The fitter's own frame, whichever it holds. The instrument's depth profile must be without the
   * bleaching, which the conditions hold.
   */
  FittedField(NoisyFitter steady, Instrument instrument, Conditions conditions) {
    this(
        steady,
        instrument,
        conditions,
        Collections.singletonList(steady.exposure.term),
        Collections.singletonList(steady.background),
        steady::strength);
  }

  /** The strength is as in {@link Psf#newSpot}. */
  FittedField(
      NoisyFitter steady,
      Instrument instrument,
      Conditions conditions,
      List<PoissonLikelihood> terms,
      List<LocalBackground> backgrounds,
      DoubleSupplier strength) {
    this.steady = steady;
    this.instrument = instrument;
    this.conditions = conditions;
    this.terms = terms;
    this.backgrounds = backgrounds;
    this.strength = strength;
    depth = instrument.depth;
    layout = steady.exposure.layout;
    planes = layout.planes;
    spread = instrument.psf.spread();
    components = instrument.psf.shapes().isPresent() ? 4 : 3;
    Domain domain = steady.domain();
    parameters =
        Arrays.copyOf(
            new int[] {Emitter.X, Emitter.Y, planes > 1 ? Emitter.Z : Emitter.SHAPE, Emitter.SHAPE},
            domain.dimension());
    for (int axis = 0; axis < parameters.length; axis++) {
      lowest[parameters[axis]] = domain.lower(axis);
      highest[parameters[axis]] = domain.upper(axis);
      scale[parameters[axis]] = domain.scale(axis);
    }
    changed = new Box[terms.size()];
    Arrays.setAll(changed, unused -> new Box());
  }

  int frames() {
    return changed.length;
  }

  Operator operator() {
    return instrument.operator(layout, strength.getAsDouble());
  }

  Spot newSpot() {
    return spare.isEmpty() ? instrument.psf.newSpot(layout, strength.getAsDouble()) : spare.pop();
  }

  /** For a field whose strength does not change. */
  void release(Spot spot) {
    spare.push(spot);
  }

  /** The parameter that gives the rows their z, if they have one. */
  int height() {
    return planes > 1 ? Emitter.Z : Emitter.SHAPE;
  }

  double clamp(int axis, double place) {
    return Math.max(lowest[axis], Math.min(place, highest[axis]));
  }

  /** A place along an axis, from nm in the patch to pixels in the whole image. */
  double inImage(int axis, double place) {
    return (axis == 0 ? steady.box().left : steady.box().top) + place / instrument.pixelSize();
  }

  /** An emitter's centre along an axis, in pixels of the patch. */
  double pixel(Emitter emitter, int axis) {
    return emitter.centre(axis) / instrument.pixelSize();
  }

  double[] lightAt(double x, double y) {
    return conditions.light(planes, inImage(0, x), inImage(1, y));
  }

  /** Where a plane begins in a term's arrays. */
  int start(int plane) {
    return layout.index(0, 0, plane);
  }

  /** From a spike's or a peak's coordinates to an emitter's. */
  double[] positionOf(IntToDoubleFunction coordinates) {
    double[] position = new double[Emitter.GAINS];
    for (int axis = 0; axis < parameters.length; axis++) {
      position[parameters[axis]] = coordinates.applyAsDouble(axis);
    }
    return position;
  }

  /** The emitter that has a spike's light in a frame. */
  Emitter emitterOf(Spike spike, int frame) {
    Emitter emitter = Emitter.at(this, frame, frame + 1, positionOf(spike::position), spike.blur());
    for (int axis = 0; axis < parameters.length; axis++) {
      emitter.pairVariances[parameters[axis]] = spike.pairVariance(axis);
    }
    emitter.setCount(frame, spike.amplitude());
    emitter.update();
    return emitter;
  }

  Emitter.Part partOf(Spike spike) {
    double[] position = positionOf(spike::position);
    double[] counts = steady.depth().shares(position[Emitter.Z]);
    double[][] places = new double[2][planes];
    for (int plane = 0; plane < planes; plane++) {
      counts[plane] *= spike.amplitude();
    }
    Arrays.fill(places[0], spike.position(0));
    Arrays.fill(places[1], spike.position(1));
    return new Emitter.Part(counts, places, position[Emitter.SHAPE], spike.blur());
  }

  /**
   * Puts a spike into the first frame's model (sign 1) or takes it out (-1), by the next {@link
   * #loss}.
   */
  void draw(Spike spike, int sign) {
    terms.get(0).add(spike.atom(), sign * spike.amplitude());
    note(0, spike.atom().support());
  }

  void draw(Emitter emitter, int sign) {
    for (int frame = emitter.first; frame < emitter.end; frame++) {
      for (int plane = 0; plane < planes; plane++) {
        Spot spot = emitter.spot(plane);
        spot.addTo(terms.get(frame).pending(), start(plane), sign * emitter.count(frame, plane));
        note(frame, spot.support());
      }
    }
  }

  /** Makes a change to an emitter that is in the model. */
  void change(Emitter emitter, Runnable change) {
    draw(emitter, -1);
    change.run();
    emitter.update();
    draw(emitter, 1);
  }

  private void note(int frame, Box box) {
    if (pending.get(frame)) {
      changed[frame].cover(box);
    } else {
      changed[frame].set(box);
    }
    pending.set(frame);
  }

  /** Brings the terms up to date, and returns their loss, up to a constant. */
  double loss() {
    for (int frame = pending.nextSetBit(0); frame >= 0; frame = pending.nextSetBit(frame + 1)) {
      loss += terms.get(frame).apply(changed[frame]);
    }
    pending.clear();
    return loss;
  }

  /** Brings the terms up to date after changes all over the field. The constant changes. */
  void absorb() {
    terms.forEach(PoissonLikelihood::absorb);
    pending.clear();
  }

  /**
   * The counts that each plane of its first frame alone would give an emitter, with all else left
   * as it is.
   */
  PlaneCounts alone(Emitter emitter) {
    PlaneCounts alone = new PlaneCounts(planes);
    for (int plane = 0; plane < planes; plane++) {
      alone.variances[plane] = variance(emitter, plane, 0);
      alone.counts[plane] =
          emitter.count(emitter.first, plane) + score(emitter, plane, 0) * alone.variances[plane];
    }
    return alone;
  }

  /** The inner product of its first frame's score with a component of an emitter's spot. */
  double score(Emitter emitter, int plane, int component) {
    emitter.spot(plane).correlate(terms.get(emitter.first).score(), start(plane), products);
    return products[component];
  }

  /** The variance of that component's coefficient. Vast, but finite, where no pixel counts. */
  double variance(Emitter emitter, int plane, int component) {
    Spot spot = emitter.spot(plane);
    spot.gram(spot, terms.get(emitter.first).weights(), start(plane), products);
    return 1 / (products[component * (components + 1)] + 1e-30);
  }

  /** Whether the pixel under an emitter's centre carries no weight, as where it saturates. */
  boolean isMasked(Emitter emitter) {
    int pixel = steady.exposure.pixelAt(pixel(emitter, 0), pixel(emitter, 1));
    return terms.subList(emitter.first, emitter.end).stream()
        .anyMatch(term -> term.trust()[pixel] == 0);
  }
}
