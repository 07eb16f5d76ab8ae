package org.offgrid.track;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.offgrid.math.NormalEquations;
import org.offgrid.psf.Spot;

/**
 * Neighbouring emitters of a field, which are fitted together by damped Gauss-Newton steps: one
 * block of the descent.
 */
final class Group {
  // Tolerances in log-likelihood, while emitters may still come and go, and after.
  static final double ROUGH = 0.2;
  static final double EXACT = 0.02;

  private static final int MAX_STEPS = 20;
  private static final double FIRST_DAMPING = 1e-3;
  private static final double MOST_DAMPING = 1e3;

  final List<Emitter> members;
  NormalEquations equations;

  private final FittedField field;
  private final Unknowns[] unknowns;
  private final int[] starts;
  private final double[] products = new double[16];
  private int first = Integer.MAX_VALUE;
  private int end;

  /**
   * The members are in the field's model, and keep their frames and freedom while the group is in
   * use.
   */
  Group(FittedField field, List<Emitter> members) {
    this(field, members, unused -> false);
  }

  /** The same, with the counts of the frames next to some members among the unknowns. */
  Group(FittedField field, List<Emitter> members, Predicate<Emitter> mayGrow) {
    this.field = field;
    this.members = members;
    unknowns = new Unknowns[members.size()];
    int most = 0;
    for (int i = 0; i < unknowns.length; i++) {
      unknowns[i] = new Unknowns(members.get(i), mayGrow.test(members.get(i)) ? 1 : 0);
      first = Math.min(first, unknowns[i].first);
      end = Math.max(end, unknowns[i].end);
      most += members.get(i).values.length;
    }
    int[] columns = new int[most];
    int size = 0;
    for (int frame = first; frame < end; frame++) {
      int start = size;
      for (Unknowns own : unknowns) {
        for (int k = 0; k < own.countsIn(frame); k++) {
          columns[size] = start;
          own.rows[own.emitter.slot(frame) + k] = size++;
        }
      }
    }
    for (Unknowns own : unknowns) {
      for (int parameter = 0; parameter < own.emitter.shared; parameter++) {
        own.rows[parameter] = own.emitter.isUnknown(parameter) ? size++ : -1;
      }
    }
    starts = Arrays.copyOf(columns, size);
  }

  /** The field's loss with the members' priors. */
  double loss() {
    double loss = field.loss();
    for (Emitter member : members) {
      loss += member.priorLoss();
    }
    return loss;
  }

  /**
   * Descends until a step promises less than the tolerance, and returns the loss. No member may
   * grow.
   */
  double descend(double tolerance) {
    double loss = loss();
    double damping = FIRST_DAMPING;
    assemble();
    for (int i = 0; i < MAX_STEPS && damping < MOST_DAMPING; i++) {
      double[] step = equations.step(damping);
      if (!(equations.promise(step) > tolerance)) {
        break;
      }
      Memento before = new Memento(field, members);
      for (Emitter member : members) {
        field.change(member, () -> move(member, step));
      }
      double next = loss();
      if (next < loss) {
        loss = next;
        damping /= 4;
        assemble();
      } else {
        before.restore();
        damping = Math.max(10 * damping, 10 * FIRST_DAMPING);
      }
    }
    return loss();
  }

  /** Adds its part of a step to a member's parameters. */
  void move(Emitter member, double[] step) {
    int[] rows = of(member).rows;
    for (int parameter = 0; parameter < rows.length; parameter++) {
      member.values[parameter] += rows[parameter] < 0 ? 0 : step[rows[parameter]];
    }
  }

  /** Sets up the equations. The field's terms must be up to date. */
  void assemble() {
    equations = new NormalEquations(starts);
    for (Unknowns own : unknowns) {
      Arrays.fill(own.information, 0);
    }
    for (int frame = first; frame < end; frame++) {
      for (int plane = 0; plane < field.planes; plane++) {
        for (int i = 0; i < unknowns.length; i++) {
          unknowns[i].expose(frame, plane);
          for (int j = 0; j <= i && unknowns[i].acting > 0; j++) {
            addPair(unknowns[i], unknowns[j], frame, plane);
          }
        }
      }
    }
    for (Unknowns own : unknowns) {
      own.addPriors();
    }
  }

  private void addPair(Unknowns one, Unknowns other, int frame, int plane) {
    Spot spot = one.emitter.spot(plane);
    if (other.acting == 0
        || one != other && !spot.support().overlaps(other.emitter.spot(plane).support())) {
      return;
    }
    spot.gram(
        other.emitter.spot(plane), field.terms.get(frame).weights(), field.start(plane), products);
    for (int a = 0; a < one.acting; a++) {
      int from = one.components[a] * field.components;
      for (int b = 0, last = one == other ? a + 1 : other.acting; b < last; b++) {
        equations.add(
            one.actingRows[a],
            other.actingRows[b],
            one.slopes[a] * other.slopes[b] * products[from + other.components[b]]);
      }
    }
    if (one == other) {
      one.information[frame - one.first] +=
          Math.pow(one.emitter.count(frame, plane), 2) * products[0];
    }
  }

  private Unknowns of(Emitter member) {
    return unknowns[members.indexOf(member)];
  }

  /** The row of a member's parameter in the equations, or -1 if it is no unknown. */
  int row(Emitter member, int parameter) {
    return of(member).rows[parameter];
  }

  /** A member's signal-to-noise ratio in one of its frames, were it alone. */
  double strength(Emitter member, int frame) {
    Unknowns own = of(member);
    return Math.sqrt(own.information[frame - own.first]);
  }

  /** The variance of one of a member's unknowns, with all others unknown too, after a descent. */
  double variance(Emitter member, int parameter) {
    double[] gradient = new double[equations.size];
    gradient[row(member, parameter)] = 1;
    return equations.variance(gradient);
  }

  /** The same for its centre along an axis. */
  double centreVariance(Emitter member, int axis) {
    double total = Math.max(member.total(), Double.MIN_NORMAL);
    double[] gradient = new double[equations.size];
    Unknowns own = of(member);
    for (int frame = member.first; frame < member.end; frame++) {
      for (int plane = 0; plane < field.planes; plane++) {
        own.list(frame, plane);
        for (int a = 0; a < own.acting; a++) {
          int component = own.components[a];
          double lever =
              component == 0
                  ? member.places[axis][plane] - member.centre(axis)
                  : component == 1 + axis ? 1 : 0;
          gradient[own.actingRows[a]] += lever * own.slopes[a] / total;
        }
      }
    }
    return Math.min(equations.variance(gradient), field.spread * field.spread);
  }

  /** The counts of a member's free frame, with their variances after a descent. */
  PlaneCounts countsOf(Emitter member, int frame) {
    PlaneCounts planes = new PlaneCounts(field.planes);
    for (int plane = 0; plane < field.planes; plane++) {
      planes.counts[plane] = member.count(frame, plane);
      planes.variances[plane] = variance(member, member.slot(frame) + plane);
    }
    return planes;
  }

  /** A member's part of the equations. */
  private final class Unknowns {
    final Emitter emitter;
    final int first;
    final int end;

    /** By parameter. */
    final int[] rows;

    /** By frame: the squared signal-to-noise ratio. */
    final double[] information;

    // The unknowns that act on the exposure that was last listed.
    int acting;
    final int[] actingRows;
    final int[] components;
    final double[] slopes;

    Unknowns(Emitter emitter, int growth) {
      this.emitter = emitter;
      first = Math.max(0, emitter.first - growth);
      end = Math.min(field.frames(), emitter.end + growth);
      rows = new int[emitter.values.length];
      Arrays.fill(rows, -1);
      information = new double[end - first];
      actingRows = new int[emitter.shared + 1];
      components = new int[actingRows.length];
      slopes = new double[actingRows.length];
    }

    int countsIn(int frame) {
      return frame < first || frame >= end ? 0 : emitter.isFree(frame) ? field.planes : 1;
    }

    void list(int frame, int plane) {
      acting = 0;
      for (int i = 0; i <= emitter.shared && frame >= first && frame < end; i++) {
        int parameter =
            i < emitter.shared ? i : emitter.slot(frame) + (emitter.isFree(frame) ? plane : 0);
        slopes[acting] = rows[parameter] < 0 ? 0 : emitter.slope(parameter, frame, plane);
        if (slopes[acting] != 0) {
          components[acting] = emitter.component(parameter);
          actingRows[acting++] = rows[parameter];
        }
      }
    }

    /** Lists an exposure's unknowns, and adds its residual to their descent. */
    void expose(int frame, int plane) {
      list(frame, plane);
      if (acting > 0) {
        emitter.spot(plane).correlate(field.terms.get(frame).score(), field.start(plane), products);
      }
      for (int a = 0; a < acting; a++) {
        equations.descent[actingRows[a]] += slopes[a] * products[components[a]];
      }
    }

    void addPriors() {
      for (int parameter = 0; parameter < rows.length; parameter++) {
        int row = rows[parameter];
        if (row >= 0) {
          double value = emitter.values[parameter];
          double weight = emitter.priorWeight(parameter);
          double scale = emitter.scale(parameter);
          equations.add(row, row, weight + 1 / (scale * scale));
          equations.descent[row] -= weight * value;
          if (emitter.expected != null) {
            emitter.expected.pull(emitter, parameter, equations, row);
          }
          equations.held[row] =
              equations.descent[row] < 0
                  ? value <= emitter.lowest(parameter)
                  : value >= emitter.highest(parameter);
        }
      }
    }
  }
}
