package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.offgrid.fit.SpotPrice;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.BlurPrior;
import org.offgrid.solver.Operator;
import org.offgrid.solver.Peak;
import org.offgrid.solver.PixelAtom;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Search;

/**
 * Fits the bursts of a field, each with one position. It is block descent with a whole burst and
 * its neighbours as the block, and a projection that tries to drop, merge and split them at their
 * {@link BurstPrice}.
 */
final class Bursts {

  /** A burst may be dark for so many frames and still be one. */
  private static final int GAP = 1;

  /** A trial is made where the normal equations promise this share of what it needs. */
  private static final double HOPE = 0.3;

  private static final int MOST_ADJUSTMENTS = 4;

  /** A price depends on the neighbours, so a burst could be split and merged for ever. */
  private static final int MOST_GENERATIONS = 6;

  /** The residual is searched in sums of so many frames. */
  private static final int[] SUMS = {2, 6};

  private final FittedField field;
  private final Crowd crowd;
  private final BurstPrice price;
  private final Predicate<Emitter> isBurst;
  private final Operator operator;
  private final PixelAtom atom;
  private final Set<Emitter> agenda = new LinkedHashSet<>();

  /** How many replacements have led to a burst. */
  private final Map<Emitter, Integer> generations = new HashMap<>();

  /** Of the crowd's emitters, the loose ones keep their one frame. */
  Bursts(FittedField field, Crowd crowd, Set<Emitter> loose, Stillness stillness) {
    this.field = field;
    this.crowd = crowd;
    price = new BurstPrice(field, stillness);
    isBurst = emitter -> !loose.contains(emitter);
    operator = field.operator();
    atom = (PixelAtom) operator.newAtom();
  }

  void fit() {
    List<Emitter> all = crowd.all();
    all.removeIf(isBurst.negate());
    // The dim ones first, which are most often false.
    all.sort(Comparator.comparingDouble(Emitter::total));
    agenda.addAll(all);
    work();
    for (int frames : SUMS) {
      search(frames);
    }
    work();
  }

  private void work() {
    while (!agenda.isEmpty() && field.steady.mayProceed()) {
      Emitter burst = agenda.iterator().next();
      agenda.remove(burst);
      if (crowd.contains(burst) && isBurst.test(burst)) {
        Widths.refit(field, Collections.singletonList(burst));
        Group group = settle(around(burst));
        if (generationOf(burst) < MOST_GENERATIONS && !tryWithout(burst, group)) {
          trySplit(burst, group);
        }
      }
    }
  }

  private int generationOf(Emitter burst) {
    return generations.getOrDefault(burst, 0);
  }

  /** Further neighbours stay as they are during a trial. */
  private List<Emitter> around(Emitter burst) {
    return crowd.around(burst, GAP, SpotPrice.PAIR_WIDTHS * field.spread);
  }

  /** Descends, and adjusts the members' frames, in turn. */
  private Group settle(List<Emitter> members) {
    Group group = new Group(field, members);
    group.descend(Group.ROUGH);
    // The equations do not foresee that a free frame is tied once it is no longer at an end.
    boolean mayErr = members.stream().anyMatch(member -> member.free);
    for (int i = 0; i < MOST_ADJUSTMENTS; i++) {
      double before = mayErr ? group.loss() + price.of(group) : 0;
      Memento memento = mayErr ? new Memento(field, members) : null;
      if (!new Lifetimes(field, price, members, isBurst).adjust()) {
        break;
      }
      Group next = new Group(field, members);
      if (next.descend(Group.ROUGH) + (mayErr ? price.of(next) : 0) > before + price.perFrame
          && mayErr) {
        memento.restore();
        break;
      }
      group = next;
    }
    return group;
  }

  /**
   * Hands its light to the neighbour that could most easily be the same emitter, or else just drops
   * it.
   */
  private boolean tryWithout(Emitter burst, Group group) {
    double saving = price.of(burst, group, group.members);
    Emitter heir = null;
    double least = lossWithout(burst, group);
    for (Emitter other : group.members) {
      double loss = other != burst && isBurst.test(other) ? lossAsOne(burst, other, group) : least;
      heir = loss < least ? other : heir;
      least = Math.min(least, loss);
    }
    if (HOPE * least > saving) {
      return false;
    }
    return heir == null
        ? replace(group, Collections.singletonList(burst), Collections.emptyList()) > 0
        : replace(
                group,
                Arrays.asList(burst, heir),
                Collections.singletonList(join(field, Arrays.asList(burst, heir))))
            > 0;
  }

  /** Wald's estimate of the loss, were a burst's counts zero. */
  private double lossWithout(Emitter burst, Group group) {
    double[] gradient = new double[group.equations.size];
    double sum = 0;
    for (int parameter = burst.shared; parameter < burst.values.length; parameter++) {
      if (group.row(burst, parameter) >= 0) {
        gradient[group.row(burst, parameter)] = burst.values[parameter];
        sum += burst.values[parameter] * burst.values[parameter];
      }
    }
    return sum > 0 ? sum * sum / group.equations.variance(gradient) / 2 : 0;
  }

  /** The same, were two at one position. */
  private double lossAsOne(Emitter one, Emitter other, Group group) {
    double most = 0;
    for (int parameter : field.parameters) {
      if (group.row(one, parameter) >= 0 && group.row(other, parameter) >= 0) {
        double[] gradient = new double[group.equations.size];
        gradient[group.row(one, parameter)] = 1;
        gradient[group.row(other, parameter)] = -1;
        most +=
            Math.pow(one.values[parameter] - other.values[parameter], 2)
                / group.equations.variance(gradient)
                / 2;
      }
    }
    return most;
  }

  /** One burst with the light of several, at their mean position. */
  static Emitter join(FittedField field, List<Emitter> parts) {
    double[] position = new double[Emitter.GAINS];
    double total = Double.MIN_NORMAL;
    double tied = Double.MIN_NORMAL;
    int first = Integer.MAX_VALUE;
    int end = 0;
    for (Emitter part : parts) {
      position[Emitter.X] += part.total() * part.values[Emitter.X];
      position[Emitter.Y] += part.total() * part.values[Emitter.Y];
      position[Emitter.SHAPE] += part.total() * part.values[Emitter.SHAPE];
      position[Emitter.Z] += part.isTied() ? part.total() * part.values[Emitter.Z] : 0;
      total += part.total();
      tied += part.isTied() ? part.total() : 0;
      first = Math.min(first, part.first);
      end = Math.max(end, part.end);
    }
    for (int parameter = 0; parameter < position.length; parameter++) {
      position[parameter] /= parameter == Emitter.Z ? tied : total;
    }
    Emitter joined =
        Emitter.at(
            field,
            first,
            end,
            position,
            Quantiles.of(parts, part -> part.blur).ranked((parts.size() - 1) / 2));
    joined.free = field.conditions.isBlinking() || parts.stream().anyMatch(part -> part.free);
    for (int frame = first; frame < end; frame++) {
      double count = 0;
      for (Emitter part : parts) {
        count += part.count(frame);
      }
      joined.setCount(frame, count);
    }
    joined.update();
    return joined;
  }

  private void trySplit(Emitter burst, Group group) {
    BlurPrior blurs = field.instrument.tolerance.blurs;
    Parting parting = new Parting(field, burst, atom);
    Arrays.fill(burst.pairVariances, 0);
    boolean isWide = blurs.isWide(burst.blur);
    if (!isWide && parting.promise < HOPE * (price.perBurst + price.perFrame)
        || field.isMasked(burst)) {
      return;
    }
    List<Emitter> halves = parting.halves(isWide ? blurs.usual : burst.blur);
    double gain = replace(group, Collections.singletonList(burst), halves);
    if (!(gain > 0)) {
      // A split that failed narrowly may be true all the same.
      double share = halves.get(0).total() / (halves.get(0).total() + halves.get(1).total());
      for (int parameter : field.parameters) {
        double distance = halves.get(0).values[parameter] - halves.get(1).values[parameter];
        double variance = share * (1 - share) * distance * distance / (1 + Math.exp(-gain));
        burst.pairVariances[parameter] = variance > 0 ? variance : 0;
      }
    }
  }

  /**
   * Puts bursts in the place of some members of a settled group if that gains, and returns the
   * gain.
   */
  private double replace(Group group, List<Emitter> gone, List<Emitter> added) {
    double before = group.loss() + price.of(group);
    List<Emitter> members = new ArrayList<>(group.members);
    members.removeAll(gone);
    Memento neighbours = new Memento(field, members);
    members.addAll(0, added);
    gone.forEach(burst -> field.draw(burst, -1));
    added.forEach(burst -> field.draw(burst, 1));
    Group after = settle(members);
    double gain = before - after.loss() - price.of(after);
    if (gain > 0) {
      gone.forEach(crowd::dismiss);
      added.forEach(crowd::admit);
      int generation = 1 + gone.stream().mapToInt(this::generationOf).max().orElse(0);
      added.forEach(burst -> generations.put(burst, generation));
      agenda.addAll(members);
    } else {
      added.forEach(burst -> field.draw(burst, -1));
      gone.forEach(burst -> field.draw(burst, 1));
      neighbours.restore();
    }
    (gain > 0 ? gone : added).forEach(Emitter::release);
    return gain;
  }

  /** Adds the bursts that only the sum of so many frames shows. */
  private void search(int frames) {
    PoissonLikelihood sum = new PoissonLikelihood(field.layout);
    Search search = operator.newSearch();
    double floor = search.leastShare() * Math.sqrt(2 * (price.perBurst + price.perFrame));
    for (int first = 0;
        first + frames <= field.frames() && field.steady.mayProceed();
        first += frames / 2) {
      field.loss();
      sum.sum(field.terms.subList(first, first + frames));
      List<Peak> peaks = new ArrayList<>();
      search.findPeaks(sum, field.layout.whole(), floor, peaks);
      Collections.sort(peaks);
      for (Peak peak : peaks) {
        tryBirth(
            Emitter.at(
                field,
                first,
                first + frames,
                field.positionOf(peak::position),
                field.instrument.tolerance.blurs.usual));
      }
    }
  }

  private void tryBirth(Emitter burst) {
    burst.free = field.conditions.isBlinking();
    Group alone = settle(Collections.singletonList(burst));
    double with = alone.loss();
    field.draw(burst, -1);
    // Far light, too, must not pass for a burst.
    if (field.loss() - with > HOPE * price.perBurst
        && field.loss() - with > price.of(burst, alone, crowd.all()) - price.perBurst) {
      List<Emitter> near = around(burst);
      Group group = new Group(field, near.subList(1, near.size()));
      group.descend(Group.ROUGH);
      replace(group, Collections.emptyList(), Collections.singletonList(burst));
    } else {
      burst.release();
    }
  }
}
