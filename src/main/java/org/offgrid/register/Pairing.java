package org.offgrid.register;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.math.PointGrid;
import org.offgrid.math.PointIndex;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Span;

/**
 * Finds which bead of one view is which of another, with no first guess. Any two beads of the one
 * and two as far apart of the other propose a turn, a shift and perhaps a mirror. The proposal that
 * also fits the beads around them is grown over the field.
 */
final class Pairing {
  /** So many beads start proposals, which so many around them judge. */
  private static final int ANCHORS = 24;

  private static final int JUDGES = 24;

  /** By how much the views' scales may differ. */
  private static final double SCALE = 0.04;

  /** In pixels: how near a mapped bead must come to its partner. */
  private static final double NEAR = 2;

  private final List<SeenBead> own;
  private final Map<Integer, List<SeenBead>> firsts;
  private final Map<Integer, PointIndex<SeenBead>> indices = new HashMap<>();
  private final double span;

  /** The span is about the field's width. */
  Pairing(List<SeenBead> own, List<SeenBead> first, double span) {
    this.own = own;
    this.span = span;
    firsts = first.stream().collect(Collectors.groupingBy(bead -> bead.field));
    firsts.forEach(
        (field, beads) ->
            indices.put(field, new PointIndex<>(beads, bead -> bead.x, bead -> bead.y, NEAR)));
  }

  /** The pairs, each in a place of its own. Empty if no map fits more of them than chance would. */
  List<BeadPair> find(Progress progress) {
    List<SeenBead> places = new ArrayList<>();
    PointGrid taken = new PointGrid(own.size(), 1);
    for (SeenBead bead : own) {
      if (firsts.containsKey(bead.field) && taken.search(bead.x, bead.y) == 0) {
        taken.add(places.size(), bead.x, bead.y);
        places.add(bead);
      }
    }
    List<BeadPair> best = Collections.emptyList();
    for (int anchor :
        places.size() < Warp.LEAST_PAIRS
            ? new int[0]
            : new Span(0, places.size()).samples(ANCHORS)) {
      progress.stopIfCanceled();
      List<BeadPair> start = proposal(places.get(anchor), places);
      Warp known = best.isEmpty() ? null : new Warp(best, 1);
      boolean isKnown =
          known != null && start.stream().allMatch(pair -> known.miss(pair) < 2 * NEAR);
      List<BeadPair> grown = isKnown ? Collections.emptyList() : grown(start);
      if (isRival(grown, best)) {
        throw new InputException(
            "The beads lie in a regular pattern, so their pairs are ambiguous. Image beads that lie at random, or move one bead over the field.");
      }
      best = grown.size() > best.size() ? grown : best;
    }
    return best;
  }

  private static boolean isRival(List<BeadPair> one, List<BeadPair> other) {
    if (Math.min(one.size(), other.size()) <= 0.7 * Math.max(one.size(), other.size())) {
      return false;
    }
    Warp warp = Warp.best(other);
    return Quantiles.of(one, warp::miss).median() > NEAR;
  }

  /** The pairs of the best proposal that starts at a bead. */
  private List<BeadPair> proposal(SeenBead anchor, List<SeenBead> places) {
    List<SeenBead> around = new ArrayList<>(places);
    around.sort(Comparator.comparingDouble(anchor::distanceTo));
    long near = around.stream().filter(bead -> bead.distanceTo(anchor) < span / 6).count();
    int count = (int) Math.min(around.size(), Math.max(JUDGES, near));
    SeenBead other = around.get(count - 1);
    List<SeenBead> judges =
        Arrays.stream(new Span(0, count).samples(JUDGES))
            .mapToObj(around::get)
            .collect(Collectors.toList());
    double length = anchor.distanceTo(other);
    List<BeadPair> best = Collections.emptyList();
    for (SeenBead one : firsts.get(anchor.field)) {
      for (SeenBead two : firsts.get(other.field)) {
        for (int sense = 1;
            sense >= -1 && Math.abs(one.distanceTo(two) - length) < SCALE * length + 1;
            sense -= 2) {
          int mirror = sense;
          Complex turn =
              new Complex(two.x - one.x, two.y - one.y)
                  .divide(new Complex(other.x - anchor.x, mirror * (other.y - anchor.y)));
          Function<SeenBead, double[]> map =
              bead -> {
                Complex way =
                    turn.multiply(new Complex(bead.x - anchor.x, mirror * (bead.y - anchor.y)));
                return new double[] {one.x + way.getReal(), one.y + way.getImaginary()};
              };
          List<BeadPair> pairs = matched(judges, map);
          best = pairs.size() > best.size() ? pairs : best;
        }
      }
    }
    return 2 * best.size() > judges.size() ? best : Collections.emptyList();
  }

  /** The beads that land near one bead of the first view, and no second. */
  private List<BeadPair> matched(List<SeenBead> beads, Function<SeenBead, double[]> map) {
    List<BeadPair> pairs = new ArrayList<>();
    for (SeenBead bead : beads) {
      List<SeenBead> near =
          indices.containsKey(bead.field)
              ? indices.get(bead.field).near(bead.movedTo(map.apply(bead)))
              : Collections.emptyList();
      if (near.size() == 1) {
        pairs.add(new BeadPair(bead, near.get(0)));
      }
    }
    return pairs;
  }

  /** Fits and matches in turn, wherever the map is already sure enough. */
  private List<BeadPair> grown(List<BeadPair> start) {
    List<BeadPair> pairs = start;
    for (int round = 0, before = 0;
        round < 12 && pairs.size() > before && pairs.size() >= Warp.LEAST_PAIRS;
        round++) {
      before = round == 0 ? 0 : pairs.size();
      Warp warp = Warp.best(pairs);
      List<SeenBead> reached =
          own.stream()
              .filter(bead -> warp.variance(bead.x, bead.y) < NEAR * NEAR)
              .collect(Collectors.toList());
      pairs = BeadPair.distinct(matched(reached, bead -> warp.of(bead.x, bead.y)));
    }
    // Pairs by chance lie anywhere within reach of each other.
    return pairs.size() >= Warp.LEAST_PAIRS && Warp.best(pairs).typicalMiss() < NEAR / 3
        ? pairs
        : Collections.emptyList();
  }
}
