package org.offgrid.track;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.psf.Spot;

/**
 * One emitter over several exposures: the planes of one frame, or of each frame of a burst. It has
 * one position, from which its places in a frame's planes are a random walk about the shift that
 * all share. It has its own counts in each frame, which are <em>tied</em> to its height, up to the
 * scatter of the light. Lengths are in nm within the patch, and frames count within the field.
 */
final class Emitter {
  // The shared parameters. A gain and two steps for each plane follow, and then the counts.
  static final int X = 0;
  static final int Y = 1;
  static final int SHAPE = 2;
  static final int Z = 3;
  static final int GAINS = 4;

  /** Priors follow Student's law with so many degrees of freedom: a few spots are far faster. */
  private static final double TAILS = 6;

  /** Its counts are those of a frame before it, of its own, and of one after it. */
  double[] values;

  /** Its frames, up to but without the end. */
  int first;

  int end;

  /**
   * Whether it switches inside a sweep, so that each plane of its first and last frame has free
   * counts.
   */
  boolean free;

  /** In nm². */
  double blur;

  /** By plane, summed over its frames. */
  final double[] counts;

  /** By axis and plane. */
  final double[][] places;

  double[] light;

  /** What its track says of it, or null. */
  Expectation expected;

  /** What the chance that it stands for two adds to the variance of x, y, shape and z. */
  final double[] pairVariances = new double[GAINS];

  /** Whether the sweep before or after it shows that it was not on throughout. */
  boolean unsteady;

  /** The emitter that it continues, or null. */
  Emitter previous;

  /** How many parameters its frames share. */
  final int shared;

  private final FittedField field;
  private final int planes;
  private final int steps;
  private final double[] shares;
  private final double[] shareSlopes;
  private final Spot[] spots;
  private final double[] centre = new double[2];

  /** A dark one. */
  private Emitter(FittedField field, int first, int end) {
    this.field = field;
    this.first = first;
    this.end = end;
    planes = field.planes;
    steps = GAINS + planes;
    shared = steps + 2 * planes;
    values = new double[slot(end + 1)];
    counts = new double[planes];
    places = new double[2][planes];
    shares = new double[planes];
    shareSlopes = new double[planes];
    spots = new Spot[field.conditions.hasMotion() ? planes : 1];
    Arrays.setAll(spots, unused -> field.newSpot());
  }

  /** A dark one at a position: x, y, shape and z. */
  static Emitter at(FittedField field, int first, int end, double[] position, double blur) {
    Emitter emitter = new Emitter(field, first, end);
    System.arraycopy(position, 0, emitter.values, 0, GAINS);
    emitter.blur = blur;
    emitter.light = field.lightAt(position[X], position[Y]);
    emitter.update();
    return emitter;
  }

  /** The same emitter in a frame of another field. */
  Emitter copyTo(FittedField other, int frame) {
    Emitter copy = new Emitter(other, frame, frame + 1);
    copy.values = values.clone();
    copy.free = free;
    copy.blur = blur;
    copy.light = light;
    copy.unsteady = unsteady;
    System.arraycopy(pairVariances, 0, copy.pairVariances, 0, GAINS);
    copy.update();
    return copy;
  }

  /**
   * A free emitter in the first frame with the light of the given parts, at their centre in each
   * plane.
   */
  static Emitter joining(FittedField field, List<Part> parts) {
    Emitter joined = new Emitter(field, 0, 1);
    joined.free = true;
    double total = Double.MIN_NORMAL;
    for (Part part : parts) {
      for (int k = 0; k < joined.planes; k++) {
        total += part.counts[k];
        joined.values[joined.slot(0) + k] += part.counts[k];
        joined.values[SHAPE] += part.counts[k] * part.shape;
        joined.blur += part.counts[k] * part.blur;
        for (int axis = 0; axis < 2; axis++) {
          double place = part.places[axis][k] - field.conditions.shift(axis, k);
          joined.places[axis][k] += part.counts[k] * place;
          joined.values[axis] += part.counts[k] * place;
        }
      }
    }
    for (int parameter = X; parameter <= SHAPE; parameter++) {
      joined.values[parameter] /= total;
    }
    joined.blur /= total;
    for (int axis = 0; axis < 2 && field.conditions.step() > 0; axis++) {
      joined.walkThrough(axis, total);
    }
    joined.light = field.lightAt(joined.values[X], joined.values[Y]);
    joined.update();
    return joined;
  }

  /** Turns the sums in {@code places} into steps. A dark plane stays where the last one was. */
  private void walkThrough(int axis, double total) {
    double last = values[axis];
    double inertia = 1e-3 * total;
    for (int k = 0; k < planes; k++) {
      double place = (places[axis][k] + inertia * last) / (values[slot(first) + k] + inertia);
      values[k == 0 ? axis : steps + 2 * k + axis] = k == 0 ? place : place - last;
      last = place;
    }
  }

  Part asPart() {
    return new Part(counts, places, values[SHAPE], blur);
  }

  /**
   * Where the counts of a frame begin among the parameters: one value, or one for each free plane.
   */
  int slot(int frame) {
    return shared + (frame - first + 1) * planes;
  }

  int frames() {
    return end - first;
  }

  boolean isFree(int frame) {
    return free && (frame <= first || frame >= end - 1);
  }

  /** Whether some frame's counts tell its height. */
  boolean isTied() {
    return !free || frames() > 2;
  }

  double count(int frame, int plane) {
    return isFree(frame) ? values[slot(frame) + plane] : values[slot(frame)] * unit(plane);
  }

  /** The counts of all planes of any frame. */
  double count(int frame) {
    double sum = 0;
    for (int k = 0; k < planes && frame >= first && frame < end; k++) {
      sum += count(frame, k);
    }
    return sum;
  }

  /** The counts of a tied frame for each that it would have under even light. */
  double litShare() {
    double sum = Double.MIN_NORMAL;
    for (int k = 0; k < planes; k++) {
      sum += unit(k);
    }
    return sum;
  }

  /** Shares counts among a frame's planes as its height does. Update it next. */
  void setCount(int frame, double count) {
    double sum = litShare();
    for (int k = 0; k < planes; k++) {
      values[slot(frame) + k] = count / sum * (isFree(frame) ? unit(k) : k == 0 ? 1 : 0);
    }
  }

  /**
   * Gives it other frames or freedom. A frame keeps its counts, and one next to it those of its
   * slot.
   */
  void reshape(int newFirst, int newEnd, boolean isFree) {
    double[][] kept = new double[newEnd - newFirst][planes];
    for (int frame = Math.max(first - 1, newFirst); frame < Math.min(end + 1, newEnd); frame++) {
      for (int k = 0; k < planes; k++) {
        kept[frame - newFirst][k] = Math.max(0, count(frame, k));
      }
    }
    first = newFirst;
    end = newEnd;
    free = isFree;
    values = Arrays.copyOf(values, slot(end + 1));
    Arrays.fill(values, shared, values.length, 0);
    for (int frame = first; frame < end; frame++) {
      if (isFree(frame)) {
        System.arraycopy(kept[frame - first], 0, values, slot(frame), planes);
      } else {
        setCount(frame, StatUtils.sum(kept[frame - first]));
      }
    }
  }

  /** Shares the counts of its one frame among the planes as a height does. */
  void tie(double z) {
    values[Z] = z;
    Arrays.fill(values, GAINS, steps, 0);
    update();
    reshape(first, end, false);
    update();
  }

  /** Works out counts and places from the parameters, which it holds to their bounds. */
  void update() {
    for (int parameter = 0; parameter < values.length; parameter++) {
      values[parameter] =
          Math.max(lowest(parameter), Math.min(values[parameter], highest(parameter)));
    }
    field.depth.shares(values[Z], shares, shareSlopes);
    double x = values[X];
    double y = values[Y];
    for (int k = 0; k < planes; k++) {
      counts[k] = 0;
      for (int frame = first; frame < end; frame++) {
        counts[k] += count(frame, k);
      }
      x += values[steps + 2 * k];
      y += values[steps + 2 * k + 1];
      places[0][k] = field.clamp(0, x + field.conditions.shift(0, k));
      places[1][k] = field.clamp(1, y + field.conditions.shift(1, k));
      if (k < spots.length) {
        spots[k].setBlur(blur);
        spots[k].moveTo(places[0][k], places[1][k], values[SHAPE]);
      }
    }
    centre[0] = meanPlace(0);
    centre[1] = meanPlace(1);
  }

  private double gain(int plane) {
    return light[plane] * (1 + values[GAINS + plane]);
  }

  private double unit(int plane) {
    return shares[plane] * gain(plane);
  }

  Spot spot(int plane) {
    return spots[Math.min(plane, spots.length - 1)];
  }

  /** Call when the field's strength has changed. */
  void renewSpots() {
    Arrays.setAll(spots, unused -> field.newSpot());
    update();
  }

  /** Hands its spots back to the field, once nothing refers to it. */
  void release() {
    for (Spot spot : spots) {
      field.release(spot);
    }
  }

  double total() {
    return StatUtils.sum(counts);
  }

  /** Its place along an axis, averaged over its photons. */
  double centre(int axis) {
    return centre[axis];
  }

  double distanceTo(Emitter other) {
    double dx = centre[0] - other.centre[0];
    double dy = centre[1] - other.centre[1];
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** The dark frames between two emitters. Negative if they share some. */
  int gapTo(Emitter other) {
    return Math.max(first - other.end, other.first - end);
  }

  private double meanPlace(int axis) {
    double sum = 0;
    for (int k = 0; k < planes; k++) {
      sum += counts[k] * (places[axis][k] - places[axis][0]);
    }
    return places[axis][0] + (sum == 0 ? 0 : sum / total());
  }

  /** Whether a fit may change a shared parameter. */
  boolean isUnknown(int parameter) {
    if (parameter >= steps) {
      return parameter >= steps + 2 && field.conditions.step() > 0;
    }
    if (parameter >= GAINS) {
      return isTied() && field.conditions.scatter() > 0;
    }
    return parameter == Z ? planes > 1 && isTied() : parameter + 1 < field.components;
  }

  /** The component of its spots that a parameter acts on. */
  int component(int parameter) {
    if (parameter < Z) {
      return parameter + 1;
    }
    return parameter >= steps && parameter < shared ? 1 + (parameter - steps) % 2 : 0;
  }

  /**
   * How much of that component a unit of a shared parameter, or of the frame's own, adds to a
   * plane.
   */
  double slope(int parameter, int frame, int k) {
    if (parameter >= shared) {
      return !isFree(frame) ? unit(k) : parameter == slot(frame) + k ? 1 : 0;
    }
    if (parameter >= steps || parameter < Z) {
      return parameter < Z || k >= (parameter - steps) / 2 ? count(frame, k) : 0;
    }
    double amplitude = isFree(frame) ? 0 : values[slot(frame)];
    if (parameter == Z) {
      return amplitude * shareSlopes[k] * gain(k);
    }
    return parameter == GAINS + k ? amplitude * shares[k] * light[k] : 0;
  }

  double lowest(int parameter) {
    if (parameter >= steps) {
      return parameter < shared ? Double.NEGATIVE_INFINITY : 0;
    }
    return parameter < GAINS ? field.lowest[parameter] : -1;
  }

  double highest(int parameter) {
    return parameter < GAINS ? field.highest[parameter] : Double.POSITIVE_INFINITY;
  }

  /** Minus the logarithm of the prior of its gains, its steps and what is expected, from zero. */
  double priorLoss() {
    double loss = expected == null ? 0 : expected.loss(this);
    for (int k = 0; k < planes && isUnknown(GAINS); k++) {
      loss += Math.pow(values[GAINS + k] / field.conditions.scatter(), 2) / 2;
    }
    return loss + (TAILS / 2 + planes - 1) * Math.log1p(squaredSteps() / TAILS);
  }

  /** The prior pulls a gain or a step towards zero by its value times this. */
  double priorWeight(int parameter) {
    if (parameter < GAINS || parameter >= shared) {
      return 0;
    }
    double step = field.conditions.step();
    return parameter < steps
        ? Math.pow(field.conditions.scatter(), -2)
        : (TAILS + 2 * (planes - 1)) / (TAILS + squaredSteps()) / (step * step);
  }

  /** In units of the typical step. */
  private double squaredSteps() {
    double sum = 0;
    for (int parameter = steps; parameter < shared; parameter++) {
      sum += values[parameter] * values[parameter];
    }
    return sum == 0 ? 0 : sum / (field.conditions.step() * field.conditions.step());
  }

  /** The standard error of a parameter about which the data say nothing. */
  double scale(int parameter) {
    return parameter < GAINS ? field.scale[parameter] : 1e3 * (1 + total());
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
