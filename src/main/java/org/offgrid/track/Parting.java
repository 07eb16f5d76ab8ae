package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.math.Matrices;
import org.offgrid.solver.PixelAtom;
import org.offgrid.solver.PoissonLikelihood;

/**
 * What a burst's residual says of two emitters in its place. Where they take turns, its frames lie
 * at different positions. Where they shine together, it is elongated.
 */
final class Parting {
  /** About the log-likelihood that two would gain. */
  final double promise;

  private final FittedField field;
  private final Emitter burst;
  private final int dimension;

  /** By coordinate: the length in nm on which the spot changes. Offsets are in that unit. */
  private final double[] widths;

  private final double[] direction;

  /** By frame: its offset along the direction, and the information about that. */
  private final double[] offsets;

  private final double[] informations;

  /** The RMS offset along the direction within a frame. */
  private final double spread;

  Parting(FittedField field, Emitter burst, PixelAtom atom) {
    this.field = field;
    this.burst = burst;
    dimension = field.parameters.length;
    atom.setBlur(burst.blur);
    atom.moveTo(
        Arrays.stream(field.parameters)
            .mapToDouble(parameter -> burst.values[parameter])
            .toArray());
    widths = new double[dimension];
    offsets = new double[burst.frames()];
    informations = new double[burst.frames()];
    double[][] shifts = new double[burst.frames()][dimension];
    double[][] scatter = new double[dimension][dimension];
    double[][] bends = new double[dimension][dimension];
    for (int i = 0; i < shifts.length; i++) {
      measure(atom, i, shifts[i], bends);
      for (int axis = 0; axis < dimension; axis++) {
        Matrices.add(scatter[axis], informations[i] * shifts[i][axis], shifts[i]);
      }
    }
    double total = StatUtils.sum(informations) + Double.MIN_NORMAL;
    for (int axis = 0; axis < dimension; axis++) {
      Matrices.add(scatter[axis], 1, bends[axis]);
    }
    direction = Matrices.principalAxis(scatter);
    double turns = 0;
    for (int i = 0; i < shifts.length; i++) {
      offsets[i] = Matrices.dot(shifts[i], direction);
      turns += informations[i] * offsets[i] * offsets[i];
    }
    double along = 0;
    for (int axis = 0; axis < dimension; axis++) {
      along += direction[axis] * Matrices.dot(bends[axis], direction);
    }
    along = Math.max(0, along);
    spread = Math.sqrt(along / total);
    promise = Math.max(0, turns - (burst.frames() - 1)) / 2 + along * along / (4 * total);
  }

  /** Writes a frame's offset, and adds its second moments, weighted by its information. */
  private void measure(PixelAtom atom, int i, double[] shift, double[][] bends) {
    PoissonLikelihood term = field.terms.get(burst.first + i);
    double count = burst.count(burst.first + i);
    double[] gram = new double[(dimension + 1) * (dimension + 1)];
    double[] products = new double[gram.length];
    term.gram(atom, atom, gram);
    term.correlate(atom, products);
    informations[i] = count * count * gram[0];
    for (int axis = 0; axis < dimension && informations[i] > 0; axis++) {
      double cross = gram[axis + 1] / gram[0];
      double own = gram[(axis + 1) * (dimension + 2)] / gram[0] - cross * cross;
      widths[axis] =
          widths[axis] > 0 || !(own > 0)
              ? widths[axis]
              : Math.min(field.scale[field.parameters[axis]], 1 / Math.sqrt(own));
      shift[axis] = (products[axis + 1] - cross * products[0]) * widths[axis] / (count * gram[0]);
    }
    term.correlateSecondOrder(atom, products);
    for (int j = 0; j < dimension * dimension; j++) {
      bends[j / dimension][j % dimension] +=
          count * products[j] * widths[j / dimension] * widths[j % dimension];
    }
  }

  /**
   * Two bursts on either side, each with all its frames. They share each frame's counts as its
   * offset asks.
   */
  List<Emitter> halves(double blur) {
    double wide =
        Math.sqrt(spread * spread + Math.max(0, burst.blur - blur) / (widths[0] * widths[0]));
    double[] sides = {-wide, wide};
    for (int i = 0; i < offsets.length; i++) {
      // A dim frame's offset is mostly noise.
      offsets[i] *=
          informations[i]
              * offsets[i]
              * offsets[i]
              / (informations[i] * offsets[i] * offsets[i] + 2);
      sides[0] = Math.max(-2, Math.min(sides[0], offsets[i]));
      sides[1] = Math.min(2, Math.max(sides[1], offsets[i]));
    }
    List<Emitter> halves = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      double[] position = Arrays.copyOf(burst.values, Emitter.GAINS);
      for (int axis = 0; axis < dimension; axis++) {
        position[field.parameters[axis]] += sides[side] * direction[axis] * widths[axis];
      }
      Emitter half = Emitter.at(field, burst.first, burst.end, position, blur);
      half.free = burst.free;
      for (int i = 0; i < offsets.length; i++) {
        double share =
            Math.max(
                0, Math.min((offsets[i] - sides[1 - side]) / (sides[side] - sides[1 - side]), 1));
        half.setCount(burst.first + i, share * burst.count(burst.first + i));
      }
      half.update();
      halves.add(half);
    }
    return halves;
  }
}
