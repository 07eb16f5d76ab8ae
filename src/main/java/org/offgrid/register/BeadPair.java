package org.offgrid.register;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.offgrid.math.Matrices;
import org.offgrid.math.PointIndex;

/** One bead in two views. */
final class BeadPair {
  final SeenBead from;
  final SeenBead to;

  BeadPair(SeenBead from, SeenBead to) {
    this.from = from;
    this.to = to;
  }

  BeadPair reversed() {
    return new BeadPair(to, from);
  }

  /** Of the pair's distance along each axis. */
  double variance() {
    return from.variance + to.variance;
  }

  /** Averages the pairs that lie in one place, as a bead does that is seen in several frames. */
  static List<BeadPair> distinct(List<BeadPair> pairs) {
    PointIndex<BeadPair> index =
        new PointIndex<>(pairs, pair -> pair.from.x, pair -> pair.from.y, 1);
    Set<BeadPair> used = new HashSet<>();
    List<BeadPair> distinct = new ArrayList<>();
    for (BeadPair pair : pairs) {
      if (!used.contains(pair)) {
        List<BeadPair> same = index.near(pair);
        same.removeIf(other -> !used.add(other));
        distinct.add(new BeadPair(mean(same, each -> each.from), mean(same, each -> each.to)));
      }
    }
    return distinct;
  }

  private static SeenBead mean(List<BeadPair> pairs, Function<BeadPair, SeenBead> side) {
    double[] sums = new double[3];
    pairs.stream()
        .map(side)
        .forEach(
            bead ->
                Matrices.add(
                    sums,
                    1.0 / pairs.size(),
                    new double[] {bead.x, bead.y, bead.variance / pairs.size()}));
    return new SeenBead(0, sums[0], sums[1], sums[2]);
  }
}
