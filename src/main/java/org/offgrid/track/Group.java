package org.offgrid.track;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.math.NormalEquations;
import org.offgrid.psf.Spot;

/** Neighbouring emitters of a field, which are fitted together by damped Gauss-Newton steps. */
final class Group {
  private static final int MAX_STEPS = 20;
  private static final double FIRST_DAMPING = 1e-3;
  private static final double MOST_DAMPING = 1e3;

  final List<Emitter> members;

  private final FittedField field;
  private final int[][] unknowns;

  /** Where each member's unknowns begin in the system, and at the end its size. */
  private final int[] firsts;

  private final double[] products = new double[16];
  private NormalEquations equations;

  /** The members are in the field's model, and stay tied or free while the group is in use. */
  Group(FittedField field, List<Emitter> members) {
    this.field = field;
    this.members = members;
    unknowns = new int[members.size()][];
    firsts = new int[members.size() + 1];
    for (int i = 0; i < unknowns.length; i++) {
      unknowns[i] = members.get(i).unknowns();
      firsts[i + 1] = firsts[i] + unknowns[i].length;
    }
  }

  /** The field's loss with the members' priors. */
  double loss() {
    double loss = field.loss();
    for (Emitter member : members) {
      loss += member.priorLoss();
    }
    return loss;
  }

  /** Descends until a step promises less than the tolerance, and returns the loss. */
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
      move(step);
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

  private void move(double[] step) {
    for (int i = 0; i < unknowns.length; i++) {
      Emitter member = members.get(i);
      field.draw(member, -1);
      for (int u = 0; u < unknowns[i].length; u++) {
        member.values[unknowns[i][u]] += step[firsts[i] + u];
      }
      member.update();
      field.draw(member, 1);
    }
  }

  private void assemble() {
    equations = new NormalEquations(firsts[unknowns.length]);
    double[] slopes = new double[equations.size];
    int[] components = new int[equations.size];
    for (int plane = 0; plane < field.planes; plane++) {
      for (int i = 0; i < unknowns.length; i++) {
        Emitter member = members.get(i);
        member.spot(plane).correlate(field.term.score(), field.start(plane), products);
        for (int u = 0, row = firsts[i]; u < unknowns[i].length; u++, row++) {
          slopes[row] = member.slope(unknowns[i][u], plane);
          components[row] = member.component(unknowns[i][u]);
          equations.descent[row] += slopes[row] * products[components[row]];
        }
        for (int j = 0; j <= i; j++) {
          addPair(i, j, plane, slopes, components);
        }
      }
    }
    for (int i = 0; i < unknowns.length; i++) {
      addPrior(i);
    }
  }

  private void addPair(int i, int j, int plane, double[] slopes, int[] components) {
    Spot first = members.get(i).spot(plane);
    Spot second = members.get(j).spot(plane);
    if (i != j && !first.support().overlaps(second.support())) {
      return;
    }
    first.gram(second, field.term.weights(), field.start(plane), products);
    for (int row = firsts[i]; row < firsts[i + 1]; row++) {
      int end = slopes[row] == 0 ? 0 : Math.min(row + 1, firsts[j + 1]);
      for (int column = firsts[j]; column < end; column++) {
        equations.matrix[row * equations.size + column] +=
            slopes[row]
                * slopes[column]
                * products[components[row] * field.components + components[column]];
      }
    }
  }

  private void addPrior(int i) {
    Emitter member = members.get(i);
    for (int u = 0, row = firsts[i]; u < unknowns[i].length; u++, row++) {
      int parameter = unknowns[i][u];
      double value = member.values[parameter];
      double weight = member.priorWeight(parameter);
      double scale = member.scale(parameter);
      equations.matrix[row * (equations.size + 1)] += weight + 1 / (scale * scale);
      equations.descent[row] -= weight * value;
      equations.held[row] =
          equations.descent[row] < 0
              ? value <= member.lowest(parameter)
              : value >= member.highest(parameter);
    }
  }

  /** The variance of one of a member's unknowns, with all others unknown too, after a descent. */
  double variance(Emitter member, int parameter) {
    int i = members.indexOf(member);
    double[] gradient = new double[equations.size];
    for (int u = 0; u < unknowns[i].length; u++) {
      gradient[firsts[i] + u] = unknowns[i][u] == parameter ? 1 : 0;
    }
    return equations.variance(gradient);
  }

  /** The same for its centre along an axis. */
  double centreVariance(Emitter member, int axis) {
    int i = members.indexOf(member);
    double centre = member.centre(axis);
    double total = Math.max(member.total(), Double.MIN_NORMAL);
    double[] gradient = new double[equations.size];
    for (int u = 0; u < unknowns[i].length; u++) {
      int component = member.component(unknowns[i][u]);
      for (int plane = 0; plane < field.planes; plane++) {
        double lever =
            component == 0
                ? member.places[axis][plane] - centre
                : component == Emitter.X + axis ? 1 : 0;
        gradient[firsts[i] + u] += lever * member.slope(unknowns[i][u], plane) / total;
      }
    }
    return Math.min(equations.variance(gradient), field.spread * field.spread);
  }

  /** The counts of a free member, with their variances after a descent. */
  PlaneCounts countsOf(Emitter member) {
    PlaneCounts planes = new PlaneCounts(field.planes);
    for (int plane = 0; plane < field.planes; plane++) {
      planes.counts[plane] = member.counts[plane];
      planes.variances[plane] = variance(member, member.countsParameter(plane));
    }
    return planes;
  }

  /** The state of some emitters, to go back to after a trial. */
  static final class Memento {
    private final FittedField field;
    private final List<Emitter> emitters;
    private final List<double[]> values = new ArrayList<>();
    private final List<Boolean> free = new ArrayList<>();

    Memento(FittedField field, List<Emitter> emitters) {
      this.field = field;
      this.emitters = emitters;
      for (Emitter emitter : emitters) {
        values.add(emitter.values.clone());
        free.add(emitter.free);
      }
    }

    /** The emitters must be in the model. */
    void restore() {
      for (int i = 0; i < emitters.size(); i++) {
        Emitter emitter = emitters.get(i);
        field.draw(emitter, -1);
        System.arraycopy(values.get(i), 0, emitter.values, 0, emitter.values.length);
        emitter.free = free.get(i);
        emitter.update();
        field.draw(emitter, 1);
      }
      field.loss();
    }
  }
}
