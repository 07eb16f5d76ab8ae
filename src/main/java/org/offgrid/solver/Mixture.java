package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.offgrid.math.Matrices;

/** Some spikes, each taken for a round Gaussian, and the one that has their moments. Immutable. */
final class Mixture {
  final List<Spike> pieces;
  final double amplitude;
  final double[] centre;
  final double blur;

  private final Domain domain;

  /** Of no spike. */
  Mixture(Domain domain) {
    this(domain, Collections.emptyList());
  }

  private Mixture(Domain domain, List<Spike> pieces) {
    this.domain = domain;
    this.pieces = pieces;
    centre = new double[domain.dimension()];
    double total = 0;
    for (Spike piece : pieces) {
      total += piece.amplitude;
    }
    amplitude = total;
    for (Spike piece : pieces) {
      Matrices.add(centre, piece.amplitude / total, piece.position);
    }
    double variance = 0;
    for (Spike piece : pieces) {
      variance +=
          piece.amplitude / total * (piece.blur + squaredDistance(piece.position, centre) / 2);
    }
    blur = variance;
  }

  Mixture with(Spike piece) {
    List<Spike> more = new ArrayList<>(pieces);
    more.add(piece);
    return new Mixture(domain, more);
  }

  int size() {
    return pieces.size();
  }

  /** To its centre. Null if there are none. */
  Spike nearestOf(List<Spike> others) {
    Spike nearest = null;
    for (Spike other : others) {
      if (nearest == null
          || squaredDistance(other.position, centre) < squaredDistance(nearest.position, centre)) {
        nearest = other;
      }
    }
    return nearest;
  }

  /** About what the loss would rise by, were the one Gaussian to take the pieces' place. */
  double lossAsOne() {
    double squares = amplitude * amplitude * overlap(centre, centre, 2 * blur);
    double weight = 0;
    for (int i = 0; i < size(); i++) {
      Spike piece = pieces.get(i);
      double own = overlap(centre, centre, 2 * piece.blur);
      weight += piece.amplitude / amplitude * piece.gram[0] / own;
      double shared =
          piece.amplitude * own
              - 2 * amplitude * overlap(piece.position, centre, piece.blur + blur);
      for (Spike other : pieces.subList(0, i)) {
        shared +=
            2 * other.amplitude * overlap(piece.position, other.position, piece.blur + other.blur);
      }
      squares += piece.amplitude * shared;
    }
    return weight * squares / 2;
  }

  /** The inner product of two atoms whose blurs add up to the given one, up to a factor. */
  private double overlap(double[] first, double[] second, double blurs) {
    double variance = 2 * domain.scale(0) * domain.scale(0) + blurs;
    return Math.exp(-squaredDistance(first, second) / (2 * variance)) / variance;
  }

  private static double squaredDistance(double[] first, double[] second) {
    double across = first[0] - second[0];
    double down = first[1] - second[1];
    return across * across + down * down;
  }
}
