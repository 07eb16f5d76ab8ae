package org.offgrid.solver;

import java.util.List;
import org.offgrid.image.Box;
import org.offgrid.math.Matrices;

/**
 * The coarse search of a {@link DenseOperator}: the correlation at nodes one atom width apart. It
 * never changes after it is built, so all threads share one.
 */
final class SearchGrid implements Search {
  /** The nodes' atoms are kept up to 64 MB. The rest are evaluated at each search. */
  private static final int MAX_KEPT_VALUES = 1 << 23;

  private static final int MAX_NODES = 1 << 24;

  private final DenseOperator operator;
  private final Domain domain;
  private final int[] counts;
  private final int nodes;
  private final double[][] kept;
  private final double[] keptNorms;

  SearchGrid(DenseOperator operator) {
    this.operator = operator;
    domain = operator.domain();
    counts = new int[domain.dimension()];
    double product = 1;
    for (int axis = 0; axis < counts.length; axis++) {
      double count = 1 + Math.ceil((domain.upper(axis) - domain.lower(axis)) / domain.scale(axis));
      counts[axis] = (int) count;
      product *= count;
    }
    if (!(product <= MAX_NODES)) {
      throw new IllegalArgumentException(
          "The domain holds too many atom widths for a search on a grid. Override newSearch.");
    }
    nodes = (int) product;
    kept = new double[Math.min(nodes, MAX_KEPT_VALUES / operator.layout().size())][];
    keptNorms = new double[kept.length];
    DenseAtom atom = new DenseAtom(operator);
    for (int node = 0; node < kept.length; node++) {
      atom.moveTo(position(node));
      kept[node] = atom.values().clone();
      keptNorms[node] = norm(kept[node]);
    }
  }

  /** Every atom covers all measurements, so every region is the whole domain. */
  @Override
  public void findPeaks(DataTerm term, Box region, double floor, List<Peak> peaks) {
    double[] correlations = new double[nodes];
    double[] residual = ((LeastSquares) term).residual();
    DenseAtom atom = new DenseAtom(operator);
    for (int node = 0; node < nodes; node++) {
      boolean isKept = node < kept.length;
      if (!isKept) {
        atom.moveTo(position(node));
      }
      double[] values = isKept ? kept[node] : atom.values();
      double norm = isKept ? keptNorms[node] : norm(values);
      correlations[node] = Matrices.dot(values, residual) / norm;
    }
    for (int node = 0; node < nodes; node++) {
      if (correlations[node] > floor && isPeak(correlations, node)) {
        peaks.add(new Peak(position(node), correlations[node]));
      }
    }
  }

  private static double norm(double[] values) {
    return Math.sqrt(Matrices.dot(values, values)) + Double.MIN_NORMAL;
  }

  /** Of equal neighbours the first wins, so a plateau gives one peak. */
  private boolean isPeak(double[] correlations, int node) {
    int stride = 1;
    for (int count : counts) {
      int index = node / stride % count;
      if (index > 0 && correlations[node - stride] >= correlations[node]
          || index + 1 < count && correlations[node + stride] > correlations[node]) {
        return false;
      }
      stride *= count;
    }
    return true;
  }

  private double[] position(int node) {
    double[] position = new double[counts.length];
    for (int axis = 0, rest = node; axis < counts.length; rest /= counts[axis++]) {
      double share = rest % counts[axis] / Math.max(1.0, counts[axis] - 1);
      position[axis] = domain.lower(axis) + share * (domain.upper(axis) - domain.lower(axis));
    }
    return position;
  }
}
