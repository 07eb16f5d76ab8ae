package org.offgrid.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Some spikes, each taken for a round Gaussian, and the one that has their moments. */
final class Mixture {
  final List<Spike> pieces = new ArrayList<>();
  final double[] centre;
  double amplitude;
  double blur;
  private final Domain domain;

  /* Sums over the pieces, weighted by amplitude: of their second moments about the centre, and of their weights in the loss. */
  private double xx;
  private double xy;
  private double yy;
  private double weight;

  Mixture(Domain domain) {
    this.domain = domain;
    centre = new double[domain.dimension()];
  }

  void clear() {
    pieces.clear();
    Arrays.fill(centre, 0);
    amplitude = 0;
    xx = 0;
    xy = 0;
    yy = 0;
    weight = 0;
  }

  void add(Spike piece) {
    pieces.add(piece);
    double share = piece.amplitude / (amplitude + piece.amplitude);
    double across = piece.position[0] - centre[0];
    double down = piece.position[1] - centre[1];
    xx += amplitude * share * across * across + piece.amplitude * piece.blur;
    xy += amplitude * share * across * down;
    yy += amplitude * share * down * down + piece.amplitude * piece.blur;
    weight += piece.amplitude * piece.gram[0] * variance(2 * piece.blur);
    for (int axis = 0; axis < centre.length; axis++) {
      centre[axis] += share * (piece.position[axis] - centre[axis]);
    }
    amplitude += piece.amplitude;
    blur = (xx + yy) / (2 * amplitude);
  }

  void keepFirst(int count) {
    List<Spike> kept = new ArrayList<>(pieces.subList(0, count));
    clear();
    kept.forEach(this::add);
  }

  /** Takes from a list the one that is nearest to its centre. Null if there are none. */
  Spike takeNearest(List<Spike> others) {
    int nearest = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < others.size(); i++) {
      double distance = squaredDistance(others.get(i).position, centre);
      nearest = distance < least ? i : nearest;
      least = distance < least ? distance : least;
    }
    return nearest < 0 ? null : others.remove(nearest);
  }

  /** A quick bound on {@link #lossAsOne}: half of what it loses by not being round. */
  double leastLossAsOne() {
    double variance = variance(2 * blur);
    double squaredEllipticity =
        ((xx - yy) * (xx - yy) + 4 * xy * xy) / (amplitude * amplitude * variance * variance);
    return weight * amplitude / variance * squaredEllipticity / 16;
  }

  /** About what the loss would rise by, were the one Gaussian to take the pieces' place. */
  double lossAsOne() {
    double squares = amplitude * amplitude / variance(2 * blur);
    for (int i = 0; i < pieces.size(); i++) {
      Spike piece = pieces.get(i);

      double shared =
          piece.amplitude / variance(2 * piece.blur)
              - 2 * amplitude * overlap(piece.position, centre, piece.blur + blur);
      for (Spike other : pieces.subList(0, i)) {
        shared +=
            2 * other.amplitude * overlap(piece.position, other.position, piece.blur + other.blur);
      }
      squares += piece.amplitude * shared;
    }
    return weight / amplitude * squares / 2;
  }

  /** The inner product of two atoms whose blurs add up to the given one, up to a factor. */
  private double overlap(double[] first, double[] second, double blurs) {
    return Math.exp(-squaredDistance(first, second) / (2 * variance(blurs))) / variance(blurs);
  }

  private double variance(double blurs) {
    return 2 * domain.scale(0) * domain.scale(0) + blurs;
  }

  private static double squaredDistance(double[] first, double[] second) {
    double across = first[0] - second[0];
    double down = first[1] - second[1];
    return across * across + down * down;
  }
}
