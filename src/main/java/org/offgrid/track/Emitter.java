package org.offgrid.track;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.psf.Spot;

/**
 * One emitter through the planes of a sweep, with a place and a brightness in each. Its places are
 * a random walk about the shift that all share. Its counts are either <em>tied</em> to a height, up
 * to the scatter of the light, or <em>free</em>. Lengths are in nm within the patch.
 */
final class Emitter {
  // The parameters. After these come a gain, the free counts and two steps for each plane.
  static final int AMPLITUDE = 0;
  static final int X = 1;
  static final int Y = 2;
  static final int SHAPE = 3;
  static final int Z = 4;
  private static final int GAINS = 5;

  /** The steps follow Student's law with so many degrees of freedom: a few spots are far faster. */
  private static final double STEP_TAILS = 6;

  final double[] values;

  /** By plane. */
  final double[] counts;

  /** By axis and plane. */
  final double[][] places;

  boolean free;

  /** In nm², as the steady fit found it. */
  double blur;

  double[] light;

  private final FittedField field;
  private final int planes;
  private final int freeCounts;
  private final int steps;
  private final double[] shares;
  private final double[] shareSlopes;
  private final Spot[] spots;
  private final double[] centre = new double[2];

  private Emitter(FittedField field) {
    this.field = field;
    planes = field.planes;
    freeCounts = GAINS + planes;
    steps = freeCounts + planes;
    values = new double[steps + 2 * planes];
    counts = new double[planes];
    places = new double[2][planes];
    shares = new double[planes];
    shareSlopes = new double[planes];
    spots = new Spot[field.conditions.hasMotion() ? planes : 1];
    Arrays.setAll(spots, unused -> field.newSpot());
  }

  /** A free emitter with the light of the given parts, at their centre in each plane. */
  static Emitter joining(FittedField field, List<Part> parts) {
    Emitter joined = new Emitter(field);
    joined.free = true;
    double total = Double.MIN_NORMAL;
    for (Part part : parts) {
      for (int k = 0; k < joined.planes; k++) {
        total += part.counts[k];
        joined.values[joined.freeCounts + k] += part.counts[k];
        joined.values[SHAPE] += part.counts[k] * part.shape;
        joined.blur += part.counts[k] * part.blur;
        for (int axis = 0; axis < 2; axis++) {
          double place = part.places[axis][k] - field.conditions.shift(axis, k);
          joined.places[axis][k] += part.counts[k] * place;
          joined.values[X + axis] += part.counts[k] * place;
        }
      }
    }
    for (int parameter = X; parameter <= SHAPE; parameter++) {
      joined.values[parameter] /= total;
    }
    joined.blur /= total;
    for (Spot spot : joined.spots) {
      spot.setBlur(joined.blur);
    }
    for (int axis = 0; axis < 2 && field.conditions.step() > 0; axis++) {
      joined.walkThrough(axis, total);
    }
    joined.light = field.lightAt(joined.values[X], joined.values[Y]);
    joined.update();
    return joined;
  }

  /** Turns the sums in {@code places} into steps. A dark plane stays where the last one was. */
  private void walkThrough(int axis, double total) {
    double last = values[X + axis];
    double inertia = 1e-3 * total;
    for (int k = 0; k < planes; k++) {
      double place = (places[axis][k] + inertia * last) / (values[freeCounts + k] + inertia);
      values[k == 0 ? X + axis : steps + 2 * k + axis] = k == 0 ? place : place - last;
      last = place;
    }
  }

  Part asPart() {
    return new Part(counts, places, values[SHAPE], blur);
  }

  /** Leaves the counts as they are, and lets each vary on its own. */
  void setFree() {
    System.arraycopy(counts, 0, values, freeCounts, planes);
    free = true;
  }

  /** Shares its counts among the planes as a height does. */
  void tie(double z) {
    double total = total();
    values[Z] = z;
    values[AMPLITUDE] = 1;
    Arrays.fill(values, GAINS, freeCounts, 0);
    free = false;
    update();
    values[AMPLITUDE] = total / total();
    update();
  }

  /** Works out counts and places from the parameters, which it holds to their bounds. */
  void update() {
    for (int parameter = 0; parameter < steps; parameter++) {
      values[parameter] =
          Math.max(lowest(parameter), Math.min(values[parameter], highest(parameter)));
    }
    field.depth.shares(values[Z], shares, shareSlopes);
    double x = values[X];
    double y = values[Y];
    for (int k = 0; k < planes; k++) {
      counts[k] = free ? values[freeCounts + k] : values[AMPLITUDE] * shares[k] * gain(k);
      x += values[steps + 2 * k];
      y += values[steps + 2 * k + 1];
      places[0][k] = field.clamp(0, x + field.conditions.shift(0, k));
      places[1][k] = field.clamp(1, y + field.conditions.shift(1, k));
      if (k < spots.length) {
        spots[k].moveTo(places[0][k], places[1][k], values[SHAPE]);
      }
    }
    centre[0] = meanPlace(0);
    centre[1] = meanPlace(1);
  }

  private double gain(int plane) {
    return light[plane] * (1 + values[GAINS + plane]);
  }

  Spot spot(int plane) {
    return spots[Math.min(plane, spots.length - 1)];
  }

  double total() {
    return StatUtils.sum(counts);
  }

  /** Its place along an axis, averaged over its photons. */
  double centre(int axis) {
    return centre[axis];
  }

  private double meanPlace(int axis) {
    double sum = 0;
    for (int k = 0; k < planes; k++) {
      sum += counts[k] * (places[axis][k] - places[axis][0]);
    }
    return places[axis][0] + (sum == 0 ? 0 : sum / total());
  }

  /** The parameters that a fit may change. */
  int[] unknowns() {
    int[] unknowns = new int[values.length];
    int count = 0;
    for (int parameter = 0; parameter < values.length; parameter++) {
      if (isUnknown(parameter)) {
        unknowns[count++] = parameter;
      }
    }
    return Arrays.copyOf(unknowns, count);
  }

  private boolean isUnknown(int parameter) {
    if (parameter >= steps) {
      return parameter >= steps + 2 && field.conditions.step() > 0;
    }
    if (parameter >= GAINS) {
      return parameter >= freeCounts ? free : !free && field.conditions.scatter() > 0;
    }
    return parameter == SHAPE ? field.components > SHAPE : !free || component(parameter) > 0;
  }

  int countsParameter(int plane) {
    return freeCounts + plane;
  }

  /** The component of its spots that a parameter acts on. */
  int component(int parameter) {
    return parameter >= steps ? X + (parameter - steps) % 2 : parameter < Z ? parameter : 0;
  }

  /** How much of that component a unit of the parameter adds to a plane. */
  double slope(int parameter, int k) {
    if (parameter >= steps) {
      return k >= (parameter - steps) / 2 ? counts[k] : 0;
    }
    if (parameter >= freeCounts) {
      return parameter == freeCounts + k ? 1 : 0;
    }
    if (parameter >= GAINS) {
      return parameter == GAINS + k ? values[AMPLITUDE] * shares[k] * light[k] : 0;
    }
    if (parameter == Z) {
      return values[AMPLITUDE] * shareSlopes[k] * gain(k);
    }
    return parameter == AMPLITUDE ? shares[k] * gain(k) : counts[k];
  }

  double lowest(int parameter) {
    if (component(parameter) == 0) {
      return parameter >= GAINS && parameter < freeCounts ? -1 : 0;
    }
    return parameter >= steps ? Double.NEGATIVE_INFINITY : field.lowest[parameter];
  }

  double highest(int parameter) {
    return parameter > AMPLITUDE && parameter <= Z
        ? field.highest[parameter]
        : Double.POSITIVE_INFINITY;
  }

  /** Minus the logarithm of the prior of its gains and steps, from zero for none. */
  double priorLoss() {
    double loss = 0;
    for (int k = 0; k < planes && !free && field.conditions.scatter() > 0; k++) {
      loss += Math.pow(values[GAINS + k] / field.conditions.scatter(), 2) / 2;
    }
    return loss + (STEP_TAILS / 2 + planes - 1) * Math.log1p(squaredSteps() / STEP_TAILS);
  }

  /** The prior pulls a parameter towards zero by its value times this. */
  double priorWeight(int parameter) {
    if (parameter >= steps) {
      double step = field.conditions.step();
      return (STEP_TAILS + 2 * (planes - 1)) / (STEP_TAILS + squaredSteps()) / (step * step);
    }
    double scatter = field.conditions.scatter();
    return parameter >= GAINS && parameter < freeCounts ? 1 / (scatter * scatter) : 0;
  }

  /** In units of the typical step. */
  private double squaredSteps() {
    double sum = 0;
    for (int parameter = steps; parameter < values.length; parameter++) {
      sum += values[parameter] * values[parameter];
    }
    return sum == 0 ? 0 : sum / (field.conditions.step() * field.conditions.step());
  }

  /** The standard error of a parameter about which the data say nothing. */
  double scale(int parameter) {
    return parameter > AMPLITUDE && parameter <= Z ? field.scale[parameter] : 1e3 * (1 + total());
  }

  /** Light with a place in each plane, of which emitters are made. */
  static final class Part {
    final double[] counts;
    final double[][] places;
    final double shape;
    final double blur;

    Part(double[] counts, double[][] places, double shape, double blur) {
      this.blur = blur;
      this.counts = counts;
      this.places = places;
      this.shape = shape;
    }
  }
}
