package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.offgrid.solver.Spike;

/**
 * Turns the spikes of a steady fit into emitters. A steady fit takes a spot that moves or blinks
 * for several, so emitters are joined wherever one explains the pixels as well as two.
 */
final class Refit {

  /** So many spreads apart, two spots of like brightness that do not move are plainly two. */
  private static final double JOINABLE = 2.5;

  /** A spot this much dimmer than its neighbour may be the work of that one's misfit. */
  private static final double FAINT_SHARE = 0.15;

  /** An emitter that the refit leaves under this signal-to-noise ratio was no emitter. */
  private static final double LEAST_STRENGTH = 2.5;

  /** What each parameter with a prior gains from noise alone, in log-likelihood. */
  private static final double NOISE_GAIN = 0.5;

  /** The emitters of the last patch. */
  Crowd crowd;

  private final FittedField field;
  final BlinkTest blinks;
  private final double wander;

  Refit(FittedField field) {
    this.field = field;
    blinks = new BlinkTest(field);
    wander = field.conditions.wander(field.planes);
  }

  /** Replaces the given spikes in the field's model, and forgets the emitters of the last patch. */
  void replace(List<Spike> spikes) {
    crowd = new Crowd(field, wander, spikes.size());
    for (Spike spike : spikes) {
      Emitter emitter = field.emitterOf(spike, 0);
      field.draw(spike, -1);
      field.draw(emitter, 1);
      field.loss();
      crowd.admit(emitter);
    }
    List<Emitter> queue = crowd.all();
    queue.sort(Comparator.comparingDouble(Emitter::total));
    for (int i = 0; i < queue.size() && field.steady.mayProceed(); i++) {
      Emitter joined = crowd.contains(queue.get(i)) ? settle(queue.get(i)) : null;
      if (joined != null) {
        queue.add(joined);
      }
    }
  }

  /** Fits an emitter with its neighbours for the last time. Its errors come from the result. */
  Group finish(Emitter emitter) {
    if (!field.conditions.illumination().isEven()) {
      field.change(
          emitter, () -> emitter.light = field.lightAt(emitter.centre(0), emitter.centre(1)));
    }
    Group group = new Group(field, crowd.around(emitter));
    group.descend(Group.EXACT);
    return emitter.free && tieIfSteady(group, emitter) ? finish(emitter) : group;
  }

  /** Returns the emitter that takes its place and a neighbour's, or null. */
  private Emitter settle(Emitter emitter) {
    List<Emitter> near = crowd.around(emitter);
    new Group(field, near).descend(Group.ROUGH);
    freeBlinkers(near);
    double strength = field.alone(emitter).strength();
    if (!(strength > LEAST_STRENGTH)) {
      field.draw(emitter, -1);
      field.loss();
      crowd.dismiss(emitter);
      return null;
    }
    for (Emitter other : near.subList(1, Math.min(3, near.size()))) {
      boolean faint = emitter.total() < FAINT_SHARE * other.total();
      if (faint || emitter.distanceTo(other) < JOINABLE * field.spread + wander) {
        Emitter joined = join(emitter, other, near);
        if (joined != null) {
          return joined;
        }
      }
    }
    return null;
  }

  /** The worst goes first, since its misfit spills into its neighbours. */
  private void freeBlinkers(List<Emitter> near) {
    List<Emitter> untried = new ArrayList<>(near);
    untried.removeIf(emitter -> emitter.free);
    while (!untried.isEmpty()) {
      Emitter worst = null;
      // Neighbours that have taken up some of a misfit hide it from this first look.
      double most = near.size() > 1 ? 0.5 : 1;
      for (Emitter emitter : untried) {
        double doubt = blinks.doubt(field.alone(emitter), emitter.light);
        worst = doubt > most ? emitter : worst;
        most = Math.max(most, doubt);
      }
      if (worst == null) {
        return;
      }
      untried.remove(worst);
      Memento tied = new Memento(field, near);
      worst.reshape(0, 1, true);
      Group group = new Group(field, near);
      group.descend(Group.ROUGH);
      if (blinks.doubt(group.countsOf(worst, 0), worst.light) <= 1) {
        tied.restore();
      }
    }
  }

  private boolean tieIfSteady(Group group, Emitter emitter) {
    PlaneCounts planes = group.countsOf(emitter, 0);
    if (blinks.doubt(planes, emitter.light) > 1) {
      return false;
    }
    field.change(emitter, () -> emitter.tie(blinks.height(planes, emitter.light)));
    return true;
  }

  /** Null, with all as it was, if the two are worth their price. */
  private Emitter join(Emitter first, Emitter second, List<Emitter> near) {
    double limit =
        new Group(field, near).loss() + priceOfPair(first, second) + price(first) + price(second);
    Memento apart = new Memento(field, near);
    Emitter joined = Emitter.joining(field, Arrays.asList(first.asPart(), second.asPart()));
    List<Emitter> members = new ArrayList<>(near);
    members.remove(second);
    members.set(0, joined);
    swap(first, second, joined, 1);
    Group group = new Group(field, members);
    double loss = group.descend(Group.ROUGH);
    if (loss < limit && tieIfSteady(group, joined)) {
      loss = new Group(field, members).descend(Group.ROUGH);
    }
    if (loss + price(joined) < limit) {
      crowd.dismiss(first);
      crowd.dismiss(second);
      crowd.admit(joined);
      return joined;
    }
    swap(first, second, joined, -1);
    apart.restore();
    return null;
  }

  private void swap(Emitter first, Emitter second, Emitter joined, int direction) {
    field.draw(first, -direction);
    field.draw(second, -direction);
    field.draw(joined, direction);
  }

  private double priceOfPair(Emitter first, Emitter second) {
    double strength = Math.max(field.alone(first).strength(), field.alone(second).strength());
    // With motion a real PSF is surveyed in single planes, which are too dim to show all its
    // errors.
    boolean wary = field.conditions.hasMotion() && field.instrument.psf.hasSkirt();
    return field.steady.priceOfPair(
        first.total(), second.total(), first.distanceTo(second), strength, wary);
  }

  /** What an emitter must gain for the freedom that a steady spike lacks. */
  private double price(Emitter emitter) {
    double steps = field.conditions.step() > 0 ? 2 * (field.planes - 1) : 0;
    return NOISE_GAIN * steps + (emitter.free ? blinks.price() : 0);
  }
}
