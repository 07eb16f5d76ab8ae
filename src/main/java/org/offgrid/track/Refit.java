package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.offgrid.setup.Keys;
import org.offgrid.solver.Spike;

/**
 * Turns the spikes of a steady fit into emitters. A steady fit takes a spot that moves or blinks
 * for several, so emitters are joined wherever one explains the pixels as well as two.
 */
final class Refit {
  /** In spreads. Further away, a neighbour adds under 1% to a standard error. */
  static final double LINK = 4.5;

  private static final int MAX_GROUP = 6;

  // In log-likelihood, while emitters may still be joined and after.
  private static final double ROUGH = 0.05;
  private static final double EXACT = 0.005;

  /** So many spreads apart, two spots of like brightness that do not move are plainly two. */
  private static final double JOINABLE = 2.5;

  /** A spot this much dimmer than its neighbour may be the work of that one's misfit. */
  private static final double FAINT_SHARE = 0.15;

  /** An emitter that the refit leaves under this signal-to-noise ratio was no emitter. */
  private static final double LEAST_STRENGTH = 2.5;

  /** What each parameter with a prior gains from noise alone, in log-likelihood. */
  private static final double NOISE_GAIN = 0.5;

  final List<Emitter> emitters = new ArrayList<>();

  private final FittedField field;
  private final BlinkTest blinks;
  private final double wander;

  Refit(FittedField field) {
    this.field = field;
    blinks =
        new BlinkTest(field.depth, field.instrument.setup.get(Keys.MAX_DEPTH), field.conditions);
    wander =
        3 * field.conditions.step() * Math.sqrt(field.planes) + field.conditions.largestShift();
  }

  /** Replaces the given spikes in the field's model, and forgets the emitters of the last patch. */
  void replace(List<Spike> spikes) {
    emitters.clear();
    for (Spike spike : spikes) {
      Emitter emitter = Emitter.joining(field, Collections.singletonList(field.partOf(spike)));
      emitter.tie(spike.position(2));
      field.draw(spike, -1);
      field.draw(emitter, 1);
      field.loss();
      emitters.add(emitter);
    }
    List<Emitter> queue = new ArrayList<>(emitters);
    queue.sort(Comparator.comparingDouble(Emitter::total));
    for (int i = 0; i < queue.size() && field.steady.mayProceed(); i++) {
      Emitter joined = emitters.contains(queue.get(i)) ? settle(queue.get(i)) : null;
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
    Group group = new Group(field, around(emitter));
    group.descend(EXACT);
    return emitter.free && tieIfSteady(group, emitter) ? finish(emitter) : group;
  }

  /** The height that a free emitter's planes give, were it steady. */
  double heightOf(Group group, Emitter emitter) {
    return blinks.height(group.countsOf(emitter), emitter.light);
  }

  /** Returns the emitter that takes its place and a neighbour's, or null. */
  private Emitter settle(Emitter emitter) {
    List<Emitter> near = around(emitter);
    new Group(field, near).descend(ROUGH);
    freeBlinkers(near);
    double strength = field.alone(emitter).strength();
    if (!(strength > LEAST_STRENGTH)) {
      field.draw(emitter, -1);
      field.loss();
      emitters.remove(emitter);
      return null;
    }
    for (Emitter other : near.subList(1, Math.min(3, near.size()))) {
      boolean faint = emitter.total() < FAINT_SHARE * other.total();
      if (faint || distance(emitter, other) < JOINABLE * field.spread + wander) {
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
      Group.Memento tied = new Group.Memento(field, near);
      worst.setFree();
      Group group = new Group(field, near);
      group.descend(ROUGH);
      if (blinks.doubt(group.countsOf(worst), worst.light) <= 1) {
        tied.restore();
      }
    }
  }

  private boolean tieIfSteady(Group group, Emitter emitter) {
    PlaneCounts planes = group.countsOf(emitter);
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
    Group.Memento apart = new Group.Memento(field, near);
    Emitter joined = Emitter.joining(field, Arrays.asList(first.asPart(), second.asPart()));
    List<Emitter> members = new ArrayList<>(near);
    members.remove(second);
    members.set(0, joined);
    swap(first, second, joined, 1);
    Group group = new Group(field, members);
    double loss = group.descend(ROUGH);
    if (loss < limit && tieIfSteady(group, joined)) {
      loss = new Group(field, members).descend(ROUGH);
    }
    if (loss + price(joined) < limit) {
      emitters.remove(second);
      emitters.set(emitters.indexOf(first), joined);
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
        first.total(), second.total(), distance(first, second), strength, wary);
  }

  /** What an emitter must gain for the freedom that a steady spike lacks. */
  private double price(Emitter emitter) {
    double steps = field.conditions.step() > 0 ? 2 * (field.planes - 1) : 0;
    return NOISE_GAIN * steps + (emitter.free ? blinks.price() : 0);
  }

  /** The emitter, and then its nearest neighbours. */
  private List<Emitter> around(Emitter emitter) {
    List<Emitter> near = new ArrayList<>();
    double reach = LINK * field.spread + wander / 2;
    for (Emitter other : emitters) {
      if (other != emitter && distance(emitter, other) < reach) {
        near.add(other);
      }
    }
    near.sort(Comparator.comparingDouble(other -> distance(emitter, other)));
    near.add(0, emitter);
    return new ArrayList<>(near.subList(0, Math.min(near.size(), MAX_GROUP)));
  }

  private static double distance(Emitter first, Emitter second) {
    double dx = first.centre(0) - second.centre(0);
    double dy = first.centre(1) - second.centre(1);
    return Math.sqrt(dx * dx + dy * dy);
  }
}
